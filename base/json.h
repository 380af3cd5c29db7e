/* Conveniences over jansson. Setters take ownership of what they are given, as its *_new do. */
#pragma once

#include <jansson.h>

#include "base/bytes.h"

/* null for NULL or "". Bytes that are not UTF-8, as a path may have, become '?'. */
json_t *json_text(const char *text);

/* null for NaN and infinity. */
json_t *json_figure(double value);

/* Rounded to so many decimal places first. */
json_t *json_rounded(double value, int places);

void json_put(json_t *object, const char *key, json_t *value);
void json_put_text(json_t *object, const char *key, const char *text);
void json_put_figure(json_t *object, const char *key, double value);
void json_put_integer(json_t *object, const char *key, int64_t value);
void json_put_bool(json_t *object, const char *key, bool value);

/* "" and NaN where the key is missing, null or of another type. */
const char *json_get_text(const json_t *object, const char *key);
double json_get_figure(const json_t *object, const char *key);

/* For json_dump*: enough digits for any reading, and none of binary's 0.30000000000000004. */
#define JSON_DIGITS JSON_REAL_PRECISION(12)

/* Appends the JSON's text, written with jansson's `flags` and JSON_DIGITS. */
void bytes_add_json(struct bytes *bytes, const json_t *json, size_t flags);
