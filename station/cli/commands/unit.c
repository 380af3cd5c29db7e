#include "base/text/text.h"
#include "db/records.h"
#include "station/cli/open_db.h"
#include "station/cli/output.h"
#include "station/cli/print_record.h"

static void print_field(const char *label, const char *value)
{
    if (*value)
        printf("  %-10s %s\n", label, value);
}

static void print_remark(const char *label, const struct remark *remark)
{
    if (*remark->by)
        printf("  %-10s by %s at %s: %s\n", label, remark->by, remark->at, remark->reason);
}

static void print_attempt(const struct attempt *attempt, size_t number, size_t count)
{
    const struct record *record = attempt->record;
    printf("%s%s, attempt %zu of %zu: %s%s%s%s\n", number > 1 ? "\n\n" : "", record->serial, number,
           count, print_color(stdout, record->verdict), verdict_names[record->verdict],
           print_plain(stdout), record->is_virtual ? " (virtual jig)" : "");
    print_field("Reason", record->reason);
    print_field("Module", record->module);
    print_field("Lot", record->lot);
    print_field("Supplier", attempt->supplier);
    print_field("Tested", record->tested_at);
    print_field("Operator", record->operator_name);
    print_field("Purpose", record->purpose ? purpose_names[record->purpose] : "");
    print_field("Source", record->imported ? "imported from a spreadsheet" : "");
    char first_try[640];
    record_describe_first_try(record, first_try, sizeof first_try);
    print_field("First try", first_try);
    if (record->supplier_class != record->class)
        print_field("Blame",
                    record->supplier_class ? "only a minor failure binds the supplier"
                    : record->blame_unknown
                        ? "unknown: no failure binds the supplier, but some checks were not done"
                        : "no failure binds the supplier");
    print_field("Picture", record->picture_path);
    print_field("Record", record->uid);
    print_remark("Voided", &attempt->voided);
    print_remark("Waived", &attempt->waived);
    print_measurements(stdout, &record->measurements);
    print_findings(stdout, &record->findings);
    if (!record->imported)
        print_unmeasured_checks(stdout, record);
}

static void print_attempts(const char *serial, const struct attempts *attempts, bool as_json)
{
    if (as_json) {
        json_t *list = json_array();
        for (size_t i = 0; i < attempts->count; i++)
            json_array_append_new(list, attempt_to_json(&attempts->items[i]));
        output_json(json_pack("{ssso}", "serial", serial, "attempts", list));
        return;
    }
    for (size_t i = 0; i < attempts->count; i++)
        print_attempt(&attempts->items[i], i + 1, attempts->count);
    if (!attempts->count)
        printf("No unit with the serial %s has been tested.\n", serial);
}

static enum exit_status run(const struct args *args, struct error *err)
{
    char serial[NAME_SIZE];
    if (!text_clean_name(serial, sizeof serial, args->operands[0], "serial", err))
        return STATUS_FROM_ERROR;
    struct attempts attempts = {0};
    struct db *db = cli_open_db(args, DB_READ, err);
    bool ok = db && records_find(db, (struct attempt_filter){.serial = serial}, &attempts, err);
    if (ok)
        print_attempts(serial, &attempts, args->json);
    attempts_clear(&attempts);
    db_close(db);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

const struct command unit_command = {
    .name = "unit",
    .group = GROUP_UNITS,
    .summary = "show every attempt at a serial, oldest first",
    .usage = "unit SERIAL",
    .example = "unit A002",
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
