/* Records as the JSON that commands print and the database keeps. Keys are only ever added. */
#pragma once

#include "limits/record/record.h"

json_t *findings_to_json(const struct findings *findings);

/* The members of `context` stand beside the record's own. */
json_t *record_to_json(const struct record *record);

/* Undoes record_to_json. */
MUST_CHECK struct record *record_from_json(const json_t *json, struct error *err);
