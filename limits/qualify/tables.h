/*
 * The tables that qualify a part rather than judge a unit. They are read only when a study is
 * opened, so a module loads without them. docs/qualification.md gives their columns.
 */
#pragma once

#include "limits/tables/module.h"

/* reliability.csv as an array of objects, keyed like its columns; empty without that file. */
MUST_CHECK json_t *qualify_reliability_tests(const struct module *module, struct error *err);

/* Where a line of the first-article sheet gets its answer. */
enum sheet_how {
    HOW_STATION,  /* the samples' records: a reading, a check, or else the verdict */
    HOW_MEASURE,  /* readings that a person enters */
    HOW_DECLARE,  /* the supplier's figure for a substance */
    HOW_CONFIRM,  /* a person's pass or NG */
    HOW_DOCUMENT, /* a document's name */
    HOW_COUNT,
};

extern const char *const sheet_how_names[HOW_COUNT];

/*
 * first_article.csv spelt out for the module, with a line for each dimension, limit and substance.
 * Each has a unique "key", "section", "item", "title", "how", "source" and "expected" in words;
 * where it takes figures also "label", "unit", "min" and "max"; and perhaps a "check".
 */
MUST_CHECK json_t *qualify_sheet(const struct module *module, struct error *err);
