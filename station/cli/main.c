#include <signal.h>
#include <string.h>

#include "base/text/text.h"
#include "station/cli/args.h"
#include "station/cli/help.h"
#include "station/cli/manual.h"
#include "station/cli/output.h"

#define COMMAND(name) extern const struct command name##_command;
#include "command_list.h"
#undef COMMAND

static const struct command *const commands[] = {
#define COMMAND(name) &name##_command,
#include "command_list.h"
#undef COMMAND
};

static bool has_word(int argc, char **argv, const char *word)
{
    for (int i = 1; i < argc && !text_equal(argv[i], "--"); i++)
        if (text_equal(argv[i], word))
            return true;
    return false;
}

/* Takes the command's name out of argv, wherever the common flags leave it. NULL if none. */
static const char *take_name(int *argc, char **argv)
{
    for (int i = 1; i < *argc; i++) {
        const char *word = argv[i];
        if (word[0] != '-') {
            memmove(&argv[i], &argv[i + 1], (size_t)(*argc - i) * sizeof(char *));
            --*argc;
            return word;
        }
        for (const struct flag *flag = common_flags; flag->name; flag++)
            i += flag->value && word[1] == '-' && text_equal(word + 2, flag->name);
    }
    return NULL;
}

static enum exit_status run_command(const struct command *command, int argc, char **argv,
                                    struct error *err)
{
    struct args args;
    enum exit_status status = STATUS_FROM_ERROR;
    if (args_parse(&args, command, argc, argv, err)) {
        status = STATUS_DONE;
        if (args_has(&args, "help"))
            help_print_command(command);
        else
            status = command->run(&args, err);
    }
    args_free(&args);
    return status;
}

static const struct command *find_command(const char *name, struct error *err)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (text_equal(commands[i]->name, name))
            return commands[i];
    error_format(err, ERROR_INPUT, "there is no command '%s'; see 'lcdqc --help'", name);
    return NULL;
}

/* `topic` is a command, "man", "completion" or NULL. */
static enum exit_status help(const char *topic, struct error *err)
{
    const struct command *command;
    if (!topic)
        help_print_overview(commands, COUNT_OF(commands));
    else if (text_equal(topic, "man"))
        manual_print_man_page(commands, COUNT_OF(commands));
    else if (text_equal(topic, "completion"))
        manual_print_completion(commands, COUNT_OF(commands));
    else if ((command = find_command(topic, err)))
        help_print_command(command);
    else
        return STATUS_FROM_ERROR;
    return STATUS_DONE;
}

static enum exit_status dispatch(int argc, char **argv, struct error *err)
{
    const char *name = take_name(&argc, argv);
    if (!name && has_word(argc, argv, "--version"))
        return run_command(&version_command, 1, argv, err);
    if (!name) {
        help(NULL, err);
        bool asked = has_word(argc, argv, "--help") || has_word(argc, argv, "-h");
        return asked ? STATUS_DONE : STATUS_BAD_INPUT;
    }
    if (text_equal(name, "help"))
        return help(take_name(&argc, argv), err);
    const struct command *command = find_command(name, err);
    return command ? run_command(command, argc, argv, err) : STATUS_FROM_ERROR;
}

int main(int argc, char **argv)
{
    /* A closed pipe or a file size limit must fail a write, not kill us with the rails on. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    bool json = has_word(argc, argv, "--json");
    struct error err = {0};
    enum exit_status status = dispatch(argc, argv, &err);
    if (status == STATUS_FROM_ERROR)
        status = output_error(&err, json);
    return output_finish(status);
}
