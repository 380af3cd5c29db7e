/* What a file in commands/ defines, as `const struct command NAME_command`. */
#pragma once

#include "base/error.h"

enum exit_status {
    STATUS_DONE = 0,        /* pass, accepted */
    STATUS_FAIL = 1,        /* fail, rejected */
    STATUS_BAD_INPUT = 2,   /* or bad usage */
    STATUS_NO_VERDICT = 3,  /* incomplete, or a station error */
    STATUS_FROM_ERROR = -1, /* main prints the error, and picks the status by its kind */
};

enum command_group {
    GROUP_UNITS,
    GROUP_IMAGES,
    GROUP_LOTS,
    GROUP_QUALIFY,
    GROUP_STATION,
    GROUP_COUNT,
};

struct flag {
    const char *name;  /* without the dashes */
    const char *value; /* how help shows its value, "FILE"; NULL for a switch */
    const char *help;
    char letter;  /* of a short form, or 0 */
    bool repeats; /* may be given more than once */
};

struct args;

struct command {
    const char *name;
    enum command_group group;
    const char *summary;
    const char *usage;        /* what follows "lcdqc "; a line for each form */
    const char *details;      /* more for --help, or NULL */
    const char *example;      /* likewise; @M stands for a built-in module */
    const struct flag *flags; /* ends with {0}; or NULL. Every command has args.h's common flags. */
    size_t min_operands;
    size_t max_operands;
    enum exit_status (*run)(const struct args *args, struct error *err);
};
