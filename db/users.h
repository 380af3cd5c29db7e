/* Who may sign in to the server. Users stay in their own database: no journal, no sync. */
#pragma once

#include "db/db.h"
#include "limits/record/record.h"

#define PASSWORD_MIN_LENGTH 8
#define PASSWORD_MAX_LENGTH 256
#define PASSWORD_HASH_SIZE 128

/* Each may do all that those before it may. */
enum role {
    ROLE_NONE, /* not signed in */
    ROLE_VIEWER,
    ROLE_OPERATOR,
    ROLE_ENGINEER,
    ROLE_COUNT,
};

extern const char *const role_names[ROLE_COUNT]; /* "" for none */

struct user {
    char name[NAME_SIZE];
    enum role role;
    char password_hash[PASSWORD_HASH_SIZE];
};

struct users {
    LIST_OF(struct user);
};

/* Hashes the password into `user`. Refuses one that is too short or too long. */
MUST_CHECK bool user_set_password(struct user *user, const char *password, struct error *err);

/* Takes as long for a user who was not found as for one who was. */
bool user_has_password(const struct user *user, const char *password);

/* In any letter case. Where there is none, `user` is all zeros, and that is no failure. */
MUST_CHECK bool users_find(struct db *db, const char *name, struct user *user, struct error *err);

/* As users_find, but there must be one. */
MUST_CHECK bool users_get(struct db *db, const char *name, struct user *user, struct error *err);

MUST_CHECK bool users_exist(struct db *db, bool *exist, struct error *err);

/* By name. The caller frees users->items. */
MUST_CHECK bool users_list(struct db *db, struct users *users, struct error *err);

MUST_CHECK bool users_add(struct db *db, const struct user *user, struct error *err);
MUST_CHECK bool users_update(struct db *db, const struct user *user, struct error *err);
MUST_CHECK bool users_remove(struct db *db, const struct user *user, struct error *err);
