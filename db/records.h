/* Storing and reading attempts at units. None is ever edited or deleted. */
#pragma once

#include "db/db.h"
#include "db/limit_sets.h"
#include "db/remark.h"

/* A stored record, with what has been said of it since. */
struct attempt {
    struct record *record; /* picture_path is "" once retention has removed the picture */
    char lot_uid[UID_SIZE];
    char supplier[NAME_SIZE]; /* its lot's, or "" */
    int number;               /* from 1, among the serial's attempts in its lot; more is a retest */
    bool counts;              /* the serial's first pass or fail that was not voided */
    struct remark voided;
    struct remark waived;
};

struct attempts {
    LIST_OF(struct attempt);
};

/* What is already known of a serial that is about to be tested: in its lot, or else in none. */
struct admission {
    int earlier_attempts;
    bool has_verdict;     /* one of them counts, so this retest will not */
    enum verdict verdict; /* that one's */
    char note[256];       /* the same as a sentence for the operator, or "" */
};

/*
 * Call before powering a unit. Fails if a record could not be stored now (ERROR_STATION), or if the
 * unit may not go into its lot (ERROR_INPUT). Reads the record's serial, module, lot, purpose and
 * is_virtual, and stores nothing.
 */
MUST_CHECK bool records_admit(struct db *db, const struct record *record,
                              struct admission *admission, struct error *err);

/*
 * Stores a concluded record with its picture and the limits that judged it, and sets its
 * picture_path and, by its lot's terms, which failures bind. When this returns true, the record is
 * on the disk: even if the picture could not be written, or the lot was closed since records_admit.
 */
MUST_CHECK bool records_store(struct db *db, struct record *record, const struct module *module,
                              struct error *err);

/*
 * Within a transaction, for storing many records in one lot by journal_append_body: does what
 * records_store does before it appends this one, and gives the lot's uid.
 */
MUST_CHECK bool records_make_way(struct db *db, const struct record *record,
                                 const struct module *module, char lot_uid[UID_SIZE],
                                 struct error *err);

/* Picks attempts by the first of these that is not NULL; all NULL picks every attempt. */
struct attempt_filter {
    const char *uid;
    const char *serial;
    const char *lot_uid;
};

/* The attempt is the visitor's only during the call. Returning false stops with its error. */
typedef bool attempt_visitor(const struct attempt *attempt, void *context, struct error *err);

/* Oldest first, station by station, one in memory at a time. */
MUST_CHECK bool records_each(struct db *db, struct attempt_filter filter, attempt_visitor *visit,
                             void *context, struct error *err);

/* The same, all at once. Call attempts_clear whatever the result. */
MUST_CHECK bool records_find(struct db *db, struct attempt_filter filter, struct attempts *attempts,
                             struct error *err);
void attempts_clear(struct attempts *attempts);

/* The record's JSON, with "attempt", "counts", "supplier", "void" and "waiver". */
json_t *attempt_to_json(const struct attempt *attempt);

/* Takes an attempt out of every count, so that the serial's next counts. Not in a closed lot. */
MUST_CHECK bool records_void(struct db *db, const char *uid, const char *by, const char *reason,
                             struct error *err);

/* Releases a failed unit for use. It still counts against its lot and its supplier. */
MUST_CHECK bool records_waive(struct db *db, const char *uid, const char *by, const char *reason,
                              struct error *err);
