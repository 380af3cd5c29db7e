/* Units of measure. A name that holds a quantity ends in its unit: idd_ma, rise_ms. */
#pragma once

#include "base/common.h"

/* The unit that the name ends in, as it is printed: "mA". "" if it ends in none. */
const char *unit_of_name(const char *name);

bool unit_is_known(const char *unit);

/* What to multiply by. False if a unit is unknown, or they measure different things. */
MUST_CHECK bool unit_factor(const char *from, const char *to, double *factor);
