/*
 * Allocation that does not return on failure: the program says so and exits with status 3, through
 * the exit handlers that turn the rails off. Sizes that come from users are bounded before this.
 */
#pragma once

#include <stdlib.h>

#include "base/common.h"

#define NEVER_NULL __attribute__((returns_nonnull, warn_unused_result))

NEVER_NULL void *xmalloc(size_t size);
NEVER_NULL void *xcalloc(size_t count, size_t size);
NEVER_NULL void *xreallocarray(void *old, size_t count, size_t size);
NEVER_NULL char *xstrdup(const char *text);
NEVER_NULL char *xasprintf(const char *format, ...) PRINTF_LIKE(1, 2);

/* The members of a growing list. All zeros is the empty list; free(list.items) ends it. */
#define LIST_OF(type)                                                                              \
    type *items; /* NOLINT(bugprone-macro-parentheses) */                                          \
    size_t count;                                                                                  \
    size_t capacity

/* Appends a zeroed item and gives its address, which holds until the next append. */
#define LIST_APPEND(list)                                                                          \
    ((list)->items = list_grow((list)->items, (list)->count, &(list)->capacity,                    \
                               sizeof(__typeof__(*(list)->items))),                                \
     &(list)->items[(list)->count++])

NEVER_NULL void *list_grow(void *items, size_t count, size_t *capacity, size_t item_size);
