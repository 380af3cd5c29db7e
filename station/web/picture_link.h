/* A browser cannot use the path of a record's picture. */
#pragma once

#include "base/json.h"

/* Puts the picture's route in the place of its path, in a record's JSON, and gives that back. */
json_t *picture_link(json_t *record);
