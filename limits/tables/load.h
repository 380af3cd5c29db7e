/* For the files that read a module's tables. Each step may rely on those above it. */
#pragma once

#include "limits/tables/module.h"

MUST_CHECK bool load_settings(struct module *module, struct error *err);
MUST_CHECK bool load_inspection(struct module *module, struct error *err);
MUST_CHECK bool load_specs(struct module *module, struct error *err);
MUST_CHECK bool load_geometry(struct module *module, struct error *err);
MUST_CHECK bool load_power(struct module *module, struct error *err);
MUST_CHECK bool load_wiring(struct module *module, struct error *err);
MUST_CHECK bool load_rules(struct module *module, struct error *err);
MUST_CHECK bool load_thresholds(struct module *module, struct error *err);

/* Calls `read` on each row of the file, which must have the NULL-terminated `columns`. */
MUST_CHECK bool load_rows(struct module *module, const char *file, const char *const *columns,
                          bool (*read)(struct module *, struct row, struct error *),
                          struct error *err);

#define COLUMNS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* A cell that must start with "datasheet" or "house". */
MUST_CHECK bool load_source(struct row row, const char *column, char source[SOURCE_SIZE],
                            struct error *err);

MUST_CHECK bool load_class(struct row row, enum defect_class *class, struct error *err);

/* The inspection line that the row's `item` names. */
MUST_CHECK const struct inspection_line *load_item(const struct module *module, struct row row,
                                                   struct error *err);

/* Sets a flag for each of the cell's words, which must all be among `names`. */
MUST_CHECK bool load_words(struct row row, const char *column, const char *const *names,
                           size_t count, bool *flags, struct error *err);

/* The spec, which must give the number that `member` picks: offsetof(struct spec, typ). */
MUST_CHECK const struct spec *load_needed_spec(const struct module *module, enum spec_table table,
                                               const char *name, size_t member, struct error *err);

/* Sets an input error that starts with the spec's file and line, and is false. */
bool spec_error(const struct module *module, const struct spec *spec, struct error *err,
                const char *format, ...) PRINTF_LIKE(4, 5);
