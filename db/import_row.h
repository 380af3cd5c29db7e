/* From a spreadsheet's row to a record. */
#pragma once

#include "db/import_sheet.h"

/* A module, with those of its specs that the sheet has a column for. */
struct sheet_module {
    struct module *module;
    struct {
        LIST_OF(const struct spec *);
    } measured;
};

/* Takes over `module`. */
struct sheet_module sheet_module_make(struct module *module, const struct table *table);
void sheet_module_clear(struct sheet_module *module);

/*
 * The record's uid follows from its lot and its content, so that the same row always gives the
 * same. `seen` is an object, empty at a lot's first row, that tells equal rows apart.
 */
MUST_CHECK struct record *import_record(const struct sheet_row *row, const struct lot *lot,
                                        const struct sheet_module *module, json_t *seen,
                                        struct error *err);
