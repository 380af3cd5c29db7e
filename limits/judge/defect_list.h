/* An inspector's list of defects measured with a loupe. docs/limits.md gives the columns. */
#pragma once

#include "limits/tables/module.h"

#define DEFECT_LIST_MAX_ROWS 10000

/* Appends them, each one that the module's tables can judge. `encoding` may be NULL. */
MUST_CHECK bool defect_list_read(const char *path, const char *encoding,
                                 const struct module *module, struct findings *findings,
                                 struct error *err);
