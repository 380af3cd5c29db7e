/* The flags that choose how a lot is sampled. */
#pragma once

#include "db/lots/lot.h"
#include "station/cli/args.h"

/* clang-format off */
#define SAMPLING_FLAGS \
    {.name = "level", .value = "II", .help = "S-1 to S-4, I, II or III; else the module's"}, \
    {.name = "c0", .help = "a zero-acceptance plan instead of MIL-STD-105E"}, \
    {.name = "every-unit", .help = "100 % inspection"}
#define NATURE_FLAGS \
    {.name = "virtual", .help = "of units on the virtual jig, which have a history of their own"}, \
    {.name = "real", .help = "of real units"}
/* clang-format on */

/* These leave each result as it is unless a flag says otherwise. */
MUST_CHECK bool cli_sampling(const struct args *args, enum sampling_scheme *scheme,
                             enum sampling_level *level, struct error *err);
MUST_CHECK bool cli_nature(const struct args *args, enum lot_nature *nature, struct error *err);
