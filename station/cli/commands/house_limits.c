#include "station/actions/what_if.h"
#include "station/cli/open_module.h"
#include "station/cli/qualify_output.h"

static enum exit_status run(const struct args *args, struct error *err)
{
    return cli_answer(args, what_if_house_limits, house_limits_report, err);
}

static const struct flag flags[] = {MODULE_FLAG, HISTORY_FLAGS, REPORT_FLAG, {0}};

const struct command house_limits_command = {
    .name = "house-limits",
    .group = GROUP_QUALIFY,
    .summary = "propose limits from passed units, where the datasheet gives a typical value",
    .usage = "house-limits --module M [--since DATE] [-o FILE.pdf]",
    .details =
        "It changes nothing: try a proposal with rejudge, then put it in the module's table.",
    .example = "house-limits --module @M -o proposal.pdf",
    .flags = flags,
    .run = run,
};
