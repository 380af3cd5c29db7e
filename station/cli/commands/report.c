#include <stdio.h>

#include "reports/lot/lot_report.h"
#include "station/cli/open_db.h"
#include "station/cli/output.h"

static bool check_paths(const char *const *paths, size_t count, struct error *err)
{
    enum document_format format;
    bool ok = count > 0 || error_set(err, ERROR_INPUT, "say where the report goes: -o FILE.pdf");
    for (size_t i = 0; ok && i < count; i++)
        ok = document_format_of(paths[i], &format, err);
    return ok;
}

static bool write_reports(const struct args *args, const char *const *paths, size_t count,
                          struct error *err)
{
    struct db *db = cli_open_db(args, DB_READ, err);
    if (!db)
        return false;
    struct document *report =
        lot_report(db, args->operands[0], args_text(args, "notice-date"), err);
    db_close(db);
    bool ok = report;
    for (size_t i = 0; ok && i < count; i++) {
        ok = document_write(report, paths[i], err);
        if (ok && !args->json)
            printf("Wrote %s\n", paths[i]);
    }
    document_free(report);
    return ok;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    size_t count;
    const char **paths = args_all(args, "output", &count);
    bool ok = check_paths(paths, count, err) && write_reports(args, paths, count, err);
    if (ok && args->json) {
        json_t *files = json_array();
        for (size_t i = 0; i < count; i++)
            json_array_append_new(files, json_text(paths[i]));
        output_json(json_pack("{soso}", "lot", json_text(args->operands[0]), "files", files));
    }
    free(paths);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

static const struct flag flags[] = {
    {.name = "output",
     .letter = 'o',
     .value = "FILE",
     .repeats = true,
     .help = "a .pdf, .html, .xlsx or .csv file to write"},
    {.name = "notice-date",
     .value = "DATE",
     .help = "the date of a rejected lot's notice; else the day it was closed"},
    {0},
};

const struct command report_command = {
    .name = "report",
    .group = GROUP_LOTS,
    .summary = "write a lot's report for its supplier",
    .usage = "report LOT -o FILE.pdf|.html|.xlsx|.csv [-o FILE]...",
    .details = "A rejected lot's report ends with a non-conformance notice. The exit status is 0\n"
               "once the files are written, whatever the decision.",
    .example = "report L-1042 -o L-1042.pdf -o L-1042.xlsx",
    .flags = flags,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
