/* The demonstration: the units and lots of units.csv, really tested on the virtual jig. */
#pragma once

#include "db/lots/lots.h"

struct demo_listener {
    void (*unit)(struct demo_listener *listener, const struct record *record, const char *fault);
    void (*lot)(struct demo_listener *listener, const struct lot *lot, const char *report_path);
};

/* Each run takes new names, so a database may hold several. Fails on an unexpected verdict. */
MUST_CHECK bool demo_run(struct db *db, const char *report_folder, struct demo_listener *listener,
                         struct error *err);
