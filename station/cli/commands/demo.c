#include "station/demo/demo.h"

#include <unistd.h>

#include "base/file.h"
#include "station/cli/args.h"
#include "station/cli/output.h"
#include "station/cli/print_record.h"
#include "station/cli/terminal.h"
#include "station/demo/history.h"
#include "station/web/server.h"

#define ANY_FREE_PORT "127.0.0.1:0"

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

static bool add_history(const struct args *args, struct db *db, struct history_made *made,
                        struct error *err)
{
    if (!history_make(db, made, err))
        return false;
    if (!args->json && made->lots)
        printf("Added a year of made-up history from sample suppliers: %zu lots, %zu units.\n\n",
               made->lots, made->units);
    return true;
}

/* As a shell takes it, whatever the path holds. The caller frees it. */
static char *serve_command_line(const char *path)
{
    struct bytes line = {0};
    bytes_add_text(&line, "lcdqc serve --jig virtual --db '");
    for (const char *at = path; *at; at++)
        bytes_printf(&line, *at == '\'' ? "'\\'%c" : "%c", *at);
    bytes_add_text(&line, "'");
    return line.data;
}

static bool demonstrate(const struct args *args, struct db *db, struct error *err)
{
    struct account account = {{tell_unit, tell_lot}, args->json, json_array(), json_array()};
    char *reports = xasprintf("%s-reports", db_path(db));
    if (!args->json)
        puts(
            "Testing units on the virtual jig, alone and then as two lots. No hardware is used.\n");
    struct history_made made;
    bool ok = demo_run(db, reports, &account.listener, err) && add_history(args, db, &made, err);
    char *serve = serve_command_line(db_path(db));
    if (ok && args->json)
        output_json(json_pack("{sOsOsosososIso}", "units", account.units, "lots", account.lots,
                              "database", json_text(db_path(db)), "pictures",
                              json_text(db_picture_folder(db)), "reports", json_text(reports),
                              "history_lots_added", (json_int_t)made.lots, "serve",
                              json_text(serve)));
    else if (ok)
        printf("Records:  %s\nPictures: %s\nReports:  %s\n\n"
               "To see the console and the dashboards in a browser at any time:\n  %s\n",
               db_path(db), db_picture_folder(db), reports, serve);
    free(serve);
    json_decref(account.units);
    json_decref(account.lots);
    free(reports);
    return ok;
}

static bool serve(const struct args *args, const char *path, struct error *err)
{
    struct server_options options = {
        .db_path = path, .listen = args_text(args, "listen"), .jig = VIRTUAL_JIG};
    struct server *server = server_start(&options, err);
    if (!server && !options.listen) {
        options.listen = ANY_FREE_PORT;
        server = server_start(&options, err);
    }
    if (!server)
        return false;
    printf("\nServing them now at %s (Ctrl-C stops it)\n", server_url(server));
    fflush(stdout);
    server_wait(server);
    server_stop(server);
    return true;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    char *path = database_path(args);
    struct db *db = db_open(path, DB_WRITE, err);
    bool ok = db && demonstrate(args, db, err);
    db_close(db);
    if (ok && !args->json && terminal_is_attended() && isatty(STDOUT_FILENO))
        ok = serve(args, path, err);
    free(path);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

static const struct flag flags[] = {
    {.name = "listen",
     .value = "ADDRESS:PORT",
     .help = "where to serve; else " DEFAULT_LISTEN " or a free port"},
    {0},
};

const struct command demo_command = {
    .name = "demo",
    .group = GROUP_STATION,
    .summary = "see it all work on the virtual jig",
    .usage = "demo [--listen ADDRESS:PORT]",
    .details =
        "It tests units and lots, adds a year of sample history, and on a terminal goes on to\n"
        "serve the console and the dashboards.\n"
        "It keeps its records in demo.db in the data folder, unless --db or $LCDQC_DB names\n"
        "another file.",
    .example = "demo",
    .flags = flags,
    .run = run,
};
