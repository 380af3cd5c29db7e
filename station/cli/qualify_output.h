/* What the commands that qualify have in common: their flags as fields, and their results shown. */
#pragma once

#include "base/json.h"
#include "reports/document/document.h"
#include "station/cli/args.h"

/* clang-format off */
#define REPORT_FLAG \
    {.name = "output", .letter = 'o', .value = "FILE", .repeats = true, \
     .help = "also write a .pdf, .html, .xlsx or .csv report"}

#define HISTORY_FLAGS \
    {.name = "since", .value = "DATE", .help = "leave out lots last tested before then"}, \
    {.name = "virtual", .help = "take the virtual jig's units, even if there are real ones"}
/* clang-format on */

/*
 * The flags given, with '_' for '-': a switch as true, one that repeats as a list, and
 * --set KEY=VALUE as an object. Also refuses a report that could not be written, before any work.
 */
MUST_CHECK json_t *cli_fields(const struct args *args, struct error *err);

/* Writes the report to each --output, prints it (with --json, the result) and frees it. */
MUST_CHECK bool cli_deliver(const struct args *args, json_t *result, struct document *report,
                            struct error *err);

struct db;

/* The whole of a command that asks the database a question, and reports the answer. */
enum exit_status cli_answer(const struct args *args,
                            json_t *(*ask)(struct db *, const json_t *, const char *,
                                           struct error *),
                            struct document *(*report)(const json_t *), struct error *err);
