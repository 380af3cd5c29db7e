#pragma once

#include "limits/tables/module.h"

/* Every table of the module, for a person to hold against the datasheet. */
void print_limits(const struct module *module);
