/* The pages' files, which are built in: static/FEATURE/FILE is served as /static/FEATURE/FILE. */
#pragma once

#include "station/web/core/exchange_data.h"

/* Answers a GET that no route has taken: with a file, or with the shell that draws every page. */
MUST_CHECK bool static_files_reply(struct exchange *exchange, struct error *err);

/* The names of the folders that have a feature.js, for the shell to load. */
json_t *static_files_features(void);
