/* The operator at a terminal, and a unit's test as the command line runs it. */
#pragma once

#include "station/actions/inspect.h"
#include "station/cli/args.h"

/* For every command that uses the jig. */
#define JIG_FLAGS                                                                                  \
    {.name = "jig", .value = "virtual|FILE", .help = "the jig (else $LCDQC_JIG, else jig.ini)"},   \
        {.name = "fault", .value = "F", .help = "give the virtual unit a fault", .repeats = true}, \
        {.name = "seed", .value = "N", .help = "which virtual unit (else by its serial)"},         \
    {                                                                                              \
        .name = "bus", .value = "BUS", .help = "wire the virtual jig for another of its buses"     \
    }

/* For those that test units. */
#define OPERATOR_FLAGS                                                                             \
    {.name = "operator", .value = "NAME", .help = "who is testing"},                               \
    {                                                                                              \
        .name = "checklist", .value = "ask|ok|skip",                                               \
        .help = "the visual items (ask on a terminal, else skip)"                                  \
    }

/*
 * By JIG_FLAGS, with --trace and --real-time where the command has them. `serial` picks the virtual
 * unit if --seed does not. From here on, a signal asks for an orderly stop.
 */
MUST_CHECK struct jig_setup *cli_open_jig(const struct args *args, const struct module *module,
                                          const char *serial, struct error *err);

/* How a virtual unit is put in the socket for one of several runs. */
struct seating {
    uint64_t number;   /* as in struct virtual_options */
    const char *fault; /* beside those of --fault; or "" */
};

MUST_CHECK struct jig_setup *cli_open_jig_seated(const struct args *args,
                                                 const struct module *module, const char *serial,
                                                 struct seating seating, struct error *err);

/* By OPERATOR_FLAGS. Steps are shown unless the output is JSON. */
MUST_CHECK bool terminal_ui_open(const struct args *args, struct operator_ui *ui,
                                 struct error *err);

/* Whether there is someone to answer questions. */
bool terminal_is_attended(void);
