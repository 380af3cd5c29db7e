/* Lots whose records have readings and findings, for the tests of what reports on them. */
#pragma once

#include "tests/support/scratch_station.h"

struct made_up_lot {
    struct scratch_station station;
    char name[NAME_SIZE];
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
