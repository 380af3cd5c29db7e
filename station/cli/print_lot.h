/* Lots on a terminal. */
#pragma once

#include "db/lots/lot.h"

void print_lot(const struct lot *lot);

/* The decision so far and what to do next, on one line. */
void print_lot_progress(const struct lot *lot);

/* A line for each, under a heading. */
void print_lots(const struct lots *lots);
