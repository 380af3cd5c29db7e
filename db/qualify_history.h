/* What qualifying needs to know of past inspection. */
#pragma once

#include "db/db.h"
#include "limits/tables/module.h"

/*
 * The lots of which a station's jig judged units between two entries of its journal, each as
 * {"lot", "uid", "module", "supplier", "decision", "units"}. Units in no lot have the lot "".
 */
MUST_CHECK json_t *history_lots_between(struct db *db, const char *station, int64_t after_seq,
                                        int64_t before_seq, bool is_virtual, struct error *err);

/* A module's units, real or virtual but never both. */
struct history_scope {
    const char *module;
    bool is_virtual;
    const char *since; /* a date: batches whose last unit is older are left out; or "" */
};

MUST_CHECK bool history_has_real_units(struct db *db, const char *module, bool *has,
                                       struct error *err);

/* Oldest first, each as {"batch", "lot_uid"}. records_each takes a batch as its lot_uid. */
MUST_CHECK json_t *history_batches(struct db *db, struct history_scope scope, struct error *err);

typedef void reading_visitor(const char *name, double value, const char *lot_uid, void *context);

/* Each reading of each unit that passed at the attempt that counts. */
MUST_CHECK bool history_passed_readings(struct db *db, struct history_scope scope,
                                        reading_visitor *visit, void *context, struct error *err);
