#include <inttypes.h>

#include "base/text/text.h"
#include "reports/lot/sections.h"
#include "reports/lot/wording.h"

static struct phrase standing_of(const struct trial *trial)
{
    struct phrase phrase = {""};
    if (trial->voided)
        TEXT_FORMAT(phrase.text, "Voided by %s", remark_phrase(trial->voided).text);
    else if (trial->waived)
        TEXT_FORMAT(phrase.text, "Waived by %s", remark_phrase(trial->waived).text);
    else if (trial->verdict == VERDICT_ERROR || trial->verdict == VERDICT_INCOMPLETE)
        TEXT_FORMAT(phrase.text, "No verdict%s%s%s",
                    trial->unit && trial->unit->state == DRAWN_OWED ? ", and still owed" : "",
                    *trial->reason ? ": " : "", trial->reason);
    else if (trial->number > 1 || !trial->counts)
        TEXT_COPY(phrase.text, trial->counts ? "Retest; the first verdict that stands"
                                             : "Retest; an earlier verdict stands");
    if (trial->after_closing)
        TEXT_APPEND(phrase.text,
                    "%sOn the jig when the lot was closed, so not in the plan's counts",
                    *phrase.text ? "\n" : "");
    if (*trial->first_try)
        TEXT_APPEND(phrase.text, "%sFirst try, %s", *phrase.text ? "\n" : "", trial->first_try);
    return phrase;
}

static bool is_exception(const struct trial *trial)
{
    return !trial->counts || trial->number > 1 || trial->waived || trial->after_closing ||
           *trial->first_try;
}

static void add_exception(struct block *table, const struct trial *trial)
{
    block_cell(table, TONE_PLAIN, "%s", trial->serial);
    block_figure(table, TONE_PLAIN, trial->number, 0);
    block_cell(table, TONE_PLAIN, "%s", minute_of(trial->tested_at).text);
    block_cell(table, tone_of_class(trial->class), "%s%s%s", verdict_names[trial->verdict],
               trial->class ? ", " : "", class_names[trial->class]);
    block_cell(table, TONE_PLAIN, "%s", trial->counts ? "yes" : "no");
    block_cell(table, TONE_PLAIN, "%s", standing_of(trial).text);
}

void section_exceptions(struct document *document, const struct evidence *evidence)
{
    static const struct column columns[] = {
        {"Serial", 17, false},  {"Attempt", 9, true}, {"Tested", 15.5, false},
        {"Verdict", 11, false}, {"Counts", 8, false}, {"Why", 40, false},
    };
    if (evidence->trials.count == 0)
        return;
    document_heading(document, "Retests, voids and waivers");
    struct block *table = NULL;
    for (size_t i = 0; i < evidence->trials.count; i++) {
        if (!is_exception(&evidence->trials.items[i]))
            continue;
        if (!table)
            table = document_table(document, "Exceptions", columns, COUNT_OF(columns));
        add_exception(table, &evidence->trials.items[i]);
    }
    if (!table)
        document_note(document, TONE_PLAIN, "No unit was retested, voided or waived.");
    for (size_t i = 0; i < evidence->waived_checks.count; i++) {
        const struct mention *check = &evidence->waived_checks.items[i];
        document_note(document, TONE_WARN, "%s was not checked in %s, by a waiver of the jig: %s",
                      check->role, counted(check->attempts, "attempt").text, check->name);
    }
}

/* One line for each role, in the order in which the roles first come. */
static void add_role(struct block *facts, const struct evidence *evidence, size_t first)
{
    const struct mentions *means = &evidence->means;
    const char *role = means->items[first].role;
    for (size_t i = 0; i < first; i++)
        if (text_equal(means->items[i].role, role))
            return;
    struct bytes names = {0};
    for (size_t i = first; i < means->count; i++) {
        const struct mention *mention = &means->items[i];
        if (!text_equal(mention->role, role))
            continue;
        bytes_printf(&names, "%s%s", names.size ? "; " : "", mention->name);
        if (mention->attempts != evidence->trials.count)
            bytes_printf(&names, " (%s)", counted(mention->attempts, "attempt").text);
    }
    block_fact(facts, sentence(role).text, "%s", names.data);
    bytes_free(&names);
}

void section_means(struct document *document, const struct evidence *evidence)
{
    const struct lot *lot = evidence->lot;
    document_heading(document, "Instruments, calibration and operators");
    struct block *facts = document_facts(document, 2);
    for (size_t i = 0; i < evidence->means.count; i++)
        add_role(facts, evidence, i);
    block_fact(facts, "Limits' digest", "%.16s", lot->limits_digest);
    /* Imported units were drawn before the lot was known here. */
    if (lot->draw.count && evidence->imported == 0)
        block_fact(facts, "Random draw", "seed %016" PRIx64, lot->draw_seed);
}
