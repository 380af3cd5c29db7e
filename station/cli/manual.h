/* The man page and bash completion, made from the commands' own tables so that neither drifts. */
#pragma once

#include "station/cli/command.h"

void manual_print_man_page(const struct command *const *commands, size_t count);
void manual_print_completion(const struct command *const *commands, size_t count);
