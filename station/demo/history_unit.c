#include "station/demo/history_unit.h"

#include <string.h>

#include "base/text/text.h"

#define UNIT_SECONDS 14
#define SIGMAS_TO_LIMIT 5.6
#define SIGMA_WITHOUT_LIMITS 0.004 /* of the value */
#define LOT_SIGMAS 0.3             /* how far lots' means scatter, in their units' sigmas */
#define ONE_SIDED_ROOM 0.65        /* the share of the model's room to its limit that is left */
#define CLUSTER_SIGMA 0.07

struct spread {
    double mean;
    double sigma;
};

/* The virtual unit is better than any production: this stands nearer its limits, and scatters. */
static struct spread spread_of(const struct spec *spec, double model_value)
{
    if (!spec_is_bounded(spec))
        return (struct spread){model_value, model_value * SIGMA_WITHOUT_LIMITS};
    double limit = isnan(spec->min) ? spec->max : spec->min;
    double mean = isnan(spec->min) || isnan(spec->max)
                      ? limit + (model_value - limit) * ONE_SIDED_ROOM
                      : (model_value + (spec->min + spec->max) / 2) / 2;
    double room = fmin(mean - spec->min, spec->max - mean);
    return (struct spread){mean, fmin(room, mean) / SIGMAS_TO_LIMIT};
}

struct record *history_unit_new(const struct recipe *recipe, const char *serial,
                                struct random *random)
{
    struct record *record = record_new(recipe->module, serial);
    record->is_virtual = true;
    record->duration_s = UNIT_SECONDS;
    memcpy(record->checks, recipe->model->checks, sizeof record->checks);
    struct random of_lot = {recipe->lot_seed};
    for (size_t i = 0; i < recipe->model->measurements.count; i++) {
        const struct measurement *model = &recipe->model->measurements.items[i];
        const struct spec *spec = module_spec(recipe->module, model->name);
        if (!spec)
            continue;
        struct spread spread = spread_of(spec, model->value);
        if (text_equal(spec->name, recipe->drift))
            spread.mean += (recipe->drift_to - spread.mean) * recipe->drift_share;
        double lot_mean = random_normal(&of_lot, spread.mean, spread.sigma * LOT_SIGMAS);
        record_measure(record, spec, random_normal(random, lot_mean, spread.sigma), NAN);
    }
    return record;
}

static enum finding_kind draw_kind(const char *names, struct random *random)
{
    char list[256], *rest;
    TEXT_COPY(list, names);
    int chosen = -1;
    uint64_t seen = 0;
    for (char *name = strtok_r(list, " ", &rest); name; name = strtok_r(NULL, " ", &rest))
        if (random_below(random, ++seen) == 0)
            chosen = text_index(name, finding_kind_names, FINDING_KIND_COUNT);
    return chosen < 0 ? FINDING_SPOT : (enum finding_kind)chosen;
}

static double draw_place(double cluster, double extent_mm, struct random *random)
{
    double share = isnan(cluster) ? random_uniform(random, 0, 1)
                                  : random_normal(random, cluster, CLUSTER_SIGMA);
    return fmin(1, fabs(share)) * extent_mm;
}

void history_unit_spoil(struct record *record, const struct recipe *recipe, struct random *random)
{
    /* Each beyond what any of the modules allows. */
    static const struct xy least_mm[FINDING_KIND_COUNT] = {[FINDING_SPOT] = {0.61, 0.61},
                                                           [FINDING_BUBBLE] = {1.3, 1.3},
                                                           [FINDING_SCRATCH] = {4, 0.035}};
    if (random_uniform(random, 0, 1) >= recipe->defective_share)
        return;
    enum finding_kind kind = draw_kind(recipe->defects, random);
    struct finding *finding = findings_add(&record->findings, kind, "made up");
    struct xy active_mm = recipe->module->geometry.active_mm;
    struct xy cluster = kind == FINDING_BUBBLE ? recipe->cluster : (struct xy){NAN, NAN};
    double scale = random_uniform(random, 1, 1.4);
    finding->placed = true;
    finding->x_mm = draw_place(cluster.x, active_mm.x, random);
    finding->y_mm = draw_place(cluster.y, active_mm.y, random);
    finding->length_mm = least_mm[kind].x * scale;
    finding->width_mm = least_mm[kind].y * scale;
}
