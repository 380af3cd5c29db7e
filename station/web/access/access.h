/*
 * Who is asking, and whether they may. A station that only its own machine can reach and that has
 * no users is open: anyone may look, and whoever gives a name may do everything.
 */
#pragma once

#include "station/web/core/exchange_data.h"

/* Whether it listens on loopback, and goes by no other name, as it would behind a proxy. */
bool access_is_local(const struct site *site);

/* Finds the user by cookie or by HTTP Basic, and refuses one whose role is less than `needed`. */
MUST_CHECK bool access_admit(struct exchange *exchange, enum role needed, struct error *err);
