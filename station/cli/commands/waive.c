#include "station/cli/remark_flags.h"

static enum exit_status run(const struct args *args, struct error *err)
{
    return cli_remark_on_attempt(args, REMARK_WAIVER, "waived, and counts as before", err);
}

const struct command waive_command = {
    .name = "waive",
    .group = GROUP_LOTS,
    .summary = "release a failed unit for use, with a name and a reason",
    .usage = "waive SERIAL --by NAME --reason TEXT [--lot L] [--attempt N]",
    .details = "The unit still counts against its lot and its supplier. Reports mark the waiver.",
    .example = "waive SN-0042 --by engineer-1 --reason 'the spot lies behind our bezel'",
    .flags = attempt_remark_flags,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
