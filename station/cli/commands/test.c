#include "db/lots/lots.h"
#include "limits/record/record_json.h"
#include "station/cli/open_db.h"
#include "station/cli/open_hook.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/cli/print_lot.h"
#include "station/cli/print_record.h"
#include "station/cli/terminal.h"

static void print_result(const struct record *record)
{
    print_findings(stdout, &record->findings);
    if (record->verdict == VERDICT_PASS || record->verdict == VERDICT_INCOMPLETE)
        print_unmeasured_checks(stdout, record);
    if (*record->picture_path)
        printf("\nPicture: %s\n", record->picture_path);
    print_verdict(stdout, record->verdict, record->reason);
    if (record->verdict == VERDICT_FAIL && *record->error)
        printf("The station also had an error: %s\n", record->error);
    if (record->is_virtual)
        puts("This was the virtual jig: no hardware was tested.");
}

static void print_progress(struct db *db, const char *name)
{
    struct error err;
    struct lot *lot = lot_load(db, name, &err);
    if (lot)
        print_lot_progress(lot);
    lot_free(lot);
}

static bool get_ready(const struct args *args, struct db *db, const struct jig_setup *setup,
                      const struct inspection *inspection, struct error *err)
{
    struct admission admission;
    /* Writing the empty trace shows a bad path before the unit has a record. */
    if ((setup->is_virtual && !virtual_jig_save_trace(setup->jig, err)) ||
        !inspect_admit(db, setup, inspection, &admission, err))
        return false;
    if (*admission.note)
        notice("%s", admission.note);
    if (!args->json)
        printf("%s, serial %s%s%s, on %s\n", setup->module->id, inspection->serial,
               *inspection->lot ? ", lot " : "", inspection->lot,
               setup->is_virtual ? "the virtual jig" : setup->name);
    if (!args_has(args, "wait") || !setup->jig)
        return true;
    fflush(stdout);
    fputs("Waiting for the start button\n", stderr);
    return inspect_wait_for_start(setup, err);
}

static enum exit_status test_on(const struct args *args, const struct jig_setup *setup,
                                const struct inspection *inspection, struct error *err)
{
    struct hook hook;
    struct db *db = cli_open_hook(args, &hook, err) ? cli_open_db(args, DB_WRITE, err) : NULL;
    struct record *record = NULL;
    if (db && get_ready(args, db, setup, inspection, err))
        record = inspect_unit(db, setup, inspection, err);
    if (!record) {
        db_close(db);
        return STATUS_FROM_ERROR;
    }
    if (setup->is_virtual && !virtual_jig_save_trace(setup->jig, err))
        notice("the trace was not saved: %s", err->message);
    if (args->json)
        output_json(record_to_json(record));
    else
        print_result(record);
    if (!args->json && *record->lot)
        print_progress(db, record->lot);
    fflush(stdout); /* the verdict does not wait for the hook */
    hook_tell_record(&hook, db, record);
    db_close(db);
    enum exit_status status = status_of_verdict(record->verdict);
    record_free(record);
    return status;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    struct operator_ui ui;
    struct inspection inspection = {.frames_folder = args_text(args, "save-frames"), .ui = &ui};
    if (!args_required(args, "serial", err) ||
        !args_name(args, "serial", inspection.serial, NAME_SIZE, err) ||
        !args_name(args, "lot", inspection.lot, NAME_SIZE, err) ||
        !args_name(args, "operator", inspection.operator_name, NAME_SIZE, err) ||
        !terminal_ui_open(args, &ui, err))
        return STATUS_FROM_ERROR;
    struct module *module = cli_open_module(args, err);
    struct jig_setup *setup = module ? cli_open_jig(args, module, inspection.serial, err) : NULL;
    enum exit_status status = setup ? test_on(args, setup, &inspection, err) : STATUS_FROM_ERROR;
    jig_setup_close(setup);
    module_close(module);
    return status;
}

static const struct flag flags[] = {
    MODULE_FLAG,
    {.name = "serial", .value = "S", .help = "the unit's serial number"},
    {.name = "lot", .value = "L", .help = "the open lot that it was drawn from"},
    OPERATOR_FLAGS,
    {.name = "wait", .help = "begin when the jig's start button is pressed"},
    {.name = "save-frames", .value = "DIR", .help = "keep every camera frame"},
    JIG_FLAGS,
    HOOK_FLAG,
    {.name = "trace", .value = "FILE.vcd", .help = "write the virtual jig's pins"},
    {.name = "real-time", .help = "make the virtual jig's waits really pass"},
    {0},
};

const struct command test_command = {
    .name = "test",
    .group = GROUP_UNITS,
    .summary = "test one unit on the jig, and store the result",
    .usage = "test --module M --serial S [--lot L] [--jig virtual|FILE] [FLAG]...",
    .details = "Faults for the virtual jig include idd=1.6mA, led=55mA, short, no-backlight,\n"
               "no-display, dead-dot=COL,ROW, spot=X,Y,DIAMETER, open=DB5, module=OTHER,\n"
               "empty-socket, camera-unplugged and meter-unplugged; docs/virtual-jig.md has all.",
    .example = "test --module @M --serial A001 --jig virtual --checklist ok\n"
               "test --module @M --serial A002 --jig virtual --fault idd=1.62mA",
    .flags = flags,
    .run = run,
};
