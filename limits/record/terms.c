#include "limits/record/terms.h"

#include <string.h>

#include "base/text/text.h"
#include "limits/judge/judge.h"

/* Datasheets give their optical figures at 25 °C, and most say no more about the room. */
#define USUAL_ROOM_MIN_C 20
#define USUAL_ROOM_MAX_C 30
#define OFF_ROOM_SOURCE "house: the room was outside the conditions for inspection"

json_t *agreed_limit_to_json(const struct agreed_limit *agreement)
{
    json_t *json = json_object();
    json_put_text(json, "limit", agreement->limit);
    json_put_text(json, "description", agreement->description);
    json_put_text(json, "digest", agreement->digest);
    json_put_text(json, "by", agreement->by);
    json_put_text(json, "date", agreement->date);
    json_put_text(json, "reference", agreement->reference);
    return json;
}

static void warn_if_outside(char *warning, const struct spec *range, double value)
{
    if (!range || !(value < range->min || value > range->max))
        return;
    char bounds[96];
    limits_describe(range->min, range->max, range->unit, bounds, sizeof bounds);
    text_append(warning, ROOM_WARNING_SIZE, "%s%g %s, where inspection needs %s",
                *warning ? ", and at " : "the room is at ", value, range->unit, bounds);
}

void room_warn(const struct module *module, double temperature_c, double humidity_pct,
               char warning[ROOM_WARNING_SIZE])
{
    static const struct spec usual = {
        .min = USUAL_ROOM_MIN_C, .max = USUAL_ROOM_MAX_C, .unit = "°C"};
    const struct spec *temperature = module_spec(module, "room_c");
    *warning = '\0';
    warn_if_outside(warning, temperature ? temperature : &usual, temperature_c);
    warn_if_outside(warning, module_spec(module, "room_pct"), humidity_pct);
    if (*warning)
        text_append(warning, ROOM_WARNING_SIZE,
                    ", so no response time or contrast voltage counts against the supplier");
}

static void cite_if_house(char source[SOURCE_SIZE], const struct agreed_limit *agreement)
{
    if (source_is_house(source))
        text_format(source, SOURCE_SIZE, "%s: on %s, in %s", basis_names[BASIS_AGREED],
                    agreement->date, agreement->reference);
}

/* Gives whether the record was judged by the limit. */
static bool apply_agreement(const struct agreed_limit *agreement, const struct module *module,
                            struct record *record)
{
    bool applied = false;
    for (size_t i = 0; i < record->measurements.count; i++) {
        struct measurement *m = &record->measurements.items[i];
        if (!text_equal(m->name, agreement->limit))
            continue;
        /* Any other source is the datasheet's wider bound, or a doubt about the reading. */
        char *cited = text_equal(m->source, m->max_source)   ? m->max_source
                      : text_equal(m->source, m->min_source) ? m->min_source
                                                             : NULL;
        cite_if_house(m->min_source, agreement);
        cite_if_house(m->max_source, agreement);
        if (cited)
            measurement_cite(m, cited);
        applied = true;
    }
    for (size_t i = 0; i < record->findings.count; i++) {
        struct finding *f = &record->findings.items[i];
        if (!text_equal(*f->premise ? f->premise : f->item, agreement->limit))
            continue;
        cite_if_house(f->source, agreement);
        f->binds = judge_finding_binds(module, f);
        applied = true;
    }
    return applied;
}

/* Liquid crystal is slower in the cold, and its best voltage moves with the temperature. */
static void excuse_room(const struct module *module, struct record *record)
{
    for (size_t i = 0; i < record->measurements.count; i++) {
        struct measurement *m = &record->measurements.items[i];
        const struct spec *spec = module_spec(module, m->name);
        if (spec && m->verdict == VERDICT_FAIL &&
            (spec_is_for(spec, CHECK_RESPONSE) || spec_is_for(spec, CHECK_CONTRAST_VOLTAGE)))
            measurement_cite(m, OFF_ROOM_SOURCE);
    }
}

/* The row's own class and words stand, and readings beside them can make it no worse. */
static void weigh_imported(struct record *record)
{
    enum defect_class worst = CLASS_NONE;
    for (size_t i = 0; i < record->measurements.count; i++)
        if (record->measurements.items[i].binds && record->measurements.items[i].class > worst)
            worst = record->measurements.items[i].class;
    for (size_t i = 0; i < record->findings.count; i++)
        if (record->findings.items[i].binds && record->findings.items[i].class > worst)
            worst = record->findings.items[i].class;
    record->supplier_class = worst < record->class ? worst : record->class;
}

void terms_apply(const struct terms *terms, const struct module *module, struct record *record)
{
    for (size_t i = 0; i < terms->agreements.count; i++) {
        const struct agreed_limit *agreement = &terms->agreements.items[i];
        bool is_earlier =
            record->imported && strncmp(record->tested_at, agreement->date, DATE_SIZE - 1) < 0;
        if (is_earlier || !apply_agreement(agreement, module, record) || !record->context)
            continue;
        if (!json_object_get(record->context, "agreements"))
            json_put(record->context, "agreements", json_array());
        json_array_append_new(json_object_get(record->context, "agreements"),
                              agreed_limit_to_json(agreement));
    }
    if (terms->room_is_off)
        excuse_room(module, record);
    if (record->imported)
        weigh_imported(record);
    else if (record->verdict == VERDICT_FAIL && (terms->agreements.count || terms->room_is_off))
        record_name_failure(record);
}
