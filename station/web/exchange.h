/* One request, as a route's handler sees it. What these give lasts until the handler returns. */
#pragma once

#include "base/json.h"
#include "station/web/feature.h"

/* The segment of the path that the route calls ":NAME", decoded. */
const char *exchange_param(const struct exchange *exchange, const char *name);

/* A value of the query, decoded; NULL if it is absent or empty. */
const char *exchange_query(const struct exchange *exchange, const char *name);

/* These leave the result as it is where the query lacks the value. */
MUST_CHECK bool exchange_query_integer(const struct exchange *exchange, const char *name,
                                       int64_t min, int64_t max, int64_t *value, struct error *err);
MUST_CHECK bool exchange_query_choice(const struct exchange *exchange, const char *name,
                                      const char *const *choices, size_t count, int *index,
                                      struct error *err);

/* The JSON object that was sent, or an empty one; fields.h reads it. */
const json_t *exchange_body(const struct exchange *exchange);

/* Who is asking. The name is never empty on a route for operators or engineers. */
const char *exchange_user(const struct exchange *exchange);
enum role exchange_role(const struct exchange *exchange);

/* A handle that is this request's alone. Do not close it. */
MUST_CHECK struct db *exchange_db(struct exchange *exchange, struct error *err);

const struct server_options *exchange_options(const struct exchange *exchange);

/* What the feature's `open` gave. */
void *exchange_state(const struct exchange *exchange, const struct feature *feature);
