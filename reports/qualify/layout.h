/* Results, which are JSON, as parts of a document. */
#pragma once

#include "base/json.h"
#include "reports/document/document.h"

enum look {
    LOOK_TEXT,
    LOOK_FIGURE,  /* or a list of them */
    LOOK_PERCENT, /* of a share from 0 to 1 */
    LOOK_STATUS,  /* coloured by its word */
    LOOK_SOURCE,
    LOOK_TIME,
};

struct json_column {
    const char *title;
    const char *key;
    double weight;
    enum look look;
};

/* A heading, which may be NULL, and a row for each object of `rows`; nothing if there are none. */
void layout_table(struct document *document, const char *heading, const json_t *rows,
                  const struct json_column *columns, size_t count);

#define LAYOUT_TABLE(document, heading, rows, columns)                                             \
    layout_table(document, heading, rows, columns, COUNT_OF(columns))

/* Of a status, a verdict or a rating. */
enum tone layout_tone(const char *word);

/* Two boxes for signatures, under their heading. */
void layout_signatures(struct document *document, const char *first_role, const char *second_role);
