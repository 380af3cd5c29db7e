/* Numbers names from 0 in the order in which they first come, whatever their letter case. */
#pragma once

#include "base/alloc.h"
#include "base/json.h"

/* All zeros is empty. The names are the caller's, and must outlive it. */
struct labels {
    LIST_OF(const char *);
    json_t *numbers;
};

size_t labels_number(struct labels *labels, const char *name);
void labels_clear(struct labels *labels);
