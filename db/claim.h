/*
 * Tells other handles and processes that this handle is at work on something, such as a lot. A
 * claim ends with its process. It is only advice: on a file system without locks, none is seen.
 */
#pragma once

#include "db/db.h"

/* Replaces the handle's earlier claim. It lasts until db_release_claim or db_close. */
void db_claim(struct db *db, const char *name);
void db_release_claim(struct db *db);

/* Whether any handle on this station's database holds a claim of that name. */
bool db_is_claimed(const struct db *db, const char *name);
