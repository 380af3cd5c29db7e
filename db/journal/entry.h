/* One entry of a station's journal. */
#pragma once

#include "base/bytes.h"
#include "base/json.h"

/* The kinds that tables are derived from. Other kinds are chained and kept, and nothing more. */
#define ENTRY_RECORD "record"
#define ENTRY_LIMITS "limits"
#define ENTRY_VOID "void"
#define ENTRY_WAIVER "waiver"
#define ENTRY_LOT_OPENED "lot-opened"
#define ENTRY_LOT_STARTED "lot-started"
#define ENTRY_LOT_CLOSED "lot-closed"
#define ENTRY_DISPOSITION "disposition"
#define ENTRY_REDUCED_APPROVED "reduced-approved"
#define ENTRY_REDUCED_ENDED "reduced-ended"
#define ENTRY_CORRECTIVE_ACTION "corrective-action"
#define ENTRY_LIMIT_AGREED "limit-agreed"
#define ENTRY_AGREEMENT_WITHDRAWN "agreement-withdrawn"
#define ENTRY_SETTING "setting"
#define ENTRY_PICTURES_REMOVED "pictures-removed"

struct entry {
    const char *station;
    int64_t seq;
    const char *kind;
    const char *lot_uid;
    const char *stored_at;
    const char *digest; /* of the body's text, as stored */
    json_t *body;
};

struct query;

/* From a row of the table `journal`, for as long as the row lasts; without digest or body. */
struct entry entry_of_row(const struct query *row);

/* `previous` is the hash of the station's entry before, or "" for its first. */
void entry_hash(const struct entry *entry, const char *previous, char hash[DIGEST_SIZE]);
