/*
 * Studies, as entries of the journal: one that opens each with its plan, then its events. They
 * stand under the study's uid where a lot's entries have the lot's, and no table is derived from
 * them. What they amount to is for reports/qualify/ to say.
 */
#pragma once

#include "db/records.h"

enum qualification {
    QUALIFY_FIRST_ARTICLE,
    QUALIFY_RELIABILITY,
    QUALIFY_SOAK,
    QUALIFY_GAUGE,
    QUALIFY_ATTRIBUTE,
    QUALIFY_SHIFT_CHECK,
    QUALIFY_COUNT,
};

extern const char *const qualification_names[QUALIFY_COUNT]; /* "first-article" */

/* A unit's test for a study. */
struct study_run {
    struct record *record;
    const json_t *slot; /* which of the study's runs it was meant for: {"serial", ...} */
    int64_t seq;
    struct remark voided; /* then it fills no slot */
};

struct study {
    enum qualification kind;
    char uid[UID_SIZE];
    char station[UID_SIZE];
    int64_t seq;
    char name[NAME_SIZE];
    char opened_at[TIMESTAMP_SIZE];
    struct module *module; /* as it stood then */
    json_t *plan;          /* "id", "module", "by", "serials", and what its kind needs */
    json_t *events;        /* oldest first, each with "event" and "at" */
    bool settled;          /* whether a jig has been used, and so whether it... */
    bool is_virtual;       /* ...is virtual */
    struct {
        LIST_OF(struct study_run);
    } runs;
};

/* Takes over `plan`, whose "id" must be new among this station's studies of the kind. */
MUST_CHECK struct study *study_open(struct db *db, enum qualification kind, json_t *plan,
                                    const struct module *module, struct error *err);

/* By name or uid. This station's study of that name comes before another station's. */
MUST_CHECK struct study *study_load(struct db *db, enum qualification kind, const char *name,
                                    struct error *err);
void study_free(struct study *study);

/*
 * Their plans, each with "uid", "station" and "seq" added: this station's first, and newest first.
 * With `like`, only those that have each of its members. At most `limit`, unless that is 0.
 */
MUST_CHECK json_t *studies_list(struct db *db, enum qualification kind, const json_t *like,
                                size_t limit, struct error *err);

/* Takes over `details`. Refuses another station's study. */
MUST_CHECK bool study_add_event(struct db *db, const struct study *study, const char *event,
                                json_t *details, struct error *err);

/* The latest event of that name, or NULL. */
const json_t *study_last_event(const struct study *study, const char *event);

/* Refuses a jig of the other nature, and another station's study. */
MUST_CHECK bool study_admit(const struct db *db, const struct study *study, bool is_virtual,
                            struct error *err);

/* The context of a record that is to fill the slot. The caller releases it. */
json_t *study_context(const struct study *study, const json_t *slot);

/* As records_store; one with a study's context joins that study in the same transaction. */
MUST_CHECK bool study_store_record(struct db *db, struct record *record,
                                   const struct module *module, struct error *err);
