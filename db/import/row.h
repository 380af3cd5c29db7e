/* From a spreadsheet's row to a record. */
#pragma once

#include "db/import/sheet.h"

/* A module, with those of its specs that the sheet has a column for. */
struct sheet_module {
    struct module *module;
    struct {
        LIST_OF(const struct spec *);
    } measured;
};

/* Takes over `module`. */
struct sheet_module *sheet_module_new(struct module *module, const struct table *table);
void sheet_module_free(struct sheet_module *module);

/* Whether it only says that the unit has no serial, as "N/A" does. */
bool serial_is_placeholder(const char *serial);

/* Whether the row says pass or fail. */
bool row_has_verdict(struct row row);

/* Reads the rows of one lot, in order. */
struct lot_reader {
    const struct sheet_lot *lot;
    const struct sheet_module *module;
    char lot_digest[DIGEST_SIZE];
    json_t *seen; /* how often each content has occurred, which tells equal rows apart */
};

struct lot_reader lot_reader_start(const struct sheet_lot *lot, const struct sheet_module *module,
                                   const char *station);
void lot_reader_end(struct lot_reader *reader);

/* The uid follows from the station, the lot and the content, so a row always gives the same. */
MUST_CHECK struct record *lot_reader_record(struct lot_reader *reader, const struct sheet_row *row,
                                            struct error *err);
