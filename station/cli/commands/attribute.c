#include "station/cli/study_command.h"

static enum exit_status run(const struct args *args, struct error *err)
{
    static const struct study_verb verbs[] = {
        {"open", true, " module good bad trials by ", study_verb_open, NULL},
        {"test", true, TEST_FLAG_NAMES, study_verb_test, NULL},
        {0},
    };
    return study_command_run(args, QUALIFY_ATTRIBUTE, verbs, err);
}

static const struct flag flags[] = {
    MODULE_FLAG,
    {.name = "good", .value = "S", .help = "a unit that should pass", .repeats = true},
    {.name = "bad", .value = "S", .help = "a unit that should fail", .repeats = true},
    TRIALS_FLAG,
    {.name = "serial", .value = "S", .help = "the only unit to test"},
    BY_FLAG,
    REPORT_FLAG,
    OPERATOR_FLAGS,
    JIG_FLAGS,
    {0},
};

const struct command attribute_command = {
    .name = "attribute",
    .group = GROUP_QUALIFY,
    .summary = "find how well the station's verdicts agree with reference verdicts",
    .usage = "attribute open ID --module M --good S... --bad S... [--trials N]\n"
             "attribute test ID [--serial S] [--jig virtual|FILE]\n"
             "attribute show ID [-o FILE.pdf]\n"
             "attribute list",
    .details =
        "On the virtual jig, test each bad unit with --serial and its --fault.\n" STUDY_EXIT_STATUS,
    .example = "attribute open T-1 --module @M --good A --good B --bad C --bad D\n"
               "attribute test T-1 -o T-1.pdf",
    .flags = flags,
    .min_operands = 1,
    .max_operands = 2,
    .run = run,
};
