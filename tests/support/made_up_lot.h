/* Lots of invented records, for the tests and benchmarks of what reads them. */
#pragma once

#include "db/lots.h"

struct made_up_lot {
    struct db *db;
    struct module *module;
    char name[NAME_SIZE];
    bool is_virtual;
    unsigned seed;
};

/* Opens the lot, for which `lot` gives the rest. Failure here and below fails the test. */
void made_up_lot_open(struct made_up_lot *lot, const char *supplier, int64_t size);

/* A unit with every check done and every reading well within its limits; not yet concluded. */
struct record *made_up_unit(struct made_up_lot *lot, const char *serial);

/* A round spot of this size. */
void made_up_spot(struct record *record, double x_mm, double y_mm, double size_mm);

/* Concludes, stores and frees the record. Gives its uid, which lasts until the next call. */
const char *made_up_store(struct made_up_lot *lot, struct record *record);

void made_up_lot_close(struct made_up_lot *lot);
