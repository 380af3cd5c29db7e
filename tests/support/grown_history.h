/*
 * A large history, made cheaply: the demo's sample history goes through the real code, and its rows
 * are then multiplied in SQL. Every table that dashboards scan has its true size. Two that they
 * read only by key are thinned: the journal gets each lot's last record, and attempt_measurements
 * the failed units and the newest lots. So `lcdqc verify` refuses the result. Any failure fails the
 * test.
 */
#pragma once

#include "db/db.h"

/* The largest of the suppliers that result, with its main module and a measurement of it. */
#define GROWN_SUPPLIER "Sample A (steady) 1"
#define GROWN_MODULE "AH1602B-TMI-JT"
#define GROWN_MEASUREMENT "idd_ma"

/* Stores the sample history in an empty database, and says how many units that was. */
int64_t grown_history_seed(struct db *db);

/* SQL for SQLite and PostgreSQL alike that grows it to at least `units`. The caller frees it. */
char *grown_history_script(int64_t seed_units, int64_t units);
