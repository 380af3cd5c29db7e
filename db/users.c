#include "db/users.h"

#include <sodium.h>
#include <string.h>

#include "base/text/text.h"
#include "db/query.h"

_Static_assert(PASSWORD_HASH_SIZE == crypto_pwhash_STRBYTES, "libsodium's size of a hash");

const char *const role_names[ROLE_COUNT] = {"", "viewer", "operator", "engineer"};

static bool hash_password(char hash[PASSWORD_HASH_SIZE], const char *password)
{
    return sodium_init() >= 0 &&
           crypto_pwhash_str(hash, password, strlen(password), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                             crypto_pwhash_MEMLIMIT_INTERACTIVE) == 0;
}

bool user_set_password(struct user *user, const char *password, struct error *err)
{
    size_t length = strlen(password);
    if (length < PASSWORD_MIN_LENGTH || length > PASSWORD_MAX_LENGTH)
        return error_set(err, ERROR_INPUT, "a password must have %d to %d characters",
                         PASSWORD_MIN_LENGTH, PASSWORD_MAX_LENGTH);
    if (text_valid_utf8(password, length) != length)
        return error_set(err, ERROR_INPUT, "a password must be UTF-8 text");
    return hash_password(user->password_hash, password) ||
           error_set(err, ERROR_STATION, "there is too little memory to hash the password");
}

bool user_has_password(const struct user *user, const char *password)
{
    if (user->role == ROLE_NONE) {
        char unused[PASSWORD_HASH_SIZE];
        hash_password(unused, password);
        return false;
    }
    return sodium_init() >= 0 &&
           crypto_pwhash_str_verify(user->password_hash, password, strlen(password)) == 0;
}

static void read_user(const struct query *row, struct user *user)
{
    int role = text_index(query_text(row, "role"), role_names, ROLE_COUNT);
    user->role = role < 0 ? ROLE_NONE : (enum role)role;
    TEXT_COPY(user->name, query_text(row, "name"));
    TEXT_COPY(user->password_hash, query_text(row, "password_hash"));
}

bool users_find(struct db *db, const char *name, struct user *user, struct error *err)
{
    *user = (struct user){0};
    struct query *row = query_start(db, "users/by_name", SQL_VALUES(sql_text(name)));
    if (query_next(row))
        read_user(row, user);
    return query_finish(row, err);
}

bool users_get(struct db *db, const char *name, struct user *user, struct error *err)
{
    return users_find(db, name, user, err) &&
           (*user->name || error_set(err, ERROR_INPUT, "there is no user '%s'", name));
}

bool users_exist(struct db *db, bool *exist, struct error *err)
{
    int64_t count = 0;
    bool ok = query_number(db, "users/count", NULL, &count, err);
    *exist = count > 0;
    return ok;
}

bool users_list(struct db *db, struct users *users, struct error *err)
{
    *users = (struct users){0};
    struct query *rows = query_start(db, "users/all", NULL);
    while (query_next(rows))
        read_user(rows, LIST_APPEND(users));
    return query_finish(rows, err);
}

static bool write_user(struct db *db, const char *statement, const struct user *user,
                       struct error *err)
{
    return query_run(db, statement,
                     SQL_VALUES(sql_text(user->name), sql_text(role_names[user->role]),
                                sql_text(user->password_hash)),
                     err);
}

bool users_add(struct db *db, const struct user *user, struct error *err)
{
    struct user known;
    if (!users_find(db, user->name, &known, err))
        return false;
    if (*known.name)
        return error_set(err, ERROR_INPUT, "there already is a user '%s'", known.name);
    return write_user(db, "users/add", user, err);
}

bool users_update(struct db *db, const struct user *user, struct error *err)
{
    return write_user(db, "users/update", user, err);
}

bool users_remove(struct db *db, const struct user *user, struct error *err)
{
    return query_run(db, "users/remove", SQL_VALUES(sql_text(user->name)), err);
}
