#include "reports/suppliers/grade.h"

#include <math.h>

#include "reports/stats/proportion.h"

#define ACCEPTANCE_POINTS 60
#define QUALITY_POINTS 40
#define POINTLESS_DPPM 100000
#define SETTLED_FROM_LOTS 5
#define TREND_FEWEST_LOTS 4
#define TREND_MOST_LOTS 10

const char *const trend_names[TREND_COUNT] = {"", "steady", "improving", "worsening"};

struct grade grade_of(int64_t lots_accepted, int64_t lots_rejected, double dppm)
{
    int64_t decided = lots_accepted + lots_rejected;
    if (decided == 0 || isnan(dppm))
        return (struct grade){.score = NAN};
    double score = ACCEPTANCE_POINTS * (double)lots_accepted / (double)decided +
                   QUALITY_POINTS * fmax(0, 1 - dppm / POINTLESS_DPPM);
    score = round(score * 10) / 10; /* the letter goes by the score as it is shown */
    const char *letter = score >= 90 ? "A" : score >= 80 ? "B" : score >= 65 ? "C" : "D";
    return (struct grade){score, {*letter}, decided < SETTLED_FROM_LOTS};
}

bool grade_is_settled(const struct grade *grade)
{
    return !isnan(grade->score) && !grade->provisional;
}

enum trend trend_of(const struct sample *samples, size_t count)
{
    if (count < TREND_FEWEST_LOTS)
        return TREND_UNKNOWN;
    size_t span = count < TREND_MOST_LOTS ? count : TREND_MOST_LOTS;
    struct sample newer = {0}, all = {0};
    for (size_t back = 1; back <= span; back++) {
        all.units += samples[count - back].units;
        all.defectives += samples[count - back].defectives;
        if (back == span / 2)
            newer = all;
    }
    /* With no change, the newer lots' share of the defectives is their share of the units. */
    struct proportion share = proportion_of(newer.defectives, all.defectives, USUAL_CONFIDENCE);
    double fair = share_of((double)newer.units, (double)all.units);
    return share.low > fair ? TREND_WORSENING : share.high < fair ? TREND_IMPROVING : TREND_STEADY;
}
