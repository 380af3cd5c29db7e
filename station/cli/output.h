/* How commands end: JSON, errors and exit statuses. */
#pragma once

#include "base/json.h"
#include "limits/verdict.h"
#include "station/cli/command.h"

/* Prints the object and releases it. */
void output_json(json_t *object);

/* Says what went wrong on standard error, and with `json` as {"error": ...} too. */
enum exit_status output_error(const struct error *err, bool json);

enum exit_status status_of_verdict(enum verdict verdict);

/* Flushes standard output. A success that could not be printed is no success. */
enum exit_status output_finish(enum exit_status status);

/* Each sentence of the array, on standard error. */
void output_warnings(const json_t *warnings);
