#include "station/cli/study_command.h"

static enum exit_status run(const struct args *args, struct error *err)
{
    static const struct study_verb verbs[] = {
        {"open", true, " module supplier serial by ", study_verb_open, NULL},
        {"test", true, TEST_FLAG_NAMES, study_verb_test, NULL},
        {"enter", true, " set by ", NULL, qualify_enter},
        {"approve", true, " by reason deviation ", NULL, qualify_approve},
        {"reject", true, " by reason ", NULL, qualify_reject},
        {0},
    };
    return study_command_run(args, QUALIFY_FIRST_ARTICLE, verbs, err);
}

static const struct flag flags[] = {
    MODULE_FLAG,
    {.name = "supplier", .value = "NAME", .help = "the only one for whom an approval will hold"},
    SERIAL_FLAG,
    {.name = "set", .value = "KEY=ANSWER", .help = "a line's answer", .repeats = true},
    BY_FLAG,
    {.name = "reason", .value = "TEXT", .help = "why it is approved or rejected"},
    {.name = "deviation", .help = "approve it although lines are NG"},
    REPORT_FLAG,
    OPERATOR_FLAGS,
    JIG_FLAGS,
    {0},
};

const struct command first_article_command = {
    .name = "first-article",
    .group = GROUP_QUALIFY,
    .summary = "fill in a new part's sample sheet and RoHS declaration, and approve it",
    .usage = "first-article open ID --module M --serial S... [--supplier NAME]\n"
             "first-article test ID [--serial S] [--jig virtual|FILE]\n"
             "first-article enter ID --by NAME --set KEY=ANSWER...\n"
             "first-article approve ID --by NAME [--deviation --reason TEXT]\n"
             "first-article reject ID --by NAME --reason TEXT\n"
             "first-article show ID [-o FILE.pdf]\n"
             "first-article list",
    .details = "show lists the keys. An answer is one or more readings, 'pass', 'ng: REASON' or\n"
               "'n/a: REASON'. Rejecting also withdraws an approval.\n" STUDY_EXIT_STATUS,
    .example = "first-article open FA-1 --module @M --serial S1\n"
               "first-article enter FA-1 --by engineer-1 --set module_width_mm=80.1 --set 1.1=pass",
    .flags = flags,
    .min_operands = 1,
    .max_operands = 2,
    .run = run,
};
