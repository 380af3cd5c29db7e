#include "station/cli/print_lot.h"

#include <inttypes.h>
#include <stdio.h>

#define POSITIONS_PER_LINE 12
#define MAX_OWED_SHOWN 20

static void print_fact(const char *label, const char *text)
{
    if (*text)
        printf("  %-13s%s\n", label, text);
}

static void print_facts(const struct lot *lot)
{
    const struct lot_details *details = &lot->details;
    printf("Lot %s%s: %" PRId64 " units of %s from %s\n", details->name,
           details->nature == NATURE_VIRTUAL ? " (VIRTUAL)" : "", details->size, lot->module,
           details->supplier);
    print_fact("Received", details->received);
    print_fact("Order", details->order_number);
    print_fact("Date code", details->date_code);
    print_fact("Resubmits", details->resubmits);
    if (!isnan(details->temperature_c))
        printf("  %-13s%g °C\n", "Temperature", details->temperature_c);
    if (!isnan(details->humidity_pct))
        printf("  %-13s%g %%\n", "Humidity", details->humidity_pct);
    print_fact("Warning", lot->room_warning);
    if (details->scheme == SCHEME_STANDARD)
        printf("  %-13sMIL-STD-105E, level %s\n", "Sampling", level_names[details->level]);
    else
        print_fact("Sampling", scheme_labels[details->scheme]);
    if (details->nature == NATURE_UNSETTLED && lot->is_virtual)
        print_fact("History", "of virtual lots, until a real unit is tested");
}

static void print_classes(const struct lot *lot)
{
    printf("\n  class    AQL  severity        n    Ac    Re  inspected  defectives\n");
    for (int i = 0; i < LOT_CLASS_COUNT; i++) {
        const struct class_tally *tally = &lot->classes[i];
        if (tally->used)
            printf("  %-6s%6g  %-10s%7" PRId64 "%6" PRId64 "%6" PRId64 "%11" PRId64 "%12" PRId64
                   "%s%s\n",
                   lot_class_names[i], tally->aql, severity_names[tally->severity], tally->plan.n,
                   tally->plan.ac, tally->plan.re, tally->inspected, tally->defectives,
                   tally->outcome ? "  " : "", tally->outcome ? outcome_names[tally->outcome] : "");
    }
    for (int i = 0; i < LOT_CLASS_COUNT; i++)
        if (lot->classes[i].supplier_defectives != lot->classes[i].defectives)
            printf("  %s defectives that bind the supplier: %" PRId64 "\n", lot_class_names[i],
                   lot->classes[i].supplier_defectives);
    for (int i = 0; i < LOT_CLASS_COUNT; i++)
        if (lot->classes[i].severity_reason[0])
            printf("  %s is on %s: %s\n", lot_class_names[i],
                   severity_names[lot->classes[i].severity], lot->classes[i].severity_reason);
}

static void print_draw(const struct lot *lot)
{
    int64_t places = 0;
    for (size_t i = 0; i < lot->units.count; i++)
        places += lot->units.items[i].state != DRAWN_VOIDED;
    if (places >= lot->sample_size)
        return;
    if (!lot->draw.count) {
        printf("\n  Test every unit.\n");
        return;
    }
    printf("\n  Draw these positions in the lot, and test them in this order:");
    size_t first = lot->units.count;
    for (size_t i = first; i < lot->draw.count && places++ < lot->sample_size; i++)
        printf("%s%7" PRId64, (i - first) % POSITIONS_PER_LINE ? "" : "\n ", lot->draw.items[i]);
    putchar('\n');
}

static void print_owed(const struct lot *lot)
{
    int shown = 0;
    for (size_t i = 0; i < lot->units.count && shown < MAX_OWED_SHOWN; i++) {
        const struct drawn_unit *unit = &lot->units.items[i];
        if (unit->state == DRAWN_OWED && unit->place <= lot->sample_size)
            printf("%s  %s is owed: test it again, or void it\n", shown++ ? "" : "\n",
                   unit->serial);
        else if (unit->blame_unknown)
            printf("%s  %s failed, and was not fully inspected\n", shown++ ? "" : "\n",
                   unit->serial);
    }
}

void print_lot_progress(const struct lot *lot)
{
    static const char *const decisions[DECISION_COUNT] = {"OPEN", "ACCEPTED", "REJECTED"};
    int64_t needed = lot_units_needed(lot);
    printf("Lot %s is %s", lot->details.name, decisions[lot->decision]);
    if (lot->closed_at[0])
        printf(", closed %s%s%s", lot->closed_at, lot->closed_by[0] ? " by " : "", lot->closed_by);
    else if (lot->decision == DECISION_REJECTED)
        printf(": testing may go on until 'lcdqc lot close'");
    else if (!needed && *lot->doubt)
        printf(": its sample is complete, but %s", lot->doubt);
    else if (!needed)
        printf(": its sample is complete, and 'lcdqc lot close' will accept it");
    else
        printf(": %" PRId64 " of %" PRId64 " units still to test", needed, lot->sample_size);
    if (lot->next_position)
        printf("; next is position %" PRId64, lot->next_position);
    putchar('\n');
    if (lot_decisions_differ(lot))
        puts(lot_decisions_note(lot));
}

void print_lot(const struct lot *lot)
{
    print_facts(lot);
    print_classes(lot);
    if (!lot->closed_at[0]) {
        print_draw(lot);
        print_owed(lot);
    }
    putchar('\n');
    print_lot_progress(lot);
    if (*lot->closing_reason)
        printf("It was accepted despite a doubt: %s\n", lot->closing_reason);
    if (lot->disposition)
        printf("Disposition: %s, by %s: %s\n", disposition_names[lot->disposition],
               lot->disposed.by, lot->disposed.reason);
}

void print_lots(const struct lots *lots)
{
    printf("%-16s %-10s %-8s %13s %8s  %-16s %s\n", "lot", "received", "decision", "tested", "size",
           "module", "supplier");
    for (size_t i = 0; i < lots->count; i++) {
        const struct lot *lot = &lots->items[i];
        printf("%-16s %-10s %-8s %6" PRId64 "/%-6" PRId64 " %8" PRId64 "  %-16s %s%s%s\n",
               lot->details.name, lot->details.received, decision_names[lot->decision],
               lot->sample_size - lot_units_needed(lot), lot->sample_size, lot->details.size,
               lot->module, lot->details.supplier,
               lot->details.nature == NATURE_VIRTUAL ? " (VIRTUAL)" : "",
               lot_decisions_differ(lot) ? " (the rejection is the buyer's own)" : "");
    }
}
