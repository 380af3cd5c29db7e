#include "limits/sampling/risk.h"

#include <math.h>

#define SEARCH_STEPS 80
#define NEGLIGIBLE 1e-18

static double log_factorial(double n)
{
    int sign;
    return lgamma_r(n + 1, &sign);
}

static double chance_of_count(const struct sampling *sampling, double n, double count, double p)
{
    if (sampling_counts_defects(sampling))
        return exp(count * log(n * p) - n * p - log_factorial(count));
    return exp(log_factorial(n) - log_factorial(count) - log_factorial(n - count) + count * log(p) +
               (n - count) * log1p(-p));
}

/* Sums the tail that lies away from the mean, where the terms fall off quickly. */
static double acceptance(const struct sampling *sampling, const struct plan *plan, double quality)
{
    bool binomial = !sampling_counts_defects(sampling);
    if (quality <= 0 || (binomial && plan->re > plan->n))
        return 1;
    if (binomial && quality >= 1)
        return 0;
    double n = (double)plan->n;
    bool below_mean = (double)plan->re <= n * quality + 1;
    double tail = 0;
    for (int64_t count = below_mean ? plan->re - 1 : plan->re;
         count >= 0 && (!binomial || count <= plan->n); count += below_mean ? -1 : 1) {
        double term = chance_of_count(sampling, n, (double)count, quality);
        tail += term;
        if (term <= tail * NEGLIGIBLE)
            break;
    }
    return below_mean ? fmin(tail, 1) : fmax(1 - tail, 0);
}

struct oc_point sampling_oc(const struct sampling *sampling, const struct plan *plan,
                            double quality)
{
    double accepted = acceptance(sampling, plan, quality);
    double unsampled = (double)(sampling->lot_size - plan->n);
    return (struct oc_point){
        .quality = quality,
        .acceptance = accepted,
        .outgoing_quality = quality * accepted * unsampled / (double)sampling->lot_size,
        .total_inspection = (double)plan->n + (1 - accepted) * unsampled,
    };
}

/* A quality so bad that no lot is accepted, if there is one. */
static double worst_quality(const struct sampling *sampling, const struct plan *plan)
{
    return sampling_counts_defects(sampling) ? (10.0 * (double)plan->re + 30) / (double)plan->n : 1;
}

double sampling_quality_at(const struct sampling *sampling, const struct plan *plan,
                           double probability)
{
    double good = 0;
    double bad = worst_quality(sampling, plan);
    if (acceptance(sampling, plan, bad) > probability)
        return NAN;
    for (int step = 0; step < SEARCH_STEPS; step++) {
        double middle = (good + bad) / 2;
        if (acceptance(sampling, plan, middle) > probability)
            good = middle;
        else
            bad = middle;
    }
    return (good + bad) / 2;
}

/* Outgoing quality has one peak, and beyond it may round to 0 at both probes. */
static double quality_at_peak(const struct sampling *sampling, const struct plan *plan)
{
    double low = 0;
    double high = worst_quality(sampling, plan);
    for (int step = 0; step < SEARCH_STEPS; step++) {
        double left = low + (high - low) / 3;
        double right = high - (high - low) / 3;
        if (left * acceptance(sampling, plan, left) < right * acceptance(sampling, plan, right))
            low = left;
        else
            high = right;
    }
    return (low + high) / 2;
}

struct plan_risks sampling_risks(const struct sampling *sampling, const struct plan *plan)
{
    double peak = quality_at_peak(sampling, plan);
    return (struct plan_risks){
        .producer_risk = 1 - acceptance(sampling, plan, sampling->aql / 100),
        .limiting_quality = sampling_quality_at(sampling, plan, CONSUMER_RISK),
        .aoql = sampling_oc(sampling, plan, peak).outgoing_quality,
        .aoql_at = peak,
    };
}
