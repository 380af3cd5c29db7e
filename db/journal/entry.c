#include "db/journal/entry.h"

#include <inttypes.h>

#include "base/text/text.h"
#include "db/query.h"

struct entry entry_of_row(const struct query *row)
{
    return (struct entry){.station = query_text(row, "station"),
                          .seq = query_integer(row, "seq"),
                          .kind = query_text(row, "kind"),
                          .lot_uid = query_text(row, "lot_uid"),
                          .stored_at = query_text(row, "stored_at")};
}

void entry_hash(const struct entry *entry, const char *previous, char hash[DIGEST_SIZE])
{
    char seq[24];
    TEXT_FORMAT(seq, "%" PRId64, entry->seq);
    const char *const lines[] = {previous,       entry->station,   seq,          entry->kind,
                                 entry->lot_uid, entry->stored_at, entry->digest};
    struct bytes joined = {0};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        bytes_add_text(&joined, i ? "\n" : "");
        bytes_add_text(&joined, lines[i]);
    }
    bytes_digest(joined.data, joined.size, hash);
    bytes_free(&joined);
}
