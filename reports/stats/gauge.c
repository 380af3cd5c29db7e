#include "reports/stats/gauge.h"

#include <math.h>

#include "reports/stats/distributions.h"
#include "reports/stats/proportion.h"

#define POOL_ABOVE_P 0.25
#define NDC_FACTOR 1.41
#define NDC_NEEDED 5
#define ACCEPTABLE_BELOW_PERCENT 10
#define MARGINAL_UP_TO_PERCENT 30
/* A sum of squares below this share of the total is the arithmetic's rounding. */
#define ROUNDING_SHARE 1e-20

const char *const anova_source_names[ANOVA_SOURCE_COUNT] = {"appraiser", "part", "interaction",
                                                            "error", "total"};

static double square(double value)
{
    return value * value;
}

/* From the first reading, so that a large offset costs no digits. */
static double reading(const struct crossed *study, size_t part, size_t appraiser, size_t trial)
{
    return crossed_at(study, part, appraiser, trial)->value - crossed_at(study, 0, 0, 0)->value;
}

static double cell_mean(const struct crossed *study, size_t part, size_t appraiser)
{
    double sum = 0;
    for (size_t trial = 0; trial < study->trials; trial++)
        sum += reading(study, part, appraiser, trial);
    return sum / (double)study->trials;
}

static void sum_squares(const struct crossed *study, struct anova_row *anova)
{
    size_t parts = study->parts.count, appraisers = study->appraisers.count;
    double *by_part = xcalloc(parts, sizeof(double));
    double *by_appraiser = xcalloc(appraisers, sizeof(double));
    double grand = 0;
    for (size_t p = 0; p < parts; p++) {
        for (size_t a = 0; a < appraisers; a++) {
            double cell = cell_mean(study, p, a);
            by_part[p] += cell / (double)appraisers;
            by_appraiser[a] += cell / (double)parts;
            grand += cell / (double)(parts * appraisers);
        }
    }
    for (size_t p = 0; p < parts; p++) {
        for (size_t a = 0; a < appraisers; a++) {
            double cell = cell_mean(study, p, a);
            for (size_t t = 0; t < study->trials; t++) {
                anova[ANOVA_APPRAISER].ss += square(by_appraiser[a] - grand);
                anova[ANOVA_PART].ss += square(by_part[p] - grand);
                anova[ANOVA_INTERACTION].ss += square(cell - by_part[p] - by_appraiser[a] + grand);
                anova[ANOVA_ERROR].ss += square(reading(study, p, a, t) - cell);
                anova[ANOVA_TOTAL].ss += square(reading(study, p, a, t) - grand);
            }
        }
    }
    free(by_part);
    free(by_appraiser);
}

static void test_effects(struct gauge *gauge)
{
    struct anova_row *anova = gauge->anova;
    double parts = (double)gauge->parts, appraisers = (double)gauge->appraisers;
    anova[ANOVA_APPRAISER].df = appraisers - 1;
    anova[ANOVA_PART].df = parts - 1;
    anova[ANOVA_INTERACTION].df = (parts - 1) * (appraisers - 1);
    anova[ANOVA_ERROR].df = parts * appraisers * ((double)gauge->trials - 1);
    anova[ANOVA_TOTAL].df = parts * appraisers * (double)gauge->trials - 1;
    for (int source = 0; source < ANOVA_SOURCE_COUNT; source++) {
        struct anova_row *row = &anova[source];
        if (row->ss < ROUNDING_SHARE * anova[ANOVA_TOTAL].ss)
            row->ss = 0;
        row->ms = source == ANOVA_TOTAL ? NAN : share_of(row->ss, row->df);
        row->f = row->p = NAN;
    }
    for (int source = 0; source < ANOVA_ERROR; source++) {
        anova[source].f = share_of(anova[source].ms, anova[ANOVA_ERROR].ms);
        anova[source].p = f_upper_tail(anova[source].f, anova[source].df, anova[ANOVA_ERROR].df);
    }
}

/* A negative estimate of a variance stands for zero. */
static double component(double ms, double ms_below, double readings)
{
    return isnan(ms) ? NAN : sqrt(fmax(0, ms - ms_below) / readings);
}

static void split_variance(struct gauge *gauge)
{
    const struct anova_row *anova = gauge->anova;
    const struct anova_row *error = &anova[ANOVA_ERROR], *both = &anova[ANOVA_INTERACTION];
    double trials = (double)gauge->trials;
    gauge->pooled = both->p > POOL_ABOVE_P;
    double repeat = gauge->pooled ? (error->ss + both->ss) / (error->df + both->df) : error->ms;
    double below = gauge->pooled || both->df == 0 ? repeat : both->ms;
    gauge->ev = sqrt(repeat);
    gauge->interaction = gauge->pooled ? 0 : component(both->ms, repeat, trials);
    gauge->av = component(anova[ANOVA_APPRAISER].ms, below, (double)gauge->parts * trials);
    gauge->pv = component(anova[ANOVA_PART].ms, below, (double)gauge->appraisers * trials);
    gauge->grr = gauge->appraisers == 1
                     ? gauge->ev
                     : sqrt(repeat + square(gauge->av) + square(gauge->interaction));
    gauge->tv = hypot(gauge->grr, gauge->pv);
}

