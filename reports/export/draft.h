/* A file too large to build in memory, which takes its name only once it is whole. */
#pragma once

#include <stdio.h>

#include "base/bytes.h"
#include "base/error.h"

struct draft {
    FILE *file;
    char *path;
    char *draft_path; /* NULL for a device or a pipe, which is written in place */
};

MUST_CHECK bool draft_open(struct draft *draft, const char *path, struct error *err);
MUST_CHECK bool draft_add(struct draft *draft, const struct bytes *bytes, struct error *err);

/* Puts the file in place if `ok`; otherwise removes it and leaves `err` alone. */
MUST_CHECK bool draft_close(struct draft *draft, bool ok, struct error *err);
