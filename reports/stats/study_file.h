/* The data of a study, from a user's CSV file. `encoding` is as for table_read. */
#pragma once

#include "base/table/table.h"
#include "reports/stats/crossed.h"
#include "reports/stats/series.h"

struct readings_file {
    struct series series;
    size_t blanks; /* rows without a reading */
    double *values;
    size_t *sizes;
};

/*
 * Rows with the same name in the `subgroup` column, which may be NULL, form a subgroup wherever
 * they stand. Call readings_file_clear whatever the result.
 */
MUST_CHECK bool readings_file_read(struct readings_file *file, const char *path,
                                   const char *encoding, const char *column, const char *subgroup,
                                   struct error *err);
void readings_file_clear(struct readings_file *file);

enum study_kind {
    STUDY_GAUGE,     /* part, appraiser, value, and perhaps trial */
    STUDY_ATTRIBUTE, /* part, appraiser, result, and perhaps trial and reference */
};

struct study_file {
    struct table *table;
    struct observations observations;
};

/* Call study_file_clear whatever the result. */
MUST_CHECK bool study_file_read(struct study_file *file, const char *path, const char *encoding,
                                enum study_kind kind, struct error *err);
void study_file_clear(struct study_file *file);
