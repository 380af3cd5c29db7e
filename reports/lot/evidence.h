/* What a lot's records say, boiled down in one pass to what its report needs. */
#pragma once

#include "db/lots/lots.h"

/* A reason why a unit failed. */
struct defect {
    char item[ITEM_SIZE]; /* "" where an imported row names none */
    enum defect_class class;
    char limit[LIMIT_NAME_SIZE]; /* a measurement's name, or a finding's kind; else "" */
    bool binds;
    bool is_unusable; /* the part does not work, so it binds under a house line too */
    char *text;
    char *requirement; /* a measurement's limits; "" where the item's criterion says it */
    char *source;      /* "" where it is not known */
};

struct trial_reading {
    size_t quantity; /* in the evidence's list */
    double value;
    bool failed;
};

struct trial {
    char *serial;
    char *operator_name;
    char *reason;
    char *picture_path; /* "" for none; kept for failures alone */
    char *first_try;    /* what a wipe or a reseat followed; or "" */
    char tested_at[TIMESTAMP_SIZE];
    enum verdict verdict;
    enum defect_class class;
    enum defect_class supplier_class;
    bool blame_unknown;
    int number;
    bool after_closing;
    bool counts;
    bool imported;
    const struct drawn_unit *unit; /* or NULL */
    struct remark *voided;         /* or NULL */
    struct remark *waived;
    struct {
        LIST_OF(struct defect);
    } defects; /* worst first; at least one for a failure */
    struct {
        LIST_OF(struct trial_reading);
    } readings;
};

/* One measurement under one pair of limits, with the values of the attempts that count. */
struct quantity {
    struct measurement first;
    LIST_OF(double);
};

/* The failed units that count, under one item of the datasheet or one limit of it. */
struct item_tally {
    const struct defect *example; /* of the worst class */
    size_t by_class[CLASS_COUNT];
    LIST_OF(const struct trial *);
};

struct item_tallies {
    LIST_OF(struct item_tally); /* most units first */
};

/* An instrument, a person or a waived check, and how many attempts it had a part in. */
struct mention {
    char role[64];
    char name[384];
    size_t attempts;
};

struct mentions {
    LIST_OF(struct mention);
};

struct evidence {
    struct db *db; /* for the pictures */
    struct lot *lot;
    struct module *module;
    struct {
        LIST_OF(struct trial);
    } trials; /* every attempt, oldest first */
    struct {
        LIST_OF(struct quantity);
    } quantities;
    struct item_tallies items;
    struct item_tallies breaches; /* by limit, of the failures that bind the supplier */
    struct findings findings;     /* with a place, of the attempts that count */
    struct mentions means;
    struct mentions waived_checks;
    struct mentions agreements;
    size_t judged; /* units, by the attempts that count */
    size_t failed;
    size_t imported;
    size_t failed_without_blame; /* of those, the units with no failure that binds */
    bool limits_changed; /* some record was judged by other tables than the lot was opened with */
};

/* Call evidence_clear whatever the result. */
MUST_CHECK bool evidence_gather(struct evidence *evidence, struct db *db, const char *name,
                                struct error *err);
void evidence_clear(struct evidence *evidence);

static inline bool trial_is_defective(const struct trial *trial)
{
    return trial->counts && trial->verdict == VERDICT_FAIL;
}
