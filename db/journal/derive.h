/*
 * From a journal entry to the rows that queries read. It depends on the entry alone, so the same
 * entries give the same tables in any database. summaries_add then brings the summaries up to date.
 * Sync leaves out the members of a record that skim.c lists.
 */
#pragma once

#include "base/error.h"
#include "db/journal/entry.h"

struct db;

MUST_CHECK bool derive(struct db *db, const struct entry *entry, struct error *err);
