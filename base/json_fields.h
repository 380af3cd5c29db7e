/*
 * Members of a JSON object that a client sent. Each refuses one of the wrong type or range, and
 * leaves the result as it is where the member is missing, null or "".
 */
#pragma once

#include "base/error.h"
#include "base/json.h"

/* Fails where it is missing, null or "". */
MUST_CHECK bool field_required(const json_t *object, const char *key, struct error *err);

/* A serial, a lot, a person or a reason, cleaned by text_clean_name. */
MUST_CHECK bool field_name(const json_t *object, const char *key, char *out, size_t size,
                           struct error *err);

/* A JSON number, or text as a person typed it: "0,25". */
MUST_CHECK bool field_number(const json_t *object, const char *key, double *value,
                             struct error *err);
MUST_CHECK bool field_integer(const json_t *object, const char *key, int64_t min, int64_t max,
                              int64_t *value, struct error *err);

MUST_CHECK bool field_bool(const json_t *object, const char *key, bool *value, struct error *err);
MUST_CHECK bool field_choice(const json_t *object, const char *key, const char *const *choices,
                             size_t count, int *index, struct error *err);
