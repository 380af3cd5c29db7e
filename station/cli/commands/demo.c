#include "station/demo/demo.h"
#include "base/file.h"
#include "station/cli/args.h"
#include "station/cli/output.h"
#include "station/cli/print_record.h"

struct account {
    struct demo_listener listener;
    bool quiet;
    json_t *units;
    json_t *lots;
};

static void tell_unit(struct demo_listener *listener, const struct record *record,
                      const char *fault)
{
    struct account *account = CONTAINER_OF(listener, struct account, listener);
    json_t *json = json_object();
    json_put_text(json, "serial", record->serial);
    json_put_text(json, "module", record->module);
    json_put_text(json, "lot", record->lot);
    json_put_text(json, "fault", fault);
    json_put_text(json, "verdict", verdict_names[record->verdict]);
    json_put_text(json, "class", class_names[record->class]);
    json_put_text(json, "picture", record->picture_path);
    json_array_append_new(account->units, json);
    if (account->quiet)
        return;
    printf("  %-9s %-16s %-24s %s%s%s\n", record->serial, record->module,
           *fault ? fault : "no fault", print_color(stdout, record->verdict),
           verdict_names[record->verdict], print_plain(stdout));
    if (*record->reason)
        printf("            %s\n", record->reason);
    fflush(stdout);
}

static void tell_lot(struct demo_listener *listener, const struct lot *lot, const char *report_path)
{
    struct account *account = CONTAINER_OF(listener, struct account, listener);
    json_array_append_new(account->lots, json_pack("{ssssso}", "lot", lot->details.name, "decision",
                                                   decision_names[lot->decision], "report",
                                                   json_text(report_path)));
    if (!account->quiet)
        printf(
            "  Lot %s is %s%s%s. Its report: %s\n\n", lot->details.name,
            print_color(stdout, lot->decision == DECISION_ACCEPTED ? VERDICT_PASS : VERDICT_FAIL),
            decision_names[lot->decision], print_plain(stdout), report_path);
}

/* Never the station's own database, unless that is asked for by name. */
static char *database_path(const struct args *args)
{
    const char *path = args_has(args, "db") ? args_text(args, "db") : getenv("LCDQC_DB");
    return path && *path ? xstrdup(path) : path_in_data_folder("demo.db");
}

static bool demonstrate(const struct args *args, struct db *db, struct error *err)
{
    struct account account = {{tell_unit, tell_lot}, args->json, json_array(), json_array()};
    char *reports = xasprintf("%s-reports", db_path(db));
    if (!args->json)
        puts(
            "Testing units on the virtual jig, alone and then as two lots. No hardware is used.\n");
    bool ok = demo_run(db, reports, &account.listener, err);
    if (ok && args->json)
        output_json(json_pack("{sOsOsososo}", "units", account.units, "lots", account.lots,
                              "database", json_text(db_path(db)), "pictures",
                              json_text(db_picture_folder(db)), "reports", json_text(reports)));
    else if (ok)
        printf("Records:  %s\nPictures: %s\nReports:  %s\n", db_path(db), db_picture_folder(db),
               reports);
    json_decref(account.units);
    json_decref(account.lots);
    free(reports);
    return ok;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    char *path = database_path(args);
    struct db *db = db_open(path, DB_WRITE, err);
    bool ok = db && demonstrate(args, db, err);
    db_close(db);
    free(path);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

const struct command demo_command = {
    .name = "demo",
    .group = GROUP_STATION,
    .summary = "see it all work on the virtual jig",
    .usage = "demo",
    .details =
        "It keeps its records in demo.db in the data folder, unless --db or $LCDQC_DB names\n"
        "another file.",
    .example = "demo",
    .run = run,
};
