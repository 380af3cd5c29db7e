#include <sodium.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/text/text.h"
#include "db/users.h"
#include "station/cli/open_db.h"
#include "station/cli/output.h"

/* With room to see that a password is too long. */
#define LINE_SIZE (PASSWORD_MAX_LENGTH + 4)

static bool ask_twice(char password[LINE_SIZE], struct error *err)
{
    text_copy(password, LINE_SIZE, getpass("Password: "));
    const char *again = getpass("The same again: ");
    return (again && strncmp(password, again, LINE_SIZE - 1) == 0) ||
           error_set(err, ERROR_INPUT, "the two passwords differ");
}

static bool read_line(char password[LINE_SIZE], struct error *err)
{
    if (!fgets(password, LINE_SIZE, stdin))
        return error_set(err, ERROR_INPUT, "give the password as a line on standard input");
    password[strcspn(password, "\r\n")] = '\0';
    return true;
}

static bool take_password(struct user *user, struct error *err)
{
    char password[LINE_SIZE];
    bool ok = (isatty(STDIN_FILENO) ? ask_twice : read_line)(password, err) &&
              user_set_password(user, password, err);
    sodium_memzero(password, sizeof password);
    return ok;
}

static bool take_role(const struct args *args, struct user *user, struct error *err)
{
    int role = ROLE_NONE;
    if (!args_choice(args, "role", role_names, ROLE_COUNT, &role, err))
        return false;
    user->role = (enum role)role;
    return role != ROLE_NONE ||
           error_set(err, ERROR_INPUT, "give --role viewer, operator or engineer");
}

static bool add(struct db *db, const struct args *args, struct error *err)
{
    struct user user = {0};
    if (!text_clean_name(user.name, sizeof user.name, args->operands[1], "user's name", err))
        return false;
    if (strchr(user.name, ':')) /* where HTTP Basic would cut it */
        return error_set(err, ERROR_INPUT, "a user's name may not have a colon");
    return take_role(args, &user, err) && take_password(&user, err) && users_add(db, &user, err);
}

static bool change(struct db *db, const struct args *args, struct error *err)
{
    const char *action = args->operands[0];
    struct user user;
    if (!users_get(db, args->operands[1], &user, err))
        return false;
    if (text_equal(action, "remove"))
        return users_remove(db, &user, err);
    return (text_equal(action, "role") ? take_role(args, &user, err) : take_password(&user, err)) &&
           users_update(db, &user, err);
}

static void print_users(const struct users *users, bool as_json)
{
    json_t *list = json_array();
    for (const struct user *user = users->items; user < users->items + users->count; user++) {
        json_array_append_new(list, json_pack("{soss}", "name", json_text(user->name), "role",
                                              role_names[user->role]));
        if (!as_json)
            printf("%-9s %s\n", role_names[user->role], user->name);
    }
    if (as_json)
        output_json(json_pack("{sO}", "users", list));
    else if (!users->count)
        puts("There are no users: 'lcdqc serve' keeps to this machine, and asks only for a name.");
    json_decref(list);
}

static const struct action {
    const char *name;
    bool (*run)(struct db *db, const struct args *args, struct error *err); /* NULL: only list */
} actions[] = {
    {"add", add}, {"password", change}, {"role", change}, {"remove", change}, {"list", NULL},
};

static enum exit_status run(const struct args *args, struct error *err)
{
    for (const struct action *action = actions; action < actions + COUNT_OF(actions); action++) {
        if (!text_equal(args->operands[0], action->name) ||
            args->operand_count != (action->run ? 2 : 1))
            continue;
        struct users users = {0};
        char *path = cli_db_path(args); /* the plant's database has users of its own too */
        struct db *db = db_open(path, action->run ? DB_WRITE : DB_READ, err);
        free(path);
        bool ok = db && (!action->run || action->run(db, args, err)) && users_list(db, &users, err);
        if (ok)
            print_users(&users, args->json);
        free(users.items);
        db_close(db);
        return ok ? STATUS_DONE : STATUS_FROM_ERROR;
    }
    error_format(err, ERROR_INPUT,
                 "give add, password, role or remove and a name, or list; see 'lcdqc user --help'");
    return STATUS_FROM_ERROR;
}

static const struct flag flags[] = {
    {.name = "role", .value = "ROLE", .help = "viewer, operator or engineer"},
    {0},
};

const struct command user_command = {
    .name = "user",
    .group = GROUP_STATION,
    .summary = "say who may sign in to the console, and in what role",
    .usage = "user add NAME --role viewer|operator|engineer\n"
             "user password NAME\n"
             "user role NAME --role ROLE\n"
             "user remove NAME\n"
             "user list",
    .details = "A password is asked for on a terminal, or else read from standard input.\n"
               "Changes take hold at once in a server that is running.",
    .example = "user add operator-1 --role operator",
    .flags = flags,
    .min_operands = 1,
    .max_operands = 2,
    .run = run,
};
