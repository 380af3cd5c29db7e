/* What an open database is made of. Only db/ sees inside. */
#pragma once

#include "base/bytes.h"
#include "limits/record/record.h"

struct connection;

/* The end of a station's journal. */
struct chain_end {
    int64_t seq;
    char hash[DIGEST_SIZE];
};

struct db {
    struct connection *connection;
    char *path;
    char *picture_folder;
    char station[UID_SIZE]; /* "" for the plant's */
    bool is_plant;
    int claim_fd; /* -1 without a claim */

    /* The transaction under way. */
    int depth;
    bool writing;
    bool failed;
    char begun_at[TIMESTAMP_SIZE]; /* the time that its entries bear */
    int64_t begun_at_seq;
    struct chain_end end;
};

/* As db_begin, but the plant's database allows it too: for entries that come from elsewhere. */
MUST_CHECK bool db_begin_receiving(struct db *db, struct error *err);
