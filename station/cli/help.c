#include "station/cli/help.h"

#include <stdio.h>
#include <string.h>

#include "base/text/text.h"
#include "limits/tables/module.h"
#include "station/cli/args.h"

#define MODULE_MARK "@M"

static const char *const group_titles[GROUP_COUNT] = {
    "Units and limits", "Images and measured defects", "Lots and suppliers", "Qualification",
    "The station",
};

void help_print_overview(const struct command *const *commands, size_t count)
{
    puts("lcdqc: incoming inspection of LCD modules\n\nusage: lcdqc COMMAND [FLAG]...");
    for (enum command_group group = 0; group < GROUP_COUNT; group++) {
        const char *title = group_titles[group];
        for (size_t i = 0; i < count; i++) {
            if (commands[i]->group != group)
                continue;
            if (title)
                printf("\n%s\n", title);
            title = NULL;
            printf("  %-14s %s\n", commands[i]->name, commands[i]->summary);
        }
    }
    puts("\n'lcdqc COMMAND --help' gives a command's flags and an example. Start with 'lcdqc "
         "demo'.\n"
         "Exit status: 0 pass, accepted or done; 1 fail or rejected; 2 bad usage or input;\n"
         "3 incomplete or station error.");
}

/* A line that starts with a space carries on the one above. */
static void print_forms(const char *title, const char *forms)
{
    printf("\n%s\n", title);
    while (*forms) {
        size_t length = strcspn(forms, "\n");
        printf("  %s %.*s\n", *forms == ' ' ? "     " : "lcdqc", (int)length, forms);
        forms += length + (forms[length] != '\0');
    }
}

static void print_flags(const struct flag *flags)
{
    for (const struct flag *flag = flags; flag && flag->name; flag++) {
        char form[80] = "";
        if (flag->letter)
            TEXT_FORMAT(form, "-%c, ", flag->letter);
        TEXT_APPEND(form, "--%s %s", flag->name, flag->value ? flag->value : "");
        printf("  %-26s %s\n", form, flag->help);
    }
}

char *help_example(const struct command *command)
{
    struct error err;
    struct module_ids ids;
    const char *module = module_list(NULL, &ids, &err) && ids.count ? ids.items[0].id : "M";
    struct bytes text = {0};
    const char *rest = command->example;
    for (const char *mark; (mark = strstr(rest, MODULE_MARK)); rest = mark + strlen(MODULE_MARK))
        bytes_printf(&text, "%.*s%s", (int)(mark - rest), rest, module);
    bytes_add_text(&text, rest);
    free(ids.items);
    return text.data;
}

void help_print_command(const struct command *command)
{
    printf("lcdqc %s: %s\n", command->name, command->summary);
    print_forms("Usage", command->usage);
    if (command->details)
        printf("\n%s\n", command->details);
    puts("\nFlags");
    print_flags(command->flags);
    print_flags(common_flags);
    char *example = help_example(command);
    print_forms("Example", example);
    free(example);
}
