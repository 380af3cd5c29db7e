#pragma once

#include "station/cli/command.h"

void help_print_overview(const struct command *const *commands, size_t count);
void help_print_command(const struct command *command);

/* The command's example, ready to paste. The caller frees it. */
char *help_example(const struct command *command);
