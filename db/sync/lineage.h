/* Whether the plant's copy of a station's journal and the station's own are one history. */
#pragma once

#include "db/handle.h"

struct lineage {
    struct chain_end at_station;
    struct chain_end at_plant;
};

/* Fails, saying what to do, unless one of the two is the beginning of the other. */
MUST_CHECK bool lineage_read(struct db *station, struct db *plant, struct lineage *lineage,
                             struct error *err);
