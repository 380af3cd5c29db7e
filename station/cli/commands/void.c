#include "station/cli/remark_flags.h"

static enum exit_status run(const struct args *args, struct error *err)
{
    return cli_remark_on_attempt(args, REMARK_VOID, "void, and counts for nothing", err);
}

const struct command void_command = {
    .name = "void",
    .group = GROUP_LOTS,
    .summary = "take an attempt out of the counts, with a name and a reason",
    .usage = "void SERIAL --by NAME --reason TEXT [--lot L] [--attempt N]",
    .details = "The record stays. The serial's next pass or fail counts in its place; if there is\n"
               "none, another unit is drawn.",
    .example = "void SN-0042 --by engineer-1 --reason 'badly seated in the socket'",
    .flags = attempt_remark_flags,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
