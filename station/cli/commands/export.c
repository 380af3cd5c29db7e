#include <stdio.h>
#include <sys/stat.h>

#include "reports/export/export.h"
#include "station/cli/open_db.h"
#include "station/cli/output.h"

enum format {
    FORMAT_CSV,
    FORMAT_OPENHTF,
    FORMAT_COUNT
};

static const char *const format_names[FORMAT_COUNT] = {"csv", "openhtf"};

static bool same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool export_to(const struct args *args, int format, const char *path, size_t *attempts,
                      struct error *err)
{
    struct export_request request = {args_text(args, "lot"), path, args_has(args, "bom")};
    if (!*path)
        return error_set(err, ERROR_INPUT, "-o needs a path");
    if (request.byte_order_mark && format != FORMAT_CSV)
        return error_set(err, ERROR_INPUT, "--bom is for --format csv");
    struct db *db = cli_open_db(args, DB_READ, err);
    if (!db)
        return false;
    bool ok =
        same_file(path, db_path(db))
            ? error_set(err, ERROR_INPUT, "%s is the database itself", path)
            : (format == FORMAT_CSV ? export_csv : export_openhtf)(db, &request, attempts, err);
    db_close(db);
    return ok;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    int format = FORMAT_CSV;
    size_t attempts = 0;
    if (!args_required(args, "format", err) ||
        !args_choice(args, "format", format_names, FORMAT_COUNT, &format, err))
        return STATUS_FROM_ERROR;
    const char *path = args_required(args, "output", err);
    if (!path)
        return STATUS_FROM_ERROR;
    bool to_output = same_file(path, "/dev/stdout");
    if (!export_to(args, format, path, &attempts, err))
        return STATUS_FROM_ERROR;
    if (to_output)
        return STATUS_DONE;
    if (args->json)
        output_json(json_pack("{sssosI}", "format", format_names[format], "path", json_text(path),
                              "attempts", (json_int_t)attempts));
    else
        printf("Wrote %zu attempt%s to %s\n", attempts, attempts == 1 ? "" : "s", path);
    return STATUS_DONE;
}

static const struct flag flags[] = {
    {.name = "format", .value = "csv|openhtf", .help = "a row, or a JSON file, for each attempt"},
    {.name = "lot", .value = "L", .help = "only this lot"},
    {.name = "output",
     .letter = 'o',
     .value = "PATH",
     .help = "the file, or for openhtf the folder"},
    {.name = "bom", .help = "start CSV with the mark by which Excel knows UTF-8"},
    {0},
};

const struct command export_command = {
    .name = "export",
    .group = GROUP_LOTS,
    .summary = "write every attempt for other tools",
    .usage = "export --format csv|openhtf [--lot L] -o PATH",
    .example = "export --format csv -o units.csv\n"
               "export --format openhtf --lot L-1042 -o records",
    .flags = flags,
    .run = run,
};
