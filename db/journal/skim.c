#include "db/journal/skim.h"

#include <string.h>

#include "base/bytes.h"
#include "db/journal/journal.h"

/* As the journal spells them, up to their opening brackets. */
static const char *const unread[] = {"\"items\":[", "\"steps\":[", "\"instruments\":[",
                                     "\"checks\":["};

/* From a string's opening quote to its closing one, or to the last character if it has none. */
static const char *end_of_string(const char *at)
{
    while (at[1] && *++at != '"')
        at += *at == '\\' && at[1];
    return at;
}

/* 0 if no such member starts here. */
static size_t unread_opening(const char *at)
{
    for (size_t i = 0; i < COUNT_OF(unread); i++)
        if (strncmp(at, unread[i], strlen(unread[i])) == 0)
            return strlen(unread[i]);
    return 0;
}

json_t *skim_body(const char *text, struct error *err)
{
    struct bytes kept = {0};
    const char *pending = text; /* the start of what is still to be copied; NULL while skipping */
    int depth = 0;
    for (const char *at = text; *(at += strcspn(at, "\"[]{}")); at++) {
        if (*at == '"') {
            size_t opening = pending && depth == 1 ? unread_opening(at) : 0;
            if (opening) {
                bytes_add(&kept, pending, (size_t)(at - pending) + opening);
                pending = NULL;
            }
            at = end_of_string(at);
        } else if (*at == '[' || *at == '{') {
            depth++;
        } else if (--depth == 1 && !pending) {
            pending = at;
        }
    }
    bytes_add_text(&kept, pending ? pending : "");
    json_t *body = journal_parse(kept.data, err);
    bytes_free(&kept);
    return body;
}
