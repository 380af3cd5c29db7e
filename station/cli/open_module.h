/* The module that a command line names. */
#pragma once

#include "limits/tables/module.h"
#include "station/cli/args.h"

#define MODULE_FLAG                                                                                \
    {                                                                                              \
        .name = "module", .value = "M", .help = "the module, as 'lcdqc modules' lists it"          \
    }

/* --limits, else $LCDQC_LIMITS, else NULL. */
const char *cli_limits_dir(const struct args *args);

/* By --module, which is required. */
MUST_CHECK struct module *cli_open_module(const struct args *args, struct error *err);
