/* The plant's PostgreSQL database, which holds every station's journal. See docs/plant.md. */
#pragma once

#include <stdatomic.h>

#include "base/error.h"

struct db;

/* Whether it is meant as a URL or as libpq's "KEY=VALUE ...", and not as a file's name. */
bool plant_is_address(const char *text);

/* Refuses one that libpq cannot read, or that holds a password, without repeating it. */
MUST_CHECK bool plant_check_address(const char *address, struct error *err);

struct plant_options {
    bool may_set_up;         /* makes the tables, or brings them up to date */
    int patience_s;          /* how long the server may stay silent; 0 allows for a long query */
    const atomic_bool *stop; /* ends any wait once it is true; or NULL */
};

/* db_close ends it. */
MUST_CHECK struct db *plant_open(const char *address, const struct plant_options *options,
                                 struct error *err);

/* Says that testing and the like are a station's work. Gives false. */
bool plant_refuse_work(struct error *err);
