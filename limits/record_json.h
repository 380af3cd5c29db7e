/* Records as the JSON that commands print and the database keeps. Keys are only ever added. */
#pragma once

#include "limits/record.h"

json_t *finding_to_json(const struct finding *finding);
json_t *findings_to_json(const struct findings *findings);
json_t *measurement_to_json(const struct measurement *measurement);
json_t *measurements_to_json(const struct measurements *measurements);

/* The members of `context` stand beside the record's own. */
json_t *record_to_json(const struct record *record);

/* Undoes record_to_json. */
MUST_CHECK struct record *record_from_json(const json_t *json, struct error *err);
