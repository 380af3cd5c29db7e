/*
 * The sheet's rows as records ready to store, lot after lot. Making them costs as much as storing
 * them, so a second thread works ahead.
 */
#pragma once

#include "db/import/row.h"
#include "db/journal/journal.h"

struct fed_row {
    struct record *record;
    struct body body;
};

struct feed;

/* `modules` has one for each of the sheet's lots. Neither may change until feed_close. */
MUST_CHECK struct feed *feed_open(const struct sheet *sheet,
                                  const struct sheet_module *const *modules, const char *station,
                                  struct error *err);

/* Call once for each row, until it gives NULL for a bad one. The row holds until the next call. */
MUST_CHECK const struct fed_row *feed_next(struct feed *feed, struct error *err);
void feed_close(struct feed *feed);
