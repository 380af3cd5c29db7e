/* A parsed command line. Flags may stand anywhere in it. */
#pragma once

#include "base/alloc.h"
#include "station/cli/command.h"

struct given_flag {
    const struct flag *flag;
    const char *value;
};

struct args {
    const struct command *command;
    char *const *operands;
    size_t operand_count;
    bool json;
    struct {
        LIST_OF(struct given_flag);
    } given;
};

/* --json, --db, --limits and --help; ends with {0}. */
extern const struct flag common_flags[];

/* `argv` is without the command's name, and is reordered. Call args_free whatever the result. */
MUST_CHECK bool args_parse(struct args *args, const struct command *command, int argc, char **argv,
                           struct error *err);
void args_free(struct args *args);

bool args_has(const struct args *args, const char *flag);

/* NULL if the flag was not given. */
const char *args_text(const struct args *args, const char *flag);

/* As args_text, but its absence is an error. */
MUST_CHECK const char *args_required(const struct args *args, const char *flag, struct error *err);

/* Every value of a flag that repeats. The caller frees the array alone. */
const char **args_all(const struct args *args, const char *flag, size_t *count);

/* These leave the result as it is when the flag was not given. */
MUST_CHECK bool args_number(const struct args *args, const char *flag, double *value,
                            struct error *err);
MUST_CHECK bool args_integer(const struct args *args, const char *flag, int64_t min, int64_t max,
                             int64_t *value, struct error *err);
MUST_CHECK bool args_choice(const struct args *args, const char *flag, const char *const *names,
                            size_t count, int *index, struct error *err);

/* A serial, a lot or a person, cleaned by text_clean_name. */
MUST_CHECK bool args_name(const struct args *args, const char *flag, char *out, size_t size,
                          struct error *err);
