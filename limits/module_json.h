/* A module's limits as JSON, for `lcdqc limits` and the console. */
#pragma once

#include "limits/tables/module.h"

/* Its id, description, display, size, controller and the digest of its limits. */
json_t *module_summary_json(const struct module *module);

json_t *inspection_line_to_json(const struct module *module, const struct inspection_line *line);

/* The summary, with every table. */
json_t *module_to_json(const struct module *module);
