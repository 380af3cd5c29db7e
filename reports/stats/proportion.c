#include "reports/stats/proportion.h"

#include <math.h>

#include "reports/stats/distributions.h"

double share_of(double part, double whole)
{
    return whole > 0 ? part / whole : NAN;
}

struct proportion proportion_of(int64_t events, int64_t trials, double confidence)
{
    if (trials <= 0 || events < 0 || events > trials)
        return (struct proportion){NAN, NAN, NAN};
    double tail = (1 - confidence) / 2;
    double with = (double)events, without = (double)(trials - events);
    return (struct proportion){
        .value = with / (double)trials,
        .low = events == 0 ? 0 : beta_quantile(tail, with, without + 1),
        .high = events == trials ? 1 : beta_quantile(1 - tail, with + 1, without),
    };
}
