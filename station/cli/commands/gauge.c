#include "station/cli/study_command.h"

static enum exit_status run(const struct args *args, struct error *err)
{
    static const struct study_verb verbs[] = {
        {"open", true, " module serial appraiser trials reading by ", study_verb_open, NULL},
        {"test", true, TEST_FLAG_NAMES, study_verb_test, NULL},
        {0},
    };
    return study_command_run(args, QUALIFY_GAUGE, verbs, err);
}

static const struct flag flags[] = {
    MODULE_FLAG,
    SERIAL_FLAG,
    {.name = "appraiser",
     .value = "NAME",
     .help = "who takes part; with test, whose runs to make",
     .repeats = true},
    TRIALS_FLAG,
    {.name = "reading",
     .value = "NAME",
     .help = "such as idd_ma; else each that has two limits",
     .repeats = true},
    BY_FLAG,
    REPORT_FLAG,
    OPERATOR_FLAGS,
    JIG_FLAGS,
    {0},
};

const struct command gauge_command = {
    .name = "gauge",
    .group = GROUP_QUALIFY,
    .summary = "find the station's repeatability and reproducibility by guided repeat runs",
    .usage = "gauge open ID --module M --serial S... --appraiser NAME... [--trials N]\n"
             "gauge test ID [--appraiser NAME] [--jig virtual|FILE]\n"
             "gauge show ID [-o FILE.pdf]\n"
             "gauge list",
    .details = "Ten units, three appraisers and three trials are usual.\n" STUDY_EXIT_STATUS,
    .example = "gauge open G-1 --module @M --serial A --serial B --appraiser operator-1\n"
               "gauge test G-1 -o G-1.pdf",
    .flags = flags,
    .min_operands = 1,
    .max_operands = 2,
    .run = run,
};
