/* Serials for units that have none. */
#pragma once

#include "db/lots/lot.h"

/* That of a unit still owed its verdict; else the lot's name and the next number: "L-14-0007". */
void numbering_next(const struct lot *lot, char serial[NAME_SIZE]);
