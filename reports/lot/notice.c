#include "base/clock.h"
#include "base/text/text.h"
#include "reports/lot/sections.h"
#include "reports/lot/wording.h"

#define USUAL_REPLY_DAYS 14
#define MAX_REPLY_DAYS 3650
#define WARNING_DAYS 3
#define SERIALS_LISTED 24

static struct phrase day_of(int64_t unix_s)
{
    struct phrase phrase;
    timestamp_format(unix_s, phrase.text);
    phrase.text[DATE_SIZE - 1] = '\0';
    return phrase;
}

static void add_requirement(struct block *table, const struct module *module,
                            const struct defect *defect)
{
    struct phrase text = *defect->requirement ? sentence(defect->requirement)
                                              : criterion_phrase(module, defect->item);
    if (*defect->source)
        TEXT_APPEND(text.text, "%s(%s)", *text.text ? "\n" : "",
                    defect->is_unusable && source_is_house(defect->source)
                        ? "the part does not work"
                        : source_phrase(defect->source).text);
    block_cell(table, TONE_PLAIN, "%s", text.text);
}

static const char *why_uncounted(const struct lot *lot, const struct trial *trial)
{
    if (trial->after_closing)
        return " (tested after closing)";
    return *beyond_sample(lot, trial).text ? " (beyond the sample)" : "";
}

static void add_item(struct block *table, const struct lot *lot, const struct module *module,
                     const struct item_tally *tally)
{
    const struct defect *example = tally->example;
    bool both = tally->by_class[CLASS_MAJOR] && tally->by_class[CLASS_MINOR];
    block_cell(table, TONE_PLAIN, "%s", item_phrase(module, example->item).text);
    block_cell(table, tone_of_class(example->class), "%s",
               both ? "major, minor" : class_names[example->class]);
    add_requirement(table, module, example);
    block_cell(table, TONE_PLAIN, "%s", sentence(example->text).text);
    block_figure(table, TONE_PLAIN, (double)tally->count, 0);
    struct bytes serials = {0};
    for (size_t i = 0; i < tally->count && i < SERIALS_LISTED; i++)
        bytes_printf(&serials, "%s%s%s", i ? ", " : "", tally->items[i]->serial,
                     why_uncounted(lot, tally->items[i]));
    if (tally->count > SERIALS_LISTED)
        bytes_printf(&serials, " and %zu more in the report", tally->count - SERIALS_LISTED);
    block_cell(table, TONE_PLAIN, "%s", serials.data);
    bytes_free(&serials);
}

static void add_request(struct document *document, const struct module *module, int64_t days,
                        int64_t due_s)
{
    static const char *const roles[] = {"Issued by (buyer)", "Acknowledged by (supplier)"};
    const char *source = module_setting_source(module, "reply_days");
    document_heading(document, "What we ask of you");
    document_note(document, TONE_PLAIN,
                  "1. Analyse the non-conforming units. The inspection report gives the data for "
                  "each.\n"
                  "2. By %s, send us the root cause, what you have done to contain it, the "
                  "corrective action, and the first date code that will have it.\n"
                  "3. If the analysis cannot be finished by then, tell us by %s.",
                  day_of(due_s).text, day_of(due_s - WARNING_DAYS * S_PER_DAY).text);
    document_note(document, TONE_MUTED, "The time to reply is %s from this notice (%s).",
                  counted((size_t)days, "day").text,
                  *source && !source_is_house(source)
                      ? source_phrase(source).text
                      : "the buyer's term; the datasheet sets none");
    document_signatures(document, roles, COUNT_OF(roles));
}

void section_notice(struct document *document, const struct evidence *evidence, int64_t issued_s)
{
    static const struct column columns[] = {
        {"Item", 17, false},        {"Class", 7.5, false},
        {"Requirement", 26, false}, {"Found, for example", 24, false},
        {"Units", 6.5, true},       {"Serials", 19, false},
    };
    const struct module *module = evidence->module;
    int64_t days;
    if (!text_to_integer(module_setting(module, "reply_days"), &days) || days < WARNING_DAYS ||
        days > MAX_REPLY_DAYS)
        days = USUAL_REPLY_DAYS;
    int64_t due_s = issued_s + days * S_PER_DAY;
    char title[64];
    TEXT_FORMAT(title, "Lot rejected: reply by %s", day_of(due_s).text);

    document_part(document, "Non-conformance notice");
    document_banner(document, TONE_BAD, title, "%s", rejection_phrase(evidence->lot, true).text);
    struct block *facts = document_facts(document, 2);
    add_lot_facts(facts, evidence);
    block_fact(facts, "Notice dated", "%s", day_of(issued_s).text);
    block_fact(facts, "Disposition", "%s", disposition_phrase(evidence->lot->disposition));
    document_heading(document, "Non-conformances");
    struct block *table = document_table(document, "Notice", columns, COUNT_OF(columns));
    for (size_t i = 0; i < evidence->breaches.count; i++)
        add_item(table, evidence->lot, module, &evidence->breaches.items[i]);
    add_request(document, module, days, due_s);
}
