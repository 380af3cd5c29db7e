#include "station/demo/demo.h"

#include <string.h>

#include "base/embedded.h"
#include "base/file.h"
#include "base/text/text.h"
#include "reports/lot/lot_report.h"
#include "station/actions/inspect.h"

#define PLAN "demo/units.csv"
#define OPERATOR "demo"
#define LOT_SIZE 120

struct demo {
    struct db *db;
    const char *report_folder;
    struct demo_listener *listener;
    size_t round;
    size_t units;
    size_t lots;
    const char *plan_lot; /* as the plan calls the lot in hand; "" for none */
    char lot[NAME_SIZE];
};

static bool open_lot(struct demo *demo, const struct module *module, struct error *err)
{
    struct lot_details details;
    if (!lot_details_default(&details, module, err))
        return false;
    TEXT_FORMAT(demo->lot, "DEMO%zu-LOT%zu", demo->round, ++demo->lots);
    TEXT_COPY(details.name, demo->lot);
    /* A supplier of its own, so that earlier rounds do not tighten this one's plan. */
    TEXT_FORMAT(details.supplier, "Demo supplier %zu-%zu", demo->round, demo->lots);
    TEXT_FORMAT(details.order_number, "DEMO-PO-%zu", demo->lots);
    TEXT_COPY(details.opened_by, OPERATOR);
    details.size = LOT_SIZE;
    details.nature = NATURE_VIRTUAL;
    struct lot *lot = lot_open(demo->db, &details, module, err);
    bool opened = lot != NULL;
    lot_free(lot);
    return opened;
}

static bool write_reports(const struct demo *demo, const struct lot *lot, struct error *err)
{
    static const char *const formats[] = {"csv", "xlsx", "html", "pdf"};
    struct document *report = lot_report(demo->db, demo->lot, NULL, err);
    bool ok = report && folder_make(demo->report_folder, err);
    char path[4096];
    for (size_t i = 0; ok && i < COUNT_OF(formats); i++) {
        TEXT_FORMAT(path, "%s/%s.%s", demo->report_folder, demo->lot, formats[i]);
        ok = document_write(report, path, err);
    }
    document_free(report);
    if (ok)
        demo->listener->lot(demo->listener, lot, path);
    return ok;
}

static bool close_lot(struct demo *demo, struct error *err)
{
    if (!*demo->lot)
        return true;
    struct lot *lot = lot_close(demo->db, demo->lot, OPERATOR, err);
    bool ok = lot && write_reports(demo, lot, err);
    lot_free(lot);
    demo->lot[0] = '\0';
    return ok;
}

static bool test_unit(struct demo *demo, const struct module *module, struct row row,
                      struct error *err)
{
    const char *fault = row_text(row, "fault");
    struct operator_ui ui = {.checklist = checklist_all_in_order};
    struct inspection inspection = {.operator_name = OPERATOR, .ui = &ui};
    TEXT_FORMAT(inspection.serial, "DEMO%zu-%02zu", demo->round, ++demo->units);
    TEXT_COPY(inspection.lot, demo->lot);
    const struct virtual_options options = {
        .seed = demo->units, .faults = &fault, .fault_count = *fault != '\0'};
    struct jig_setup *setup = jig_setup_open(VIRTUAL_JIG, module, &options, err);
    struct admission admission;
    struct record *record = setup && inspect_admit(demo->db, setup, &inspection, &admission, err)
                                ? inspect_unit(demo->db, setup, &inspection, err)
                                : NULL;
    jig_setup_close(setup);
    if (!record)
        return false;
    demo->listener->unit(demo->listener, record, fault);
    bool ok = text_equal(verdict_names[record->verdict], row_text(row, "expected")) ||
              error_set(err, ERROR_STATION, "%s should have given %s: %s", record->serial,
                        row_text(row, "expected"), record->reason);
    record_free(record);
    return ok;
}

static bool run_row(struct demo *demo, struct row row, struct error *err)
{
    int64_t count;
    struct module *module = module_open(row_text(row, "module"), NULL, err);
    bool ok = module && row_integer(row, "count", &count, err);
    if (ok && !text_equal(demo->plan_lot, row_text(row, "lot"))) {
        demo->plan_lot = row_text(row, "lot");
        ok = close_lot(demo, err) && (!*demo->plan_lot || open_lot(demo, module, err));
    }
    for (int64_t i = 0; ok && i < count; i++)
        ok = test_unit(demo, module, row, err);
    module_close(module);
    return ok;
}

static bool find_round(struct demo *demo, struct error *err)
{
    for (bool taken = true; taken;) {
        char serial[NAME_SIZE];
        TEXT_FORMAT(serial, "DEMO%zu-01", ++demo->round);
        struct attempts attempts = {0};
        bool ok = records_find(demo->db, (struct attempt_filter){.serial = serial}, &attempts, err);
        taken = attempts.count > 0;
        attempts_clear(&attempts);
        if (!ok)
            return false;
    }
    return true;
}

bool demo_run(struct db *db, const char *report_folder, struct demo_listener *listener,
              struct error *err)
{
    struct demo demo = {
        .db = db, .report_folder = report_folder, .listener = listener, .plan_lot = ""};
    const char *text = embedded_text(station_files, PLAN);
    const struct table_format format = {.required = (const char *const[]){"module", NULL}};
    struct table *plan = table_parse(PLAN, text, strlen(text), &format, err);
    bool ok = plan && find_round(&demo, err);
    for (size_t i = 0; ok && i < table_row_count(plan); i++)
        ok = run_row(&demo, table_row(plan, i), err);
    ok = ok && close_lot(&demo, err);
    table_close(plan);
    return ok;
}
