/* What a request must be, before its body is read or anyone asks who sent it. */
#pragma once

#include "station/web/core/exchange_data.h"

/* Refuses a foreign Host, a request that another site made a browser send, and a large body. */
MUST_CHECK bool guard_admit(struct exchange *exchange, struct error *err);

/* Adds the headers that every reply has, where its handler has set none of that name. */
void guard_add_headers(struct exchange *exchange);
