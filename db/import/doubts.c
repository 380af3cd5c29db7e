#include "db/import/doubts.h"

#include <inttypes.h>
#include <string.h>

#include "base/text/text.h"
#include "db/lots/lots.h"
#include "db/query.h"
#include "limits/judge/house_limits.h"

static const char *const sentences[DOUBT_COUNT] = {
    [DOUBT_PASS] = "passes with a reading out of limits were kept as passes",
    [DOUBT_MINOR] = "minor fails with a major item or reading were kept as minor",
    [DOUBT_BLAME] = ("fails under an item with both house and datasheet limits may be blamed on "
                     "the wrong side; name the limit as the item, or add a supplier_class column"),
    [DOUBT_DIFFERS] =
        "rows that differ from a serial's stored verdict are retests, and do not count",
    [DOUBT_BACKDATED] = "rows dated before results that their lot already had count after those",
};

void doubts_clear(struct doubts *doubts)
{
    json_decref(doubts->stored_classes);
    doubts->stored_classes = NULL;
    doubts->stored_until[0] = '\0';
}

bool doubts_start_lot(struct doubts *doubts, struct db *db, const struct sheet_lot *lot,
                      struct error *err)
{
    doubts_clear(doubts);
    if (!lot->is_known)
        return true;
    struct lot *stored = lot_load(db, lot->name, err);
    if (!stored)
        return false;
    doubts->stored_classes = json_object();
    for (size_t i = 0; i < stored->units.count; i++) {
        const struct drawn_unit *unit = &stored->units.items[i];
        if (unit->state == DRAWN_JUDGED)
            json_put_integer(doubts->stored_classes, unit->serial, unit->class);
    }
    struct query *row = query_start(db, "lots/last_tested", SQL_VALUES(sql_text(stored->uid)));
    if (query_next(row))
        TEXT_COPY(doubts->stored_until, query_text(row, "last_tested_at"));
    bool ok = query_finish(row, err);
    lot_free(stored);
    return ok;
}

static enum defect_class worst_shown(const struct module *module, const struct record *record)
{
    const struct inspection_line *line = module_line(module, record->item);
    enum defect_class worst = line ? line->class : CLASS_NONE;
    for (size_t i = 0; i < record->measurements.count; i++)
        if (record->measurements.items[i].class > worst)
            worst = record->measurements.items[i].class;
    return worst;
}

/* The row names only a line, and a limit under that line would give the blame to the other side. */
static bool blame_is_a_guess(const struct module *module, const struct record *record,
                             struct row row)
{
    const struct finding *cause = record->findings.items;
    if (!record->findings.count || !*cause->item || *cause->premise ||
        *row_text(row, "supplier_class"))
        return false;
    for (size_t i = 0; i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        if (spec->per_unit && spec_is_bounded(spec) && text_equal(spec->item, cause->item) &&
            source_is_house(spec->source) == cause->binds)
            return true;
    }
    struct house_limits house = house_limits_of(module);
    bool has_house_rule = house_limits_find(&house, cause->item);
    free(house.items);
    return has_house_rule && basis_of(cause->source) == BASIS_DATASHEET;
}

void doubts_note_row(struct doubts *doubts, const struct module *module,
                     const struct record *record, const struct sheet_row *row)
{
    bool judged = record->verdict == VERDICT_PASS || record->verdict == VERDICT_FAIL;
    bool understated = judged && worst_shown(module, record) > record->class;
    const json_t *stored = json_object_get(doubts->stored_classes, record->serial);
    const bool raised[DOUBT_COUNT] = {
        [DOUBT_PASS] = understated && record->verdict == VERDICT_PASS,
        [DOUBT_MINOR] = understated && record->verdict == VERDICT_FAIL,
        [DOUBT_BLAME] = blame_is_a_guess(module, record, row->row),
        [DOUBT_DIFFERS] = judged && stored && json_integer_value(stored) != record->class,
        [DOUBT_BACKDATED] = row->has_time && strcmp(record->tested_at, doubts->stored_until) < 0,
    };
    for (int i = 0; i < DOUBT_COUNT; i++)
        if (raised[i] && !doubts->rows[i]++)
            doubts->first_line[i] = row_line(row->row);
}

void doubts_tell(const struct doubts *doubts, json_t *warnings)
{
    for (int i = 0; i < DOUBT_COUNT; i++)
        if (doubts->rows[i])
            json_array_append_new(warnings, json_sprintf("%s: %" PRId64 ", the first on line %zu",
                                                         sentences[i], doubts->rows[i],
                                                         doubts->first_line[i]));
}

/* A spreadsheet drops the zeros of 0042, and people type in either case. */
void doubts_tell_of_serials(const struct lot *lot, json_t *warnings)
{
    json_t *seen = json_object();
    for (size_t i = 0; i < lot->units.count; i++) {
        const char *serial = lot->units.items[i].serial;
        if (lot->units.items[i].state == DRAWN_VOIDED)
            continue;
        char plain[NAME_SIZE];
        TEXT_COPY(plain, serial + strspn(serial, "0"));
        text_lower(plain);
        const json_t *twin = json_object_get(seen, plain);
        if (twin) {
            json_array_append_new(
                warnings,
                json_sprintf("lot %s counts serials such as %s and %s as two units; if they are "
                             "one, void the second",
                             lot->details.name, lot->units.items[json_integer_value(twin)].serial,
                             serial));
            break;
        }
        json_put_integer(seen, plain, (int64_t)i);
    }
    json_decref(seen);
}
