/* The report's short form of an attempt. */
#pragma once

#include "reports/lot/evidence.h"

/* All but its unit and its readings. */
struct trial trial_of(const struct attempt *attempt, const struct module *module);
void trial_clear(struct trial *trial);
