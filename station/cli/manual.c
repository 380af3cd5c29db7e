#include "station/cli/manual.h"

#include <stdio.h>

#include "base/embedded.h"
#include "base/version.h"
#include "station/cli/args.h"
#include "station/cli/help.h"

/* No line may start as a request, and a dash must stay one that can be pasted. */
static void print_roff(const char *text)
{
    for (bool line_start = true; *text; line_start = *text++ == '\n') {
        if (line_start && (*text == '.' || *text == '\''))
            fputs("\\&", stdout);
        if (*text == '-' || *text == '\\')
            fputs(*text == '-' ? "\\-" : "\\e", stdout);
        else
            putchar(*text);
    }
}

static void print_man_forms(const char *forms)
{
    fputs(".PP\n.nf\n", stdout);
    for (bool line_start = true; *forms; line_start = *forms++ == '\n') {
        if (line_start)
            fputs(*forms == ' ' ? "      " : "lcdqc ", stdout);
        print_roff((char[]){*forms, '\0'});
    }
    fputs("\n.fi\n", stdout);
}

static void print_man_flags(const struct flag *flags)
{
    for (const struct flag *flag = flags; flag && flag->name; flag++) {
        fputs(".TP\n\\fB\\-\\-", stdout);
        print_roff(flag->name);
        fputs("\\fR \\fI", stdout);
        print_roff(flag->value ? flag->value : "");
        fputs("\\fR\n", stdout);
        print_roff(flag->help);
        putchar('\n');
    }
}

static void print_man_command(const struct command *command)
{
    printf(".SS %s\n", command->name);
    print_roff(command->summary);
    putchar('\n');
    print_man_forms(command->usage);
    if (command->details) {
        fputs(".PP\n.nf\n", stdout);
        print_roff(command->details);
        fputs("\n.fi\n", stdout);
    }
    print_man_flags(command->flags);
    fputs(".PP\nExample:\n", stdout);
    char *example = help_example(command);
    print_man_forms(example);
    free(example);
}

void manual_print_man_page(const struct command *const *commands, size_t count)
{
    printf(".TH LCDQC 1 \"\" \"lcdqc %s\"\n", lcdqc_version);
    fputs(embedded_text(station_files, "install/manual.roff"), stdout);
    puts(".SH FLAGS OF EVERY COMMAND");
    print_man_flags(common_flags);
    puts(".SH COMMANDS");
    for (enum command_group group = 0; group < GROUP_COUNT; group++)
        for (size_t i = 0; i < count; i++)
            if (commands[i]->group == group)
                print_man_command(commands[i]);
}

static void print_flag_words(const struct flag *flags)
{
    for (const struct flag *flag = flags; flag && flag->name; flag++)
        printf(" --%s", flag->name);
}

void manual_print_completion(const struct command *const *commands, size_t count)
{
    puts("declare -gA _lcdqc_flags=(");
    for (size_t i = 0; i < count; i++) {
        printf("    [%s]='", commands[i]->name);
        print_flag_words(commands[i]->flags);
        print_flag_words(common_flags);
        puts("'");
    }
    puts(")");
    fputs(embedded_text(station_files, "install/completion.bash"), stdout);
}
