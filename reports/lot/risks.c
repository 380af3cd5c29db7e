#include <inttypes.h>
#include <math.h>

#include "base/text/text.h"
#include "limits/sampling/risk.h"
#include "reports/charts/charts.h"
#include "reports/lot/sections.h"
#include "reports/lot/wording.h"

#define CURVE_POINTS 81
#define CURVE_ENDS_AT_ACCEPTANCE 0.02

static struct sampling sampling_of(const struct lot *lot, const struct class_tally *tally)
{
    return (struct sampling){lot->details.scheme, lot->details.level, tally->severity,
                             lot->details.size, tally->aql};
}

/* A class that takes every unit runs no risk of sampling. */
static bool is_sampled(const struct lot *lot, int class)
{
    return lot->classes[class].used && lot->classes[class].plan.n < lot->details.size;
}

static double worst_quality_shown(const struct lot *lot)
{
    double worst = NAN;
    for (int i = 0; i < LOT_CLASS_COUNT; i++) {
        struct sampling sampling = sampling_of(lot, &lot->classes[i]);
        if (is_sampled(lot, i))
            worst = fmax(worst, sampling_quality_at(&sampling, &lot->classes[i].plan,
                                                    CURVE_ENDS_AT_ACCEPTANCE));
    }
    return worst;
}

/* Then one curve would hide the other. */
static bool total_is_like_minor(const struct lot *lot)
{
    const struct class_tally *minor = &lot->classes[LOT_MINOR], *total = &lot->classes[LOT_TOTAL];
    return minor->used && total->used && minor->plan.n == total->plan.n &&
           minor->plan.re == total->plan.re;
}

static void add_curves(struct document *document, const struct lot *lot, double worst)
{
    struct xy points[LOT_CLASS_COUNT][CURVE_POINTS];
    char labels[LOT_CLASS_COUNT][64];
    struct curve curves[LOT_CLASS_COUNT] = {0};
    for (int i = 0; i < LOT_CLASS_COUNT; i++) {
        if (!is_sampled(lot, i))
            continue;
        const struct plan *plan = &lot->classes[i].plan;
        if (i == LOT_TOTAL && total_is_like_minor(lot))
            continue;
        struct sampling sampling = sampling_of(lot, &lot->classes[i]);
        for (int step = 0; step < CURVE_POINTS; step++) {
            double quality = worst * step / (CURVE_POINTS - 1);
            points[i][step] =
                (struct xy){100 * quality, 100 * sampling_oc(&sampling, plan, quality).acceptance};
        }
        TEXT_FORMAT(labels[i], "%s%s: n %" PRId64 ", Re %" PRId64, lot_class_names[i],
                    i == LOT_MINOR && total_is_like_minor(lot) ? " and total" : "", plan->n,
                    plan->re);
        curves[i] = (struct curve){labels[i], points[i], CURVE_POINTS};
    }
    struct chart_frame frame = {"Operating characteristic", "Chance that a lot is accepted, %",
                                "defective units in the lot, %", .wide = true};
    document_chart(document, chart_curves(&frame, curves, LOT_CLASS_COUNT));
}

void section_risks(struct document *document, const struct evidence *evidence)
{
    static const struct column columns[] = {
        {"Class", 1, false},
        {"Chance of rejection at the AQL, %", 3, true},
        {"Accepted 1 time in 10 at % defective", 3.2, true},
        {"AOQL, %", 1.2, true},
    };
    const struct lot *lot = evidence->lot;
    double worst = worst_quality_shown(lot);
    if (isnan(worst))
        return;
    document_heading(document, "What the plan can tell");
    add_curves(document, lot, worst);
    struct block *table = document_table(document, "Risks", columns, COUNT_OF(columns));
    for (int i = 0; i < LOT_CLASS_COUNT; i++) {
        if (!is_sampled(lot, i))
            continue;
        struct sampling sampling = sampling_of(lot, &lot->classes[i]);
        struct plan_risks risks = sampling_risks(&sampling, &lot->classes[i].plan);
        block_cell(table, TONE_PLAIN, "%s", sentence(lot_class_names[i]).text);
        block_figure(table, TONE_PLAIN, 100 * risks.producer_risk, 1);
        block_figure(table, TONE_PLAIN, 100 * risks.limiting_quality, 1);
        block_figure(table, TONE_PLAIN, 100 * risks.aoql, 2);
    }
}
