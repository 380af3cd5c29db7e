/* Moving journal entries from one database into another, in either direction. */
#pragma once

#include "db/handle.h"
#include "db/query.h"

/* Bounds a transaction, and so the memory taken and the work that a failure undoes. */
#define ENTRIES_PER_TRANSFER 500

/* A run of one station's entries. */
struct span_of_entries {
    const char *station;
    int64_t after_seq; /* of the entry before its first */
    int64_t last_seq;
};

/* Where the database's copy of this station's journal ends: all zeros if it has none. */
MUST_CHECK bool transfer_find_end(struct db *db, const char *station, struct chain_end *end,
                                  struct error *err);

/* A run of entries in memory. Their bodies are hashed and parsed in the background. */
struct parcel;

MUST_CHECK struct parcel *parcel_pack(struct db *from, struct span_of_entries span,
                                      struct error *err);
void parcel_free(struct parcel *parcel);

/* False for NULL. */
bool parcel_holds(const struct parcel *parcel, struct span_of_entries span);

/*
 * Within a transaction: checks that the entries carry on the chain from `end`, stores them with all
 * that follows from them, and adds the number of records to `records`.
 */
MUST_CHECK bool parcel_store(struct db *to, struct parcel *parcel, struct chain_end end,
                             int64_t *records, struct error *err);

/* Within a transaction: stores one row of a journal, and what is derived from it. */
MUST_CHECK bool transfer_entry(struct db *to, const struct query *row, struct error *err);