static void rate(struct gauge *gauge, double tolerance)
{
    gauge->grr_percent_tv = gauge->grr_percent_tolerance = gauge->ndc_raw = gauge->ndc = NAN;
    if (!(gauge->grr > 0)) {
        gauge->reason = "repeated readings never differ, so the gauge's error is hidden below its "
                        "resolution: record more digits";
        return;
    }
    if (gauge->appraisers == 1)
        gauge->reason = "reproducibility needs two appraisers, so GRR is repeatability alone";
    gauge->grr_percent_tv = 100 * gauge->grr / gauge->tv;
    gauge->grr_percent_tolerance = share_of(100 * 6 * gauge->grr, tolerance);
    gauge->ndc_raw = NDC_FACTOR * gauge->pv / gauge->grr;
    gauge->ndc = fmax(1, floor(gauge->ndc_raw));

    bool by_tolerance = !isnan(gauge->grr_percent_tolerance);
    double percent = by_tolerance ? gauge->grr_percent_tolerance : gauge->grr_percent_tv;
    if (percent > MARGINAL_UP_TO_PERCENT || (!by_tolerance && gauge->ndc < NDC_NEEDED))
        gauge->rating = "unacceptable";
    else
        gauge->rating = percent < ACCEPTABLE_BELOW_PERCENT ? "acceptable" : "marginal";
}

bool gauge_study(const struct observations *observations, double tolerance, struct gauge *gauge,
                 struct error *err)
{
    struct crossed study;
    bool ok = crossed_arrange(&study, observations, err);
    if (ok && (study.parts.count < 2 || study.trials < 2))
        ok = error_set(err, ERROR_INPUT,
                       "a gauge study needs at least 2 parts and 2 trials of each, not %zu and %zu",
                       study.parts.count, study.trials);
    if (ok) {
        *gauge = (struct gauge){.parts = study.parts.count,
                                .appraisers = study.appraisers.count,
                                .trials = study.trials};
        sum_squares(&study, gauge->anova);
        ok = isfinite(gauge->anova[ANOVA_TOTAL].ss) ||
             error_set(err, ERROR_INPUT, "the readings are too large to work with");
    }
    crossed_clear(&study);
    if (!ok)
        return false;
    test_effects(gauge);
    split_variance(gauge);
    rate(gauge, tolerance);
    return true;
}

static json_t *anova_to_json(const struct anova_row *anova)
{
    json_t *json = json_object();
    for (int source = 0; source < ANOVA_SOURCE_COUNT; source++) {
        json_t *row = json_object();
        json_put_integer(row, "df", (int64_t)anova[source].df);
        json_put_figure(row, "ss", anova[source].ss);
        json_put_figure(row, "ms", anova[source].ms);
        json_put_figure(row, "f", anova[source].f);
        json_put_figure(row, "p", anova[source].p);
        json_put(json, anova_source_names[source], row);
    }
    return json;
}

json_t *gauge_to_json(const struct gauge *gauge)
{
    json_t *json = json_object();
    json_put_integer(json, "parts", (int64_t)gauge->parts);
    json_put_integer(json, "appraisers", (int64_t)gauge->appraisers);
    json_put_integer(json, "trials", (int64_t)gauge->trials);
    json_put_figure(json, "ev", gauge->ev);
    json_put_figure(json, "av", gauge->av);
    json_put_figure(json, "interaction", gauge->interaction);
    json_put_bool(json, "interaction_pooled", gauge->pooled);
    json_put_figure(json, "grr", gauge->grr);
    json_put_figure(json, "pv", gauge->pv);
    json_put_figure(json, "tv", gauge->tv);
    json_put_figure(json, "grr_percent_tv", gauge->grr_percent_tv);
    json_put_figure(json, "grr_percent_tolerance", gauge->grr_percent_tolerance);
    json_put(json, "ndc", isnan(gauge->ndc) ? json_null() : json_integer((json_int_t)gauge->ndc));
    json_put_figure(json, "ndc_raw", gauge->ndc_raw);
    json_put_text(json, "rating", gauge->rating);
    json_put_text(json, "reason", gauge->reason);
    json_put(json, "anova", anova_to_json(gauge->anova));
    return json;
}
