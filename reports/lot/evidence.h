/* What a lot's records say, boiled down in one pass to what its report needs. */
#pragma once

#include "db/lots/lots.h"

/* A reason why a unit failed. */
struct defect {
    char item[ITEM_SIZE]; /* "" where an imported row names none */
    enum defect_class class;
    char *text;
    char *source; /* "" where it is not known */
};

struct reading {
    size_t quantity; /* in the evidence's list */
    double value;
    bool failed;
};

struct trial {
    char *serial;
    char *operator_name;
    char *reason;
    char *picture_path; /* "" for none; kept for failures alone */
    char tested_at[TIMESTAMP_SIZE];
    enum verdict verdict;
    enum defect_class class;
    int number;
    bool counts;
    bool imported;
    const struct drawn_unit *unit; /* or NULL */
    struct remark *voided;         /* or NULL */
    struct remark *waived;
    struct {
        LIST_OF(struct defect);
    } defects; /* worst first; at least one for a failure */
    struct {
        LIST_OF(struct reading);
    } readings;
};

/* One measurement under one pair of limits, with the values of the attempts that count. */
struct quantity {
    struct measurement first; /* its `source` is the maximum's, and its `min_source` never "" */
    LIST_OF(double);
};

/* The failed units that count, under one item of the datasheet. */
struct item_tally {
    const struct defect *example; /* of the worst class */
    size_t by_class[CLASS_COUNT];
    LIST_OF(const struct trial *);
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
    struct {
        LIST_OF(struct item_tally);
    } items;                  /* most units first */
    struct findings findings; /* with a place, of the attempts that count */
    struct mentions means;
    struct mentions waived_checks;
    size_t judged; /* units, by the attempts that count */
    size_t failed;
    size_t imported;
    size_t failed_by_house_alone;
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
