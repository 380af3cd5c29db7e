#include <inttypes.h>
#include <math.h>

#include "base/text/text.h"
#include "reports/lot/sections.h"
#include "reports/lot/wording.h"

static void add_banner(struct document *document, const struct evidence *evidence)
{
    const struct lot *lot = evidence->lot;
    size_t needed = (size_t)lot_units_needed(lot);
    if (lot->decision == DECISION_REJECTED)
        document_banner(
            document, TONE_BAD,
            lot_decisions_differ(lot) ? "REJECTED BY THE BUYER'S OWN LIMITS" : "REJECTED",
            "%s%s%s%s", rejection_phrase(lot, false).text, lot_decisions_differ(lot) ? "\n" : "",
            lot_decisions_note(lot),
            *lot->closed_at ? "" : "\nThe lot is not closed, so counts may still change.");
    else if (lot->decision == DECISION_ACCEPTED)
        document_banner(document, TONE_GOOD, "ACCEPTED",
                        "%s inspected, %zu defective. No class reached its rejection number.",
                        counted(evidence->judged, "unit").text, evidence->failed);
    else if (needed > 0)
        document_banner(document, TONE_WARN, "OPEN: NO DECISION YET",
                        "%s of the sample of %" PRId64
                        " still to be judged. Do not release the lot.",
                        counted(needed, "unit").text, lot->sample_size);
    else if (*lot->doubt)
        document_banner(document, TONE_WARN, "OPEN: NO DECISION YET",
                        "The sample is complete, but %s. Do not release the lot.", lot->doubt);
    else
        document_banner(document, TONE_WARN, "OPEN: NO DECISION YET",
                        "The sample is complete and no class has reached its rejection number, but "
                        "the lot has not been closed.");
}

static struct phrase room_phrase(const struct lot_details *details)
{
    struct phrase phrase = {""};
    if (!isnan(details->temperature_c))
        TEXT_APPEND(phrase.text, "%g °C", details->temperature_c);
    if (!isnan(details->humidity_pct))
        TEXT_APPEND(phrase.text, "%s%g %% RH", *phrase.text ? ", " : "", details->humidity_pct);
    return *phrase.text ? phrase : (struct phrase){"not recorded"};
}

static void add_event(struct block *facts, const char *name, const char *at, const char *by)
{
    block_fact(facts, name, "%s%s%s", minute_of(at).text, *by ? ", " : "", by);
}

static void add_yield(struct block *facts, const struct evidence *evidence)
{
    size_t passed = evidence->judged - evidence->failed;
    if (evidence->judged == 0)
        block_fact(facts, "First-pass yield", "no data");
    else /* no failure may hide in "100.0" */
        block_fact(
            facts, "First-pass yield", "%.1f %% (%zu of %zu)",
            fmin(100 * (double)passed / (double)evidence->judged, evidence->failed ? 99.9 : 100),
            passed, evidence->judged);
}

void section_decision(struct document *document, const struct evidence *evidence)
{
    const struct lot *lot = evidence->lot;
    add_banner(document, evidence);
    if (*lot->closing_reason)
        document_note(document, TONE_WARN,
                      "Failures that the plan does not count could have rejected this lot. %s "
                      "accepted it, for this reason: %s",
                      lot->closed_by, lot->closing_reason);
    if (lot->disposition != DISPOSITION_NONE)
        document_note(document, TONE_WARN, "Disposition: %s (%s). It does not change the decision.",
                      disposition_phrase(lot->disposition), remark_phrase(&lot->disposed).text);
    if (*lot->room_warning)
        document_note(document, TONE_WARN, "%s.", sentence(lot->room_warning).text);
    if (*lot->details.resubmits)
        document_note(document, TONE_WARN,
                      "This lot presents lot %s again. It does not count toward switching.",
                      lot->details.resubmits);
    struct block *facts = document_facts(document, 2);
    add_lot_facts(facts, evidence);
    add_event(facts, "Opened", lot->opened_at, lot->details.opened_by);
    add_event(facts, "Closed", lot->closed_at, lot->closed_by);
    block_fact(facts, "Room", "%s", room_phrase(&lot->details).text);
    add_yield(facts, evidence);
    block_fact(facts, "For the supplier", "%s",
               lot->supplier_decision == DECISION_OPEN ? "no decision"
                                                       : decision_names[lot->supplier_decision]);
}

