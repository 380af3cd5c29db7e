/* Where modules' files are: built in, or in a folder of the user's. */
#pragma once

#include "limits/tables/module.h"

/*
 * Sets the module's id, and fills its `tables` and `origins` with the files of its folder and of
 * those that it is based on. The user's files stand before built-in ones of the same folder.
 */
MUST_CHECK bool catalog_gather(struct module *module, const char *id, const char *limits_dir,
                               struct error *err);
