#include <inttypes.h>
#include <stdio.h>

#include "base/text/text.h"
#include "reports/suppliers/suppliers.h"
#include "station/cli/open_db.h"
#include "station/cli/output.h"

/* The name comes last, where its width in a terminal does not matter. */
#define ROW "%-8s %5s %8s %8s %8s %24s  %-9s %-9s  %s\n"

static void print_supplier(const struct supplier *supplier)
{
    char grade[16] = "no data", lots[24], accepted[24], units[24], yield[16] = "no data",
         dppm[48] = "no data";
    const struct proportion *rate = &supplier->dppm;
    TEXT_FORMAT(lots, "%" PRId64, supplier->lots);
    TEXT_FORMAT(accepted, "%" PRId64, supplier->lots_accepted);
    TEXT_FORMAT(units, "%" PRId64, supplier->units);
    if (*supplier->grade.letter)
        TEXT_FORMAT(grade, "%s %.1f%s", supplier->grade.letter, supplier->grade.score,
                    supplier->grade.provisional ? "*" : "");
    if (supplier->units > 0) {
        TEXT_FORMAT(yield, "%.2f %%", 100 * supplier->first_pass_yield);
        TEXT_FORMAT(dppm, "%.0f (%.0f-%.0f)", rate->value, rate->low, rate->high);
    }
    printf(ROW, grade, lots, accepted, units, yield, dppm,
           supplier->stopped ? "STOPPED" : severity_names[supplier->severity],
           supplier->trend == TREND_UNKNOWN ? "-" : trend_names[supplier->trend], supplier->name);
}

static void print_suppliers(const struct suppliers *suppliers)
{
    if (suppliers->count == 0) {
        puts("No lots.");
        return;
    }
    bool any_provisional = false;
    for (size_t i = 0; i < suppliers->count; i++) {
        const struct supplier *supplier = &suppliers->items[i];
        bool starts_table = i == 0 || supplier->is_virtual != supplier[-1].is_virtual;
        if (starts_table && supplier->is_virtual)
            printf("%sVIRTUAL JIG: simulated history, not from real parts\n", i ? "\n" : "");
        if (starts_table)
            printf(ROW, "grade", "lots", "accepted", "units", "yield", "DPPM (95 % interval)",
                   "severity", "trend", "supplier");
        print_supplier(supplier);
        any_provisional = any_provisional || supplier->grade.provisional;
    }
    printf("\nOnly the failures that bind a supplier are counted.\n%s\n%s", GRADE_FORMULA,
           any_provisional ? "* provisional: fewer than 5 decided lots\n" : "");
}

static enum exit_status run(const struct args *args, struct error *err)
{
    struct history_filter filter = {args_text(args, "supplier"), args_text(args, "module"),
                                    args_text(args, "from"), args_text(args, "to")};
    struct db *db = cli_open_db(args, DB_READ, err);
    if (!db)
        return STATUS_FROM_ERROR;
    struct suppliers suppliers;
    bool ok = suppliers_rank(db, filter, &suppliers, err);
    db_close(db);
    if (ok && args->json)
        output_json(suppliers_to_json(&suppliers));
    else if (ok)
        print_suppliers(&suppliers);
    free(suppliers.items);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

static const struct flag flags[] = {
    {.name = "supplier", .value = "NAME", .help = "only this supplier"},
    {.name = "module", .value = "M", .help = "only lots of this module"},
    {.name = "from", .value = "DATE", .help = "only lots received on or after this day"},
    {.name = "to", .value = "DATE", .help = "only lots received on or before this day"},
    {0},
};

const struct command suppliers_command = {
    .name = "suppliers",
    .group = GROUP_LOTS,
    .summary = "rank the suppliers by lot acceptance and DPPM",
    .usage = "suppliers [--supplier NAME] [--module M] [--from DATE] [--to DATE]",
    .example = "suppliers --from 2026-01-01",
    .flags = flags,
    .run = run,
};
