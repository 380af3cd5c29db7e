/* Results from a spreadsheet, all or nothing. docs/import.md gives the format. */
#pragma once

#include "base/json.h"
#include "db/import/date.h"
#include "db/lots/lots.h"

struct import_options {
    const char *limits_dir; /* or NULL */
    const char *encoding;   /* or NULL */
    bool has_date_order;
    enum date_order date_order;
    bool close;     /* each lot, before the next is opened */
    bool past_stop; /* takes lots although the switching rules have stopped inspection */
};

struct import_result {
    int64_t imported;
    int64_t already_there;
    int64_t left_out;
    int64_t lots_opened;
    struct lots lots; /* as they stand afterwards, in order of receipt; without draws or units */
    json_t *warnings; /* sentences */
};

/* Call import_result_clear whatever the result. */
MUST_CHECK bool import_file(struct db *db, const char *path, const struct import_options *options,
                            struct import_result *result, struct error *err);
void import_result_clear(struct import_result *result);
