#include <math.h>
#include <string.h>

#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "reports/charts/charts.h"
#include "reports/lot/sections.h"
#include "reports/lot/wording.h"
#include "reports/stats/capability.h"

#define CAPABLE_FROM_CPK 1.33
#define ENOUGH_FOR_CPK 30
#define MAX_PLACES 6

static struct series series_of(const struct quantity *quantity)
{
    return (struct series){.values = quantity->items, .count = quantity->count};
}

static struct capability capability_for(const struct quantity *quantity)
{
    struct series series = series_of(quantity);
    return capability_of(&series,
                         (struct tolerance){quantity->first.min, quantity->first.max, NAN});
}

static bool has_limit(const struct measurement *measurement)
{
    return !isnan(measurement->min) || !isnan(measurement->max);
}

static struct chart_limit lower_limit(const struct measurement *measurement)
{
    return (struct chart_limit){measurement->min, !isnan(measurement->min) &&
                                                      source_is_house(measurement->min_source)};
}

static struct chart_limit upper_limit(const struct measurement *measurement)
{
    return (struct chart_limit){measurement->max, !isnan(measurement->max) &&
                                                      source_is_house(measurement->max_source)};
}

static void add_limits(struct block *table, const struct measurement *measurement)
{
    struct chart_limit min = lower_limit(measurement), max = upper_limit(measurement);
    const char *whose = has_limit(measurement) ? "datasheet" : "none";
    if (basis_of(measurement->min_source) == BASIS_AGREED ||
        basis_of(measurement->max_source) == BASIS_AGREED)
        whose = "agreed";
    if (min.house || max.house)
        whose = !max.house && !isnan(max.value)   ? "house min"
                : !min.house && !isnan(min.value) ? "house max"
                                                  : "house";
    block_figure(table, min.house ? TONE_WARN : TONE_PLAIN, min.value, AS_MEASURED);
    block_figure(table, max.house ? TONE_WARN : TONE_PLAIN, max.value, AS_MEASURED);
    block_cell(table, min.house || max.house ? TONE_WARN : TONE_PLAIN, "%s", whose);
}

static struct phrase quantity_phrase(const struct measurement *measurement)
{
    struct phrase phrase = sentence(*measurement->label ? measurement->label : measurement->name);
    if (*measurement->unit)
        TEXT_APPEND(phrase.text, " (%s)", measurement->unit);
    return phrase;
}

/* Four significant digits of the largest reading. */
static int places_for(const struct summary *summary)
{
    double largest = fmax(fabs(summary->lowest), fabs(summary->highest));
    return largest > 0 ? (int)fmax(0, fmin(MAX_PLACES, 3 - floor(log10(largest)))) : 0;
}

static void add_row(struct block *table, const struct quantity *quantity)
{
    const struct measurement *first = &quantity->first;
    struct capability found = capability_for(quantity);
    int places = places_for(&found.summary);
    size_t outside = found.below + found.above;
    block_cell(table, TONE_PLAIN, "%s", quantity_phrase(first).text);
    add_limits(table, first);
    block_figure(table, TONE_PLAIN, (double)quantity->count, 0);
    block_figure(table, TONE_PLAIN, found.summary.mean, places);
    block_figure(table, TONE_PLAIN, found.summary.deviation, places + 1);
    block_figure(table, TONE_PLAIN, found.summary.lowest, places);
    block_figure(table, TONE_PLAIN, found.summary.highest, places);
    block_figure(table, outside ? TONE_BAD : TONE_PLAIN, has_limit(first) ? (double)outside : NAN,
                 0);
    block_figure(table, found.cpk < CAPABLE_FROM_CPK ? TONE_WARN : TONE_PLAIN, found.cpk, 2);
    block_figure(table, found.ppk < CAPABLE_FROM_CPK ? TONE_WARN : TONE_PLAIN, found.ppk, 2);
}

static void add_histogram(struct document *document, const struct quantity *quantity)
{
    struct capability found = capability_for(quantity);
    struct series series = series_of(quantity);
    struct phrase title = quantity_phrase(&quantity->first);
    char subtitle[160];
    TEXT_FORMAT(subtitle, "n %zu · mean %.*f · ", quantity->count, places_for(&found.summary),
                found.summary.mean);
    if (!has_limit(&quantity->first))
        TEXT_APPEND(subtitle, "recorded only, no limit");
    else if (isnan(found.cpk))
        TEXT_APPEND(subtitle, "no Cpk without a spread");
    else
        TEXT_APPEND(subtitle, "Cpk %.2f%s", found.cpk,
                    quantity->count < ENOUGH_FOR_CPK ? " (few readings)" : "");
    document_chart(document,
                   chart_histogram(&(struct chart_frame){title.text, .subtitle = subtitle}, &series,
                                   lower_limit(&quantity->first), upper_limit(&quantity->first)));
}

void section_measurements(struct document *document, const struct evidence *evidence)
{
    static const struct column columns[] = {
        {"Measurement", 109, false},
        {"Min", 34, true},
        {"Max", 34, true},
        {"Limits", 50, false},
        {"n", 30, true},
        {"Mean", 39, true},
        {"s", 42, true},
        {"Lowest", 40, true},
        {"Highest", 42, true},
        {"Out", 27, true},
        {"Cpk", 35, true},
        {"Ppk", 35, true},
    };
    if (evidence->judged == 0)
        return;
    document_heading(document, "Measurements");
    struct block *table = NULL;
    for (size_t i = 0; i < evidence->quantities.count; i++) {
        if (evidence->quantities.items[i].count == 0)
            continue;
        if (!table)
            table = document_table(document, "Measurements", columns, COUNT_OF(columns));
        add_row(table, &evidence->quantities.items[i]);
    }
    if (!table) {
        document_note(document, TONE_PLAIN, "No measurements were recorded for this lot.");
        return;
    }
    document_note(
        document, TONE_MUTED,
        "One reading for each unit, failed units included. Cpk takes its spread from the "
        "moving range in test order, and Ppk from the standard deviation s. Both assume a "
        "normal distribution, and are rough below %d readings; neither decides the lot.",
        ENOUGH_FOR_CPK);
    for (size_t i = 0; i < evidence->quantities.count; i++)
        if (evidence->quantities.items[i].count)
            add_histogram(document, &evidence->quantities.items[i]);
}

