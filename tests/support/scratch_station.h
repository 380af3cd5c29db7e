/* A database in the scratch folder, and short ways to fill it. Any failure fails the test. */
#pragma once

#include "db/lots/lots.h"
#include "tests/support/harness.h"

#define SAMPLE_SUPPLIER "Sample supplier"

struct scratch_station {
    struct db *db;
    struct module *module;
    bool is_virtual; /* of the records that it makes */
};

struct scratch_station scratch_station_open(const char *file, const char *module);
void scratch_station_close(struct scratch_station *station);

/* `result` is P for a pass, M or m for a major or minor fail, E for an error, I for incomplete. */
struct record *scratch_station_record(const struct scratch_station *station, const char *lot,
                                      const char *serial, char result);
void scratch_station_store(const struct scratch_station *station, const char *lot,
                           const char *serial, char result);

/* A unit for each letter, with the serials LOT-1, LOT-2, ... carrying on from the lot's last. */
void scratch_station_store_all(const struct scratch_station *station, const char *lot,
                               const char *results);

struct lot_details scratch_station_details(const struct scratch_station *station, const char *lot,
                                           int64_t size);
void scratch_station_open_lot_as(const struct scratch_station *station,
                                 const struct lot_details *details);
void scratch_station_open_lot(const struct scratch_station *station, const char *lot, int64_t size);
struct lot *scratch_station_lot(const struct scratch_station *station, const char *lot);

/* Stores passes until the sample is whole, closes the lot, and returns its decision. */
enum decision scratch_station_finish_lot(const struct scratch_station *station, const char *lot);

/* Voids the serial's attempt of this number, from 1. */
void scratch_station_void(const struct scratch_station *station, const char *serial, size_t number);

/* Runs SQL on a file as another program would. Returns SQLite's status. */
int outside_sql(const char *path, const char *sql);

/* The first value that the query gives, the same way. */
double outside_number(const char *path, const char *sql);
