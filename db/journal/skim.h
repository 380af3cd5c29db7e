/*
 * A stored body, parsed without the members that no table is derived from. They are two thirds of a
 * record, and parsing is most of a station's work in a sync.
 */
#pragma once

#include "base/error.h"
#include "base/json.h"

/* As journal_parse, but those members come out empty. */
MUST_CHECK json_t *skim_body(const char *text, struct error *err);
