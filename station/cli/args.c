#include "station/cli/args.h"

#include <getopt.h>
#include <inttypes.h>
#include <string.h>

#include "base/text/text.h"

#define MAX_FLAGS 64
#define FIRST_LONG 256 /* getopt's answers from here on are indexes, below it letters */

const struct flag common_flags[] = {
    {.name = "json", .help = "print one JSON object and nothing else"},
    {.name = "db",
     .value = "FILE|URL",
     .help = "the database (else $LCDQC_DB, else the data folder)"},
    {.name = "limits", .value = "DIR", .help = "modules that add to or override those built in"},
    {.name = "help", .letter = 'h', .help = "show this"},
    {0},
};

struct grammar {
    const struct flag *flags[MAX_FLAGS];
    struct option options[MAX_FLAGS + 1];
    char letters[2 * MAX_FLAGS + 3];
    int count;
};

static void grammar_add(struct grammar *grammar, const struct flag *flags)
{
    for (const struct flag *flag = flags; flag && flag->name; flag++) {
        if (grammar->count == MAX_FLAGS)
            abort();
        grammar->options[grammar->count] =
            (struct option){flag->name, flag->value ? required_argument : no_argument, NULL,
                            flag->letter ? flag->letter : FIRST_LONG + grammar->count};
        grammar->flags[grammar->count++] = flag;
        if (flag->letter)
            TEXT_APPEND(grammar->letters, "%c%s", flag->letter, flag->value ? ":" : "");
    }
}

static const struct flag *grammar_find(const struct grammar *grammar, int answer)
{
    for (int i = 0; i < grammar->count; i++)
        if (grammar->options[i].val == answer)
            return grammar->flags[i];
    return NULL;
}

/* getopt takes any unique start of a flag; a script using one would break as flags are added. */
static bool spelled_out(const struct flag *flag, const char *word)
{
    return strncmp(word, "--", 2) != 0 || strcspn(word + 2, "=") == strlen(flag->name);
}

static bool take_flag(struct args *args, const struct flag *flag, int answer, const char *word,
                      struct error *err)
{
    if (answer == ':')
        return error_set(err, ERROR_INPUT, "%s needs a value", word);
    if (!flag || !spelled_out(flag, word))
        return error_set(err, ERROR_INPUT, "there is no flag %s; see 'lcdqc %s --help'", word,
                         args->command->name);
    if (flag->value && !flag->repeats && args_has(args, flag->name))
        return error_set(err, ERROR_INPUT, "--%s is given twice", flag->name);
    *LIST_APPEND(&args->given) = (struct given_flag){flag, flag->value ? optarg : ""};
    return true;
}

/* A database's address may hold a password. */
static const char *fit_to_show(const char *word)
{
    return strstr(word, "://") || strstr(word, "password=") ? "..." : word;
}

static bool check_operands(const struct args *args, struct error *err)
{
    const struct command *command = args->command;
    if (args->operand_count > command->max_operands)
        return error_set(err, ERROR_INPUT, "'%s' is one word too many; see 'lcdqc %s --help'",
                         fit_to_show(args->operands[command->max_operands]), command->name);
    if (args->operand_count < command->min_operands)
        return error_set(err, ERROR_INPUT, "usage: lcdqc %.*s; see 'lcdqc %s --help'",
                         (int)strcspn(command->usage, "\n"), command->usage, command->name);
    return true;
}

bool args_parse(struct args *args, const struct command *command, int argc, char **argv,
                struct error *err)
{
    /* The '-' hands over operands where they stand, whatever POSIXLY_CORRECT says. */
    struct grammar grammar = {.letters = "-:"};
    grammar_add(&grammar, command->flags);
    grammar_add(&grammar, common_flags);
    *args = (struct args){.command = command, .operands = argv + 1};

    optind = 0;
    for (int at = 1;; at = optind) {
        int answer = getopt_long(argc, argv, grammar.letters, grammar.options, NULL);
        if (answer == -1)
            break;
        if (answer == 1)
            argv[++args->operand_count] = optarg;
        else if (!take_flag(args, grammar_find(&grammar, answer), answer, argv[at], err))
            return false;
    }
    while (optind < argc)
        argv[++args->operand_count] = argv[optind++];
    args->json = args_has(args, "json");
    return args_has(args, "help") || check_operands(args, err);
}

void args_free(struct args *args)
{
    free(args->given.items);
}

bool args_has(const struct args *args, const char *flag)
{
    return args_text(args, flag) != NULL;
}

const char *args_text(const struct args *args, const char *flag)
{
    for (size_t i = 0; i < args->given.count; i++)
        if (text_equal(args->given.items[i].flag->name, flag))
            return args->given.items[i].value;
    return NULL;
}

const char *args_required(const struct args *args, const char *flag, struct error *err)
{
    const char *value = args_text(args, flag);
    if (!value)
        error_format(err, ERROR_INPUT, "--%s is needed; see 'lcdqc %s --help'", flag,
                     args->command->name);
    return value;
}

const char **args_all(const struct args *args, const char *flag, size_t *count)
{
    const char **values = xcalloc(args->given.count, sizeof(const char *));
    *count = 0;
    for (size_t i = 0; i < args->given.count; i++)
        if (text_equal(args->given.items[i].flag->name, flag))
            values[(*count)++] = args->given.items[i].value;
    return values;
}

bool args_number(const struct args *args, const char *flag, double *value, struct error *err)
{
    const char *text = args_text(args, flag);
    return !text || text_to_number(text, value) ||
           error_set(err, ERROR_INPUT, "--%s takes a number such as 0.65, not '%s'", flag, text);
}

bool args_integer(const struct args *args, const char *flag, int64_t min, int64_t max,
                  int64_t *value, struct error *err)
{
    const char *text = args_text(args, flag);
    return !text || (text_to_integer(text, value) && *value >= min && *value <= max) ||
           error_set(err, ERROR_INPUT,
                     "--%s takes a whole number from %" PRId64 " to %" PRId64 ", not '%s'", flag,
                     min, max, text);
}

bool args_choice(const struct args *args, const char *flag, const char *const *names, size_t count,
                 int *index, struct error *err)
{
    const char *text = args_text(args, flag);
    if (!text)
        return true;
    *index = text_index(text, names, count);
    if (*index >= 0)
        return true;
    char choices[400];
    text_join_choices(choices, sizeof choices, names, count);
    return error_set(err, ERROR_INPUT, "--%s takes %s, not '%s'", flag, choices, text);
}

bool args_name(const struct args *args, const char *flag, char *out, size_t size, struct error *err)
{
    const char *text = args_text(args, flag);
    return !text || text_clean_name(out, size, text, flag, err);
}
