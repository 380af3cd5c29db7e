/* Running another program, which can neither hold us up for long nor keep anything of ours. */
#pragma once

#include "base/error.h"

struct child_task {
    char *const *argv;  /* ends with NULL; the program is looked for on the PATH */
    const char *folder; /* where it runs */
    const char *input;
    double timeout_s; /* then it is killed, with whatever it has started */
};

/*
 * It gets no descriptor but its input and output, and no terminal. Succeeds if it read some of its
 * input and exited with 0; the error otherwise ends with the last that it printed.
 */
MUST_CHECK bool child_run(const struct child_task *task, struct error *err);
