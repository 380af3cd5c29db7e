#include "limits/qualify/tables.h"
#include "station/cli/output.h"
#include "station/cli/study_command.h"

static enum exit_status list_tests(const struct study_call *call, struct error *err)
{
    struct module *module = cli_open_module(call->args, err);
    json_t *tests = module ? qualify_reliability_tests(module, err) : NULL, *test;
    module_close(module);
    if (!tests)
        return STATUS_FROM_ERROR;
    size_t i;
    if (call->args->json)
        output_json(json_pack("{sO}", "tests", tests));
    else if (!json_array_size(tests))
        puts("The module has no reliability.csv.");
    else
        json_array_foreach (tests, i, test) {
            printf("%-15s %s\n%16s", json_get_text(test, "test"), json_get_text(test, "condition"),
                   "");
            if (json_get_figure(test, "hours") > 0)
                printf("%g h, ", json_get_figure(test, "hours"));
            printf("%g h to recover, %g to %g units (%s)\n",
                   json_get_figure(test, "recovery_hours"), json_get_figure(test, "min_units"),
                   json_get_figure(test, "max_units"), json_get_text(test, "source"));
        }
    json_decref(tests);
    return STATUS_DONE;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    static const struct study_verb verbs[] = {
        {"tests", false, " module ", list_tests, NULL},
        {"open", true, " module supplier test serial by ", study_verb_open, NULL},
        {"test", true, TEST_FLAG_NAMES, study_verb_test, NULL},
        {"expose", true, " hours ended note by ", NULL, qualify_expose},
        {0},
    };
    return study_command_run(args, QUALIFY_RELIABILITY, verbs, err);
}

static const struct flag flags[] = {
    MODULE_FLAG,
    {.name = "test", .value = "NAME", .help = "one of those that 'reliability tests' lists"},
    {.name = "supplier", .value = "NAME", .help = "whose units they are"},
    SERIAL_FLAG,
    {.name = "hours", .value = "H", .help = "how long the exposure lasted"},
    {.name = "ended", .value = "TIME", .help = "when, as '2026-03-01 16:30'; else now"},
    {.name = "note", .value = "TEXT", .help = "such as the chamber, and what it read"},
    BY_FLAG,
    REPORT_FLAG,
    OPERATOR_FLAGS,
    JIG_FLAGS,
    {0},
};

const struct command reliability_command = {
    .name = "reliability",
    .group = GROUP_QUALIFY,
    .summary = "compare units before and after heat, cold, humidity, shock, vibration or ESD",
    .usage = "reliability tests --module M\n"
             "reliability open ID --module M --test NAME --serial S...\n"
             "reliability test ID [--serial S] [--jig virtual|FILE]\n"
             "reliability expose ID --by NAME --hours H [--ended TIME] [--note TEXT]\n"
             "reliability show ID [-o FILE.pdf]\n"
             "reliability list",
    .details = "test takes the baselines, and after the exposure and the recovery the "
               "retests.\n" STUDY_EXIT_STATUS,
    .example = "reliability open R-1 --module @M --test humidity --serial A --serial B --serial C\n"
               "reliability expose R-1 --by engineer-1 --hours 96 --ended '2026-03-01 16:30'",
    .flags = flags,
    .min_operands = 1,
    .max_operands = 2,
    .run = run,
};
