/* Judging records against one another, and again under other limits. None is altered. */
#pragma once

#include "limits/record/record.h"

/* The verdict of the instruments alone: without the operator's checklist, answered or not. */
enum verdict qualify_station_verdict(const struct record *record);

/* What an exposure did to a unit. Each verdict is pass, fail, or incomplete without evidence. */
struct ageing {
    enum verdict current;  /* every current is within its limits */
    enum verdict contrast; /* above half its first value */
    enum verdict defects;  /* there are no new ones */
    enum verdict verdict;  /* the worst of those */
    double contrast_share;
    char reason[512]; /* all that failed, or "" */
};

struct ageing qualify_compare(const struct module *module, const struct record *before,
                              const struct record *after);

struct rejudgement {
    bool known; /* if not, `reason` says why, and the verdict means nothing */
    enum verdict verdict;
    enum defect_class class;
    char reason[512];
};

/* What a record that passed or failed under `then` would have been under `now`. */
struct rejudgement qualify_rejudge(const struct record *record, const struct module *then,
                                   const struct module *now);

/* Whether any of the tables that judge findings differs. */
bool qualify_defect_tables_differ(const struct module *a, const struct module *b);

/* Whether the two would judge a reading differently. Either may be NULL. */
bool qualify_limits_differ(const struct spec *a, const struct spec *b);
