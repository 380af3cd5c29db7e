/* Each sized defect by its band, and each band by its allowance. */
#include <math.h>

#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "limits/judge/judging.h"

struct extent {
    double length_mm;
    double width_mm;
};

static struct extent extent_of(const struct finding *finding)
{
    return (struct extent){fmax(finding->length_mm, finding->width_mm),
                           fmin(finding->length_mm, finding->width_mm)};
}

static const struct band *find_band(const struct defect_rules *rules, enum finding_kind kind,
                                    struct extent extent)
{
    for (size_t i = 0; i < rules->bands.count; i++) {
        const struct band *band = &rules->bands.items[i];
        if (band->kinds[kind] &&
            range_holds(band->size_mm, (extent.length_mm + extent.width_mm) / 2) &&
            range_holds(band->length_mm, extent.length_mm) &&
            range_holds(band->width_mm, extent.width_mm))
            return band;
    }
    return NULL;
}

/* NULL where no band admits it, which is a reject. */
static const struct band *place(const struct defect_rules *rules, enum finding_kind *kind,
                                struct extent extent)
{
    const struct band *band = find_band(rules, *kind, extent);
    if (!band || band->allowed != ALLOWED_AS_SPOT)
        return band;
    *kind = FINDING_SPOT;
    return find_band(rules, *kind, extent);
}

/* Bands with the same answer here treat a defect alike. */
static long outcome_of(const struct band *band)
{
    if (!band || band->allowed == 0)
        return -2;
    return band->allowed == ALLOWED_ANY ? -1 : (long)band->pool;
}

static bool is_marginal(const struct defect_rules *rules, const struct judged *judged)
{
    const struct finding *finding = judged->finding;
    struct extent extent = extent_of(finding);
    double length_error = finding->length_error_mm;
    double width_error = finding_is_line(finding) ? finding->width_error_mm : length_error;
    for (int corner = 0; corner < 4; corner++) {
        enum finding_kind kind = finding->kind;
        struct extent other = {
            fmax(extent.length_mm + (corner & 1 ? length_error : -length_error), 1e-6),
            fmax(extent.width_mm + (corner & 2 ? width_error : -width_error), 1e-6),
        };
        if (outcome_of(place(rules, &kind, other)) != outcome_of(judged->band))
            return true;
    }
    return false;
}

static const struct band *first_band(const struct defect_rules *rules, enum finding_kind kind)
{
    const struct band *band = rules->bands.items;
    while (!band->kinds[kind])
        band++;
    return band;
}

/* A scratch has a line of its own, which only points to the bands of another. */
static const struct inspection_line *line_for(const struct module *module,
                                              const struct judged *judged, const struct band *band)
{
    enum finding_kind kind = judged->finding->kind;
    const struct inspection_line *own = module_line_of_kind(module, kind);
    return own && own != first_band(module->rules, kind)->line ? own : band->line;
}

/* The greatest length that any band admits at this width; NaN if none admits the width. */
static double longest_allowed(const struct defect_rules *rules, enum finding_kind kind,
                              double width_mm)
{
    double longest = NAN;
    for (size_t i = 0; i < rules->bands.count; i++) {
        const struct band *band = &rules->bands.items[i];
        if (band->kinds[kind] && band->allowed != 0 && range_holds(band->width_mm, width_mm))
            longest = fmax(longest, band->length_mm.up_to);
    }
    return longest;
}

static void describe_excess(const struct defect_rules *rules, const struct judged *judged,
                            size_t in_pool, char *out, size_t size)
{
    const struct band *band = judged->band;
    double longest = longest_allowed(rules, judged->as, extent_of(judged->finding).width_mm);
    if (band && band->allowed > 0)
        text_format(out, size, "one of %zu of that size, limit %d", in_pool, band->allowed);
    else if (band && !isnan(band->size_mm.over))
        text_format(out, size, "limit %.2f mm", band->size_mm.over);
    else if (band && !isnan(band->width_mm.over))
        text_format(out, size, "limit %.2f mm wide", band->width_mm.over);
    else if (!band && !isnan(longest))
        text_format(out, size, "limit %.1f mm long at that width", longest);
    else
        text_copy(out, size, "a size of which none is allowed");
}

static void judge_one(const struct module *module, const struct judged *judged, size_t in_pool)
{
    struct finding *finding = judged->finding;
    const struct band *band = judged->band;
    const struct band *cited = band ? band : first_band(module->rules, finding->kind);
    const struct inspection_line *line = line_for(module, judged, cited);
    const char *as_spot = judged->as == finding->kind ? "" : ", judged as a spot";
    finding->marginal = is_marginal(module->rules, judged);
    if (band && (band->allowed == ALLOWED_ANY || in_pool <= (size_t)band->allowed)) {
        judging_file(finding, line, cited->source);
        if (band->allowed == ALLOWED_ANY)
            TEXT_APPEND(finding->reason, "%s, too small to count", as_spot);
        else
            TEXT_APPEND(finding->reason, "%s, %zu of %d allowed", as_spot, in_pool, band->allowed);
        return;
    }
    char excess[96];
    describe_excess(module->rules, judged, in_pool, excess, sizeof excess);
    judging_reject(finding, line, cited->source, "%s, %s", as_spot, excess);
}

void judge_by_bands(struct judging *judging)
{
    const struct defect_rules *rules = judging->module->rules;
    size_t *in_pool = xcalloc(rules->bands.count, sizeof *in_pool);
    for (size_t i = 0; i < judging->count; i++) {
        struct judged *judged = &judging->items[i];
        judged->band = place(rules, &judged->as, extent_of(judged->finding));
        if (judged->band)
            in_pool[judged->band->pool]++;
    }
    for (size_t i = 0; i < judging->count; i++) {
        const struct judged *judged = &judging->items[i];
        if (rules_have_bands(rules, judged->finding->kind))
            judge_one(judging->module, judged, judged->band ? in_pool[judged->band->pool] : 0);
    }
    free(in_pool);
}

double judge_negligible_mm(const struct module *module, enum finding_kind kind)
{
    for (size_t i = 0; i < module->rules->bands.count; i++) {
        const struct band *band = &module->rules->bands.items[i];
        double up_to = fmin(band->size_mm.up_to, band->width_mm.up_to);
        if (band->kinds[kind] && band->allowed == ALLOWED_ANY && !(band->size_mm.over > 0) &&
            !(band->width_mm.over > 0) && !isnan(up_to))
            return up_to;
    }
    return 0;
}
