#include "db/entry.h"

#include <inttypes.h>

void entry_hash(const struct entry *entry, const char *previous, char hash[DIGEST_SIZE])
{
    struct bytes lines = {0};
    bytes_printf(&lines, "%s\n%s\n%" PRId64 "\n%s\n%s\n%s\n", previous, entry->station, entry->seq,
                 entry->kind, entry->lot_uid, entry->stored_at);
    bytes_add_text(&lines, entry->text);
    bytes_digest(lines.data, lines.size, hash);
    bytes_free(&lines);
}
