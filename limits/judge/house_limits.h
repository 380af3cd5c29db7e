/* The limits of a module that are the buyer's own, by the names under which they can be agreed. */
#pragma once

#include "limits/tables/module.h"

struct house_limit {
    char name[LIMIT_NAME_SIZE]; /* a spec's name, a key of module.csv or an item */
    char description[320];
    char digest[DIGEST_SIZE]; /* of its figures: an agreement holds while they stay the same */
};

struct house_limits {
    LIST_OF(struct house_limit);
};

/* The caller frees the items. */
struct house_limits house_limits_of(const struct module *module);

/* By its name in any letter case; NULL if there is none. */
const struct house_limit *house_limits_find(const struct house_limits *limits, const char *name);
