/* The operator's checklist as JSON: what is asked, and what they found. */
#pragma once

#include "base/json.h"
#include "limits/record/record.h"

/* {"kind": "checklist", "lines", "handed_over", "findings"} */
json_t *checklist_to_json(const struct module *module, const struct record *record);

/* Replaces `found` with these entries, judged. Leaves it as it is if one cannot be judged. */
MUST_CHECK bool checklist_read_findings(const struct module *module, const json_t *entries,
                                        struct findings *found, struct error *err);
