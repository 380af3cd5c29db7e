/* The commands for studies: `lcdqc KIND ACTION [ID]`. Each is a list of its actions. */
#pragma once

#include "station/actions/studies.h"
#include "station/cli/open_module.h"
#include "station/cli/qualify_output.h"
#include "station/cli/terminal.h"

#define STUDY_EXIT_STATUS                                                                          \
    "The exit status is 1 for a study that has failed or was rejected, and 3 if a run\n"           \
    "could not be used. docs/qualification.md says more."

/* clang-format off */
#define BY_FLAG {.name = "by", .value = "NAME", .help = "who does this"}
#define SERIAL_FLAG \
    {.name = "serial", .value = "S", .repeats = true, \
     .help = "a unit of the study; with test, the only one to test"}
#define TRIALS_FLAG {.name = "trials", .value = "N", .help = "how often each unit is taken; else 3"}
/* clang-format on */

struct study_call {
    const struct args *args;
    enum qualification kind;
    const char *name; /* NULL for an action without an ID */
    struct db *db;
    json_t *fields;
};

struct study_verb {
    const char *name;
    bool takes_id;
    const char *flags; /* its own, each between spaces: " by reason " */
    /* One of these two. */
    enum exit_status (*run)(const struct study_call *call, struct error *err);
    study_action *act;
};

#define JIG_FLAG_NAMES " jig fault seed bus real-time "
#define TEST_FLAG_NAMES JIG_FLAG_NAMES "serial appraiser operator checklist "

/* `verbs` ends with {0}. Every kind also has show and list. */
enum exit_status study_command_run(const struct args *args, enum qualification kind,
                                   const struct study_verb *verbs, struct error *err);

enum exit_status study_verb_open(const struct study_call *call, struct error *err);
enum exit_status study_verb_show(const struct study_call *call, struct error *err);

/*
 * Makes the runs that are due, one after another. Before each, an operator is told what to seat; a
 * real jig with nobody at it makes only one.
 */
enum exit_status study_verb_test(const struct study_call *call, struct error *err);
