#pragma once

#include "station/sequence/attendant.h"

/* An attendant's `checklist`, by question and answer. */
bool terminal_checklist(struct attendant *attendant, const struct module *module,
                        const struct record *record, struct findings *found,
                        struct patience patience);