static struct phrase bounds_phrase(const struct measurement *measurement, double min, double max)
{
    char bounds[96];
    limits_describe(min, max, measurement->unit, bounds, sizeof bounds);
    struct phrase phrase = sentence(measurement->label);
    TEXT_APPEND(phrase.text, ": %s", bounds);
    return phrase;
}

static void add_house_row(struct document *document, struct block **table, const char *what,
                          const char *source)
{
    static const struct column columns[] = {{"Limit", 2, false}, {"Basis", 3, false}};
    if (!*table) {
        document_heading(document, "House limits");
        *table = document_table(document, "House limits", columns, COUNT_OF(columns));
    }
    block_cell(*table, TONE_PLAIN, "%s", what);
    const char *why = source + strcspn(source, ":");
    block_cell(*table, TONE_PLAIN, "%s", sentence(why + strspn(why, ": ")).text);
}

void section_house_limits(struct document *document, const struct evidence *evidence)
{
    struct block *table = NULL;
    for (int i = 0; i < LOT_CLASS_COUNT; i++) {
        char key[32], what[64];
        TEXT_FORMAT(key, "aql_%s", lot_class_names[i]);
        TEXT_FORMAT(what, "AQL, %s", lot_class_names[i]);
        const char *source = module_setting_source(evidence->module, key);
        if (evidence->lot->classes[i].used && source_is_house(source))
            add_house_row(document, &table, what, source);
    }
    for (size_t i = 0; i < evidence->quantities.count; i++) {
        const struct measurement *first = &evidence->quantities.items[i].first;
        bool together = !isnan(first->min) && text_equal(first->min_source, first->max_source);
        if (lower_limit(first).house && !(together && upper_limit(first).house))
            add_house_row(document, &table, bounds_phrase(first, first->min, NAN).text,
                          first->min_source);
        if (upper_limit(first).house)
            add_house_row(document, &table,
                          bounds_phrase(first, together ? first->min : NAN, first->max).text,
                          first->max_source);
    }
    if (table)
        document_note(document, TONE_MUTED,
                      "The buyer sets a house limit where the datasheet gives none. It binds the "
                      "supplier only once the supplier has agreed to it.");
    for (size_t i = 0; i < evidence->agreements.count; i++)
        document_note(document, TONE_PLAIN, "The supplier has agreed to a house limit: %s.",
                      evidence->agreements.items[i].name);
}

static void add_unit_row(struct block *data, const struct evidence *evidence,
                         const struct trial *trial)
{
    const struct drawn_unit *unit = trial->unit;
    block_cell(data, TONE_PLAIN, "%s", trial->serial);
    block_figure(data, TONE_PLAIN, unit && unit->place ? (double)unit->place : NAN, 0);
    block_figure(data, TONE_PLAIN,
                 unit && unit->position && !trial->imported ? (double)unit->position : NAN, 0);
    block_figure(data, TONE_PLAIN, trial->number, 0);
    block_cell(data, TONE_PLAIN, "%s", trial->counts ? "yes" : trial->voided ? "voided" : "no");
    block_cell(data, tone_of_class(trial->class), "%s", verdict_names[trial->verdict]);
    block_cell(data, tone_of_class(trial->class), "%s", class_names[trial->class]);
    block_cell(data, TONE_PLAIN, "%s", trial->reason);
    block_cell(data, TONE_PLAIN, "%s", trial->tested_at);
    block_cell(data, TONE_PLAIN, "%s", trial->operator_name);
    for (size_t quantity = 0; quantity < evidence->quantities.count; quantity++) {
        struct trial_reading found = {.value = NAN};
        for (size_t i = 0; i < trial->readings.count; i++)
            if (trial->readings.items[i].quantity == quantity)
                found = trial->readings.items[i];
        block_figure(data, found.failed ? TONE_BAD : TONE_PLAIN, found.value, AS_MEASURED);
    }
}

void section_units(struct document *document, const struct evidence *evidence)
{
    static const char *const titles[] = {"Serial", "Sample no.", "Position in lot", "Attempt",
                                         "Counts", "Verdict",    "Class",           "Reason",
                                         "Tested", "Operator"};
    size_t count = COUNT_OF(titles) + evidence->quantities.count;
    struct column *columns = xcalloc(count, sizeof *columns);
    struct phrase *names = xcalloc(count, sizeof *names);
    for (size_t i = 0; i < count; i++) {
        names[i] = i < COUNT_OF(titles)
                       ? sentence(titles[i])
                       : quantity_phrase(&evidence->quantities.items[i - COUNT_OF(titles)].first);
        columns[i].title = names[i].text;
    }
    struct block *data = document_data(document, "Units", columns, count);
    free(columns);
    free(names);
    for (size_t i = 0; i < evidence->trials.count; i++)
        add_unit_row(data, evidence, &evidence->trials.items[i]);
}
