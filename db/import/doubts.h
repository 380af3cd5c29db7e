/* What an import takes as the file has it, but a person should look at. */
#pragma once

#include "db/db.h"
#include "db/import/sheet.h"
#include "limits/record/record.h"

enum doubt {
    DOUBT_PASS,  /* with a reading out of limits */
    DOUBT_MINOR, /* with a major defect */
    DOUBT_BLAME,
    DOUBT_DIFFERS, /* from the verdict that the serial had before the import */
    DOUBT_BACKDATED,
    DOUBT_COUNT,
};

/* Start from zeros. */
struct doubts {
    int64_t rows[DOUBT_COUNT];
    size_t first_line[DOUBT_COUNT];
    /* Of the lot under way, before the import: each judged serial's class, and the latest time. */
    json_t *stored_classes;
    char stored_until[TIMESTAMP_SIZE];
};

/* Call before the first of each lot's rows is stored. */
MUST_CHECK bool doubts_start_lot(struct doubts *doubts, struct db *db, const struct sheet_lot *lot,
                                 struct error *err);
void doubts_note_row(struct doubts *doubts, const struct module *module,
                     const struct record *record, const struct sheet_row *row);

/* Each adds sentences to the array `warnings`. */
void doubts_tell(const struct doubts *doubts, json_t *warnings);
void doubts_tell_of_serials(const struct lot *lot, json_t *warnings);

void doubts_clear(struct doubts *doubts);
