/* An attempt as the JSON that OpenHTF's OutputToJSON writes for a TestRecord. */
#pragma once

#include "db/lots/lots.h"

/* The empty record, phase and units of openhtf.json. The caller releases them. */
json_t *openhtf_shapes(void);

/* `lot` may be NULL, and `jpeg` empty. */
json_t *openhtf_record(const json_t *shapes, const struct attempt *attempt,
                       const struct lot_details *lot, const struct bytes *jpeg);
