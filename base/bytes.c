#include "base/bytes.h"

#include <sodium.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"

static char *make_room(struct bytes *bytes, size_t more)
{
    if (bytes->size + more >= bytes->capacity) {
        bytes->capacity = bytes->size + more + bytes->size / 2 + 64;
        bytes->data = xreallocarray(bytes->data, bytes->capacity, 1);
    }
    char *room = bytes->data + bytes->size;
    bytes->size += more;
    room[more] = '\0';
    return room;
}

void bytes_add(struct bytes *bytes, const void *data, size_t size)
{
    char *room = make_room(bytes, size);
    if (size)
        memcpy(room, data, size);
}

void bytes_add_text(struct bytes *bytes, const char *text)
{
    bytes_add(bytes, text, strlen(text));
}

void bytes_printf(struct bytes *bytes, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    int length = vsnprintf(NULL, 0, format, args);
    va_end(args);
    if (length < 0)
        return;
    va_start(args, format);
    vsnprintf(make_room(bytes, (size_t)length), (size_t)length + 1, format, args);
    va_end(args);
}

void bytes_free(struct bytes *bytes)
{
    free(bytes->data);
    *bytes = (struct bytes){0};
}

void bytes_digest(const void *data, size_t size, char digest[DIGEST_SIZE])
{
    unsigned char hash[crypto_hash_sha256_BYTES];
    crypto_hash_sha256(hash, data, size);
    sodium_bin2hex(digest, DIGEST_SIZE, hash, sizeof hash);
}