static void add_class(struct block *table, const struct class_tally *tally, const char *name)
{
    static const char *const results[OUTCOME_COUNT] = {"Short sample", "Accept", "Accept, above Ac",
                                                       "Reject"};
    static const enum tone tones[OUTCOME_COUNT] = {TONE_WARN, TONE_GOOD, TONE_WARN, TONE_BAD};
    block_cell(table, TONE_PLAIN, "%s", sentence(name).text);
    block_figure(table, TONE_PLAIN, tally->aql, AS_MEASURED);
    block_cell(table, TONE_PLAIN, "%s", severity_names[tally->severity]);
    block_cell(table, TONE_PLAIN, "%.1s", &tally->plan.letter);
    const int64_t counts[] = {tally->plan.n, tally->plan.ac, tally->plan.re, tally->inspected};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        block_figure(table, TONE_PLAIN, (double)counts[i], 0);
    block_figure(table, tally->outcome == OUTCOME_REJECTED ? TONE_BAD : TONE_PLAIN,
                 (double)tally->defectives, 0);
    block_cell(table, tones[tally->outcome], "%s", results[tally->outcome]);
    block_figure(table, tally->supplier_outcome == OUTCOME_REJECTED ? TONE_BAD : TONE_PLAIN,
                 (double)tally->supplier_defectives, 0);
}

static void add_plan_notes(struct document *document, const struct evidence *evidence)
{
    const struct lot *lot = evidence->lot;
    for (int i = 0; i < LOT_CLASS_COUNT; i++)
        if (lot->classes[i].used && lot->classes[i].severity != SEVERITY_NORMAL)
            document_note(document, TONE_WARN, "%s is on %s inspection: %s",
                          sentence(lot_class_names[i]).text,
                          severity_names[lot->classes[i].severity],
                          lot->classes[i].severity_reason);
    size_t beyond = 0;
    for (size_t i = 0; i < evidence->trials.count; i++)
        beyond += trial_is_defective(&evidence->trials.items[i]) &&
                  *beyond_sample(lot, &evidence->trials.items[i]).text;
    if (beyond)
        document_note(document, TONE_PLAIN,
                      "%zu of %s came after their class's sample was complete. They are shown "
                      "below, but not counted in that class.",
                      beyond, counted(evidence->failed, "failed unit").text);
    if (evidence->failed_without_blame)
        document_note(document, TONE_WARN,
                      "%zu of %s broke only house limits, or missed a limit by less than the "
                      "measuring error. They are not counted as the supplier's.",
                      evidence->failed_without_blame,
                      counted(evidence->failed, "failed unit").text);
    if (evidence->limits_changed)
        document_note(document, TONE_WARN,
                      "The limits were edited after the lot was opened. Each unit was judged by "
                      "those in force when it was tested.");
    if (evidence->imported)
        document_note(document, TONE_PLAIN,
                      "Imported from a spreadsheet, and not measured by this station: %zu of %s.",
                      evidence->imported, counted(evidence->judged, "result").text);
}

void section_plan(struct document *document, const struct evidence *evidence)
{
    static const struct column columns[] = {
        {"Class", 8, false},   {"AQL %", 8, true},       {"Severity", 10, false},
        {"Letter", 7, false},  {"Sample n", 10, true},   {"Ac", 5, true},
        {"Re", 5, true},       {"Inspected", 11, true},  {"Defectives", 11, true},
        {"Result", 14, false}, {"Supplier's", 11, true},
    };
    const struct lot *lot = evidence->lot;
    document_heading(document, "Sampling plan and counts");
    struct block *table = document_table(document, "Plan", columns, COUNT_OF(columns));
    for (int i = 0; i < LOT_CLASS_COUNT; i++)
        if (lot->classes[i].used)
            add_class(table, &lot->classes[i], lot_class_names[i]);
    document_note(
        document, TONE_MUTED,
        "Each class counts its first n units in test order, and rejects the lot at Re "
        "defectives. A unit with any major defect is a major defective, and one with only "
        "minor defects a minor defective%s. A serial counts once, by its first pass or "
        "fail that was not voided.",
        lot->classes[LOT_TOTAL].used ? "; total counts both" : "");
    add_plan_notes(document, evidence);
}
