#include "reports/lot/wording.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "base/text/text.h"

struct phrase counted(size_t count, const char *noun)
{
    struct phrase phrase;
    TEXT_FORMAT(phrase.text, "%zu %s%s", count, noun, count == 1 ? "" : "s");
    return phrase;
}

struct phrase sentence(const char *text)
{
    struct phrase phrase;
    TEXT_COPY(phrase.text, text);
    phrase.text[0] = (char)toupper((unsigned char)phrase.text[0]);
    return phrase;
}

struct phrase minute_of(const char *timestamp)
{
    struct phrase phrase;
    TEXT_FORMAT(phrase.text, "%.16s", timestamp);
    char *between = strchr(phrase.text, 'T');
    if (between)
        *between = ' ';
    return phrase;
}

struct phrase source_phrase(const char *source)
{
    static const char *const starts[BASIS_COUNT] = {"HOUSE LIMIT:", "agreed", "datasheet"};
    struct phrase phrase;
    const char *colon = strchr(source, ':');
    if (colon)
        TEXT_FORMAT(phrase.text, "%s%s", starts[basis_of(source)], colon + 1);
    else
        TEXT_COPY(phrase.text, source);
    return phrase;
}

struct phrase item_phrase(const struct module *module, const char *item)
{
    struct phrase phrase = {"No item given"};
    const struct inspection_line *line = module_line(module, item);
    if (line)
        TEXT_FORMAT(phrase.text, "%s %s", line->item, sentence(line->title).text);
    else if (*item)
        TEXT_COPY(phrase.text, item);
    return phrase;
}

struct phrase criterion_phrase(const struct module *module, const char *item)
{
    const struct inspection_line *line = module_line(module, item);
    return sentence(line ? line->criterion : "");
}

/* "MIL-STD-105E, single sampling, level II" */
static struct phrase scheme_phrase(const struct lot *lot)
{
    struct phrase phrase;
    if (lot->details.scheme == SCHEME_STANDARD)
        TEXT_FORMAT(phrase.text, "MIL-STD-105E, single, level %s", level_names[lot->details.level]);
    else
        TEXT_COPY(phrase.text, lot->details.scheme == SCHEME_EVERY_UNIT
                                   ? "Every unit inspected"
                                   : "Zero acceptance (c = 0)");
    return phrase;
}

struct phrase rejection_phrase(const struct lot *lot, bool for_supplier)
{
    struct phrase phrase = {""};
    for (int i = 0; i < LOT_CLASS_COUNT; i++) {
        const struct class_tally *tally = &lot->classes[i];
        bool by_supplier = for_supplier || tally->outcome != OUTCOME_REJECTED;
        if (tally->used &&
            (by_supplier ? tally->supplier_outcome : tally->outcome) == OUTCOME_REJECTED)
            TEXT_APPEND(phrase.text,
                        "%s%s: %" PRId64 " defective of %" PRId64 " inspected; the plan for AQL %g "
                        "rejects at %" PRId64 ".",
                        *phrase.text ? "\n" : "", sentence(lot_class_names[i]).text,
                        by_supplier ? tally->supplier_defectives : tally->defectives,
                        tally->inspected, tally->aql, tally->plan.re);
    }
    return phrase;
}

struct phrase beyond_sample(const struct lot *lot, const struct trial *trial)
{
    struct phrase phrase = {""};
    enum lot_class class = trial->class == CLASS_MAJOR ? LOT_MAJOR : LOT_MINOR;
    if (trial->unit && lot->classes[class].used && trial->unit->place > lot->classes[class].plan.n)
        TEXT_FORMAT(phrase.text, "beyond the %s sample of %" PRId64 ", so not in that count",
                    lot_class_names[class], lot->classes[class].plan.n);
    return phrase;
}

struct phrase remark_phrase(const struct remark *remark)
{
    struct phrase phrase;
    TEXT_FORMAT(phrase.text, "%s, %s%s%s", remark->by, minute_of(remark->at).text,
                *remark->reason ? ": " : "", remark->reason);
    return phrase;
}

const char *disposition_phrase(enum disposition disposition)
{
    static const char *const phrases[DISPOSITION_COUNT] = {
        "not yet decided", "return to the supplier", "sort", "use as is"};
    return phrases[disposition];
}

enum tone tone_of_class(enum defect_class class)
{
    return class == CLASS_MAJOR ? TONE_BAD : class == CLASS_MINOR ? TONE_WARN : TONE_PLAIN;
}

void add_lot_facts(struct block *facts, const struct evidence *evidence)
{
    const struct lot_details *details = &evidence->lot->details;
    block_fact(facts, "Supplier", "%s", details->supplier);
    block_fact(facts, "Module", "%s", evidence->lot->module);
    block_fact(facts, "Lot", "%s", details->name);
    block_fact(facts, "Lot size", "%s", counted((size_t)details->size, "unit").text);
    block_fact(facts, "Order number", "%s", details->order_number);
    block_fact(facts, "Date code", "%s", details->date_code);
    block_fact(facts, "Received", "%s", details->received);
    block_fact(facts, "Sampling", "%s", scheme_phrase(evidence->lot).text);
}
