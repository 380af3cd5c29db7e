/* Moving journal entries from one database into another, in either direction. */
#pragma once

#include "db/handle.h"
#include "db/query.h"

/* Bounds a transaction, and so the memory taken and the work that a failure undoes. */
#define ENTRIES_PER_TRANSFER 500

/* A run of one station's entries. */
struct span_of_entries {
    const char *station;
    struct chain_end after; /* the entry before its first */
    int64_t last_seq;
};

/* Where the database's copy of this station's journal ends: all zeros if it has none. */
MUST_CHECK bool transfer_find_end(struct db *db, const char *station, struct chain_end *end,
                                  struct error *err);

/* Starts reading the run. From the plant, all of it has come when this returns. */
MUST_CHECK struct query *transfer_read(struct db *from, const struct span_of_entries *span);

/*
 * Within a transaction: checks the chain of transfer_read's rows, stores them with all that follows
 * from them, and adds the number of records to `records`. The caller finishes the rows.
 */
MUST_CHECK bool transfer_store(struct db *to, const struct span_of_entries *span,
                               struct query *rows, int64_t *records, struct error *err);

/* Within a transaction: stores one row of a journal, and what is derived from it. */
MUST_CHECK bool transfer_entry(struct db *to, const struct query *row, struct error *err);
