/* A measurement from lot to lot, worked out from each lot's sums and never from its units. */
#pragma once

#include "reports/dashboard/scope.h"
#include "reports/dashboard/signals.h"

/* Some readings, of one lot or of several. */
struct moments {
    int64_t lots;
    int64_t n;
    int64_t failed;
    double mean;
    double squares;        /* of the distances from the mean */
    double squares_within; /* from each lot's own mean */
    double lowest;
    double highest;
    double min; /* the newest lot's limits; NaN for none */
    double max;
};

/* A lot, or the lots of a date code. */
struct group {
    char label[NAME_SIZE];
    char lot_uid[UID_SIZE]; /* "" for a date code */
    char received[DATE_SIZE];
    struct moments moments;
};

struct track {
    char name[40];
    char unit[12];
    struct moments all;
    struct {
        LIST_OF(struct group);
    } groups;                     /* in order of first receipt */
    struct control_point *points; /* each group's mean; no limits with fewer than five groups */
    size_t baseline;              /* how many of the first groups set the centre */
    json_t *places;               /* of the groups, by date code */
};

struct tracks {
    LIST_OF(struct track);
};

/* Over the `newest` lots in scope. Call tracks_clear whatever the result. */
MUST_CHECK bool tracks_read(struct db *db, const struct scope *scope, int64_t newest,
                            struct tracks *tracks, struct error *err);
void tracks_clear(struct tracks *tracks);

/* Works out `points` and `baseline` from the groups, as tracks_read does. */
void track_set_limits(struct track *track);

/* Standard deviations: pooled within lots, and of all readings. NaN with too few. */
double moments_sigma_within(const struct moments *moments);
double moments_sigma_overall(const struct moments *moments);

/* The distance from the mean to the nearer limit, in units of three `sigma`; or NaN. */
double moments_capability(const struct moments *moments, double sigma);
