#include "db/lots/doubt.h"

#include <inttypes.h>
#include <string.h>

#include "base/text/text.h"

#define SERIALS_NAMED 3

enum cause {
    CAUSE_NONE,
    CAUSE_BEYOND_SAMPLE,
    CAUSE_ROW_ORDER,
    CAUSE_LATER_ROW,
    CAUSE_UNFINISHED,
    CAUSE_COUNT,
};

static const char *const cause_phrases[CAUSE_COUNT] = {
    [CAUSE_BEYOND_SAMPLE] = "failed beyond the largest sample",
    [CAUSE_ROW_ORDER] = "failed, and only the order of the rows leaves them out",
    [CAUSE_LATER_ROW] = "failed in a later row, which is a correction if you void the first",
    [CAUSE_UNFINISHED] =
        "failed without being fully inspected, which a void and a new test will mend",
};

/* Whether the times prove that the class's sample was full when the unit was tested. */
static bool is_after_sample(const struct lot *lot, enum lot_class class,
                            const struct drawn_unit *unit)
{
    for (size_t i = 0; i < lot->units.count; i++) {
        const struct drawn_unit *other = &lot->units.items[i];
        if (other->place && other->place <= lot->classes[class].plan.n &&
            (!*other->tested_at || strcmp(other->tested_at, unit->tested_at) >= 0))
            return false;
    }
    return true;
}

/* Why a unit that the class does not count as defective might be counted all the same. */
static enum cause cause_of(const struct lot *lot, enum lot_class class,
                           const struct drawn_unit *unit)
{
    if (unit->state != DRAWN_JUDGED)
        return CAUSE_NONE;
    bool is_in_sample = unit->place <= lot->classes[class].plan.n;
    if (!lot_class_counts(class, unit->class)) {
        if (unit->later_class > unit->class && lot_class_counts(class, unit->later_class))
            return CAUSE_LATER_ROW;
        return class == LOT_MAJOR && is_in_sample && unit->blame_unknown ? CAUSE_UNFINISHED
                                                                         : CAUSE_NONE;
    }
    if (unit->place > lot->sample_size)
        return CAUSE_BEYOND_SAMPLE;
    return !is_in_sample && unit->is_imported && !is_after_sample(lot, class, unit)
               ? CAUSE_ROW_ORDER
               : CAUSE_NONE;
}

/* Gives how many units there are, and adds a clause about them to `text`. */
static int64_t describe(const struct lot *lot, enum lot_class class, enum cause cause,
                        char text[DOUBT_SIZE])
{
    int64_t count = 0;
    for (size_t i = 0; i < lot->units.count; i++)
        if (cause_of(lot, class, &lot->units.items[i]) == cause && count++ < SERIALS_NAMED)
            text_append(text, DOUBT_SIZE, "%s%s",
                        count > 1 ? ", "
                        : *text   ? "; "
                                  : "",
                        lot->units.items[i].serial);
    if (count > SERIALS_NAMED)
        text_append(text, DOUBT_SIZE, " and %" PRId64 " more", count - SERIALS_NAMED);
    if (count)
        text_append(text, DOUBT_SIZE, " %s", cause_phrases[cause]);
    return count;
}

void lot_find_doubt(struct lot *lot)
{
    lot->doubt[0] = '\0';
    if (lot->decision != DECISION_OPEN)
        return;
    for (enum lot_class which = 0; which < LOT_CLASS_COUNT && !*lot->doubt; which++) {
        const struct class_tally *tally = &lot->classes[which];
        char units[DOUBT_SIZE] = "";
        int64_t at_worst = tally->defectives;
        for (enum cause cause = CAUSE_NONE + 1; tally->used && cause < CAUSE_COUNT; cause++)
            at_worst += describe(lot, which, cause, units);
        if (tally->used && at_worst >= tally->plan.re)
            TEXT_FORMAT(lot->doubt,
                        "the %s count is %" PRId64 ", but may be %" PRId64 ", and %" PRId64
                        " rejects the lot: %s",
                        lot_class_names[which], tally->defectives, at_worst, tally->plan.re, units);
    }
}
