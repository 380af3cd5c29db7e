#include "reports/qualify/house_limits.h"

#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "reports/qualify/layout.h"
#include "reports/stats/series.h"

#define FEWEST_UNITS 30
#define FEWEST_LOTS 3
/* At which the units so far have a Ppk of 1.33. */
#define SIGMAS 4
#define DIGITS 3

struct pool {
    LIST_OF(double);
    json_t *lots; /* a set of uids */
};

struct pools {
    const struct module *module;
    struct pool *of_spec;
};

static bool is_candidate(const struct spec *spec)
{
    return spec->per_unit && !isnan(spec->typ) &&
           (!spec_is_bounded(spec) || source_is_house(spec->source) ||
            source_is_house(spec->min_source));
}

static void add_reading(const char *name, double value, const char *lot_uid, void *context)
{
    struct pools *pools = context;
    const struct spec *spec = module_spec(pools->module, name);
    if (!spec || !is_candidate(spec))
        return;
    struct pool *pool = &pools->of_spec[spec - pools->module->specs.items];
    *LIST_APPEND(pool) = value;
    if (*lot_uid)
        json_put(pool->lots, lot_uid, json_true());
}

/* To a step that suits the mean, away from it. */
static double round_outward(double bound, double mean)
{
    double step = pow(10, floor(log10(fmax(fabs(mean), fabs(bound - mean)))) - DIGITS + 1);
    char text[32];
    TEXT_FORMAT(text, "%.9g", (bound < mean ? floor(bound / step) : ceil(bound / step)) * step);
    return strtod(text, NULL);
}

/* A bound that is the datasheet's stays, and so does the open side of a one-sided limit. */
static void put_proposal(json_t *json, const struct spec *spec, struct summary summary)
{
    double min = spec->min, max = spec->max, reach = SIGMAS * summary.deviation;
    if (!spec_is_bounded(spec) || (!isnan(min) && source_is_house(spec->min_source)))
        min = round_outward(summary.mean - reach, summary.mean);
    if (!spec_is_bounded(spec) || (!isnan(max) && source_is_house(spec->source)))
        max = round_outward(summary.mean + reach, summary.mean);
    char words[96];
    limits_describe(min, max, spec->unit, words, sizeof words);
    json_put_figure(json, "proposed_min", min);
    json_put_figure(json, "proposed_max", max);
    json_put_text(json, "proposed", words);
    if (min < spec->min || max > spec->max)
        json_put_text(json, "note", "wider than the limits in force, which the units crowd");
}

static json_t *propose(const struct spec *spec, const struct pool *pool)
{
    struct summary summary = summary_of(pool->items, pool->count);
    char words[96];
    limits_describe(spec->min, spec->max, spec->unit, words, sizeof words);
    json_t *json = json_pack("{sssssssosnsnsnsn}", "name", spec->name, "label", spec->label, "unit",
                             spec->unit, "in_force", json_text(words), "proposed", "proposed_min",
                             "proposed_max", "note");
    json_put_figure(json, "typ", spec->typ);
    json_put_integer(json, "units", (int64_t)pool->count);
    json_put_integer(json, "lots", (int64_t)json_object_size(pool->lots));
    json_put_figure(json, "mean", summary.mean);
    json_put_figure(json, "sigma", summary.deviation);
    if (pool->count < FEWEST_UNITS) {
        TEXT_FORMAT(words, "it takes at least %d units", FEWEST_UNITS);
        json_put_text(json, "note", words);
    } else if (summary.lowest == summary.highest) {
        json_put_text(json, "note", "every unit read the same");
    } else {
        if (json_object_size(pool->lots) < FEWEST_LOTS)
            json_put_text(json, "note", "from too few lots to show how lots differ");
        put_proposal(json, spec, summary);
    }
    return json;
}

json_t *house_limits(struct db *db, const struct module *module, struct history_scope scope,
                     struct error *err)
{
    struct pools pools = {module, xcalloc(module->specs.count, sizeof(struct pool))};
    for (size_t i = 0; i < module->specs.count; i++)
        pools.of_spec[i].lots = json_object();
    bool ok = history_passed_readings(db, scope, add_reading, &pools, err);
    json_t *readings = json_array();
    for (size_t i = 0; i < module->specs.count; i++) {
        if (is_candidate(&module->specs.items[i]))
            json_array_append_new(readings, propose(&module->specs.items[i], &pools.of_spec[i]));
        free(pools.of_spec[i].items);
        json_decref(pools.of_spec[i].lots);
    }
    free(pools.of_spec);
    json_t *result = json_pack("{sssbsoso}", "module", module->id, "virtual", scope.is_virtual,
                               "since", json_text(scope.since), "readings", readings);
    if (ok)
        return result;
    json_decref(result);
    return NULL;
}

struct document *house_limits_report(const json_t *result)
{
    static const struct json_column columns[] = {
        {"Reading", "name", 2.8, LOOK_TEXT},      {"Typical", "typ", 1.3, LOOK_FIGURE},
        {"Units", "units", 1.1, LOOK_FIGURE},     {"Lots", "lots", 0.9, LOOK_FIGURE},
        {"Mean", "mean", 1.4, LOOK_FIGURE},       {"Sigma", "sigma", 1.8, LOOK_FIGURE},
        {"In force", "in_force", 2.7, LOOK_TEXT}, {"Proposed", "proposed", 2.7, LOOK_TEXT},
        {"Note", "note", 3.2, LOOK_TEXT},
    };
    struct document *document = document_new(
        &(struct document_setup){"Proposed house limits", json_get_text(result, "module"),
                                 json_is_true(json_object_get(result, "virtual"))});
    LAYOUT_TABLE(document, "Readings for which the datasheet gives a typical value",
                 json_object_get(result, "readings"), columns);
    document_note(
        document, TONE_MUTED,
        "Each proposal is the mean of the units that passed, ± %d standard deviations, "
        "rounded outward. It assumes a normal spread, and does not see units that the "
        "limits in force refused. Nothing is changed by it, and a supplier cannot be held "
        "to it. 'lcdqc rejudge' shows what it would have done.",
        SIGMAS);
    layout_signatures(document, "Proposed by", "Quality engineer");
    return document;
}
