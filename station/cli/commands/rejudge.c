#include "station/actions/what_if.h"
#include "station/cli/open_module.h"
#include "station/cli/qualify_output.h"

static enum exit_status run(const struct args *args, struct error *err)
{
    return cli_answer(args, what_if_rejudged, rejudge_report, err);
}

static const struct flag flags[] = {
    MODULE_FLAG,
    {.name = "set",
     .value = "NAME.min|max=X",
     .help = "a limit to try; X may be 'none'",
     .repeats = true},
    {.name = "lot", .value = "L", .help = "look at this lot alone"},
    HISTORY_FLAGS,
    REPORT_FLAG,
    {0},
};

const struct command rejudge_command = {
    .name = "rejudge",
    .group = GROUP_QUALIFY,
    .summary = "list the units and lots whose verdict other limits would change",
    .usage = "rejudge --module M [--limits DIR] [--set NAME.min|max=X]... [-o FILE.pdf]",
    .details = "No record is altered, and the exit status is 0 whatever would change.",
    .example = "rejudge --module @M --set idd_ma.max=1.4 -o effect.pdf\n"
               "rejudge --module @M --limits edited/",
    .flags = flags,
    .run = run,
};
