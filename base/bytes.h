/* A growing run of bytes, always followed by a NUL so that it also serves to build text. */
#pragma once

#include "base/common.h"

/* All zeros is empty, with `data` NULL until something is added. */
struct bytes {
    char *data;
    size_t size;
    size_t capacity;
};

void bytes_add(struct bytes *bytes, const void *data, size_t size);
void bytes_add_text(struct bytes *bytes, const char *text);
void bytes_printf(struct bytes *bytes, const char *format, ...) PRINTF_LIKE(2, 3);
void bytes_free(struct bytes *bytes);

#define DIGEST_SIZE 65

/* SHA-256, in lower-case hexadecimal. */
void bytes_digest(const void *data, size_t size, char digest[DIGEST_SIZE]);
