#include <stdio.h>

#include "base/version.h"
#include "station/cli/args.h"
#include "station/cli/output.h"

static enum exit_status run(const struct args *args, struct error *err)
{
    (void)err;
    if (args->json)
        output_json(json_pack("{ss}", "version", lcdqc_version));
    else
        printf("lcdqc %s\n", lcdqc_version);
    return STATUS_DONE;
}

const struct command version_command = {
    .name = "version",
    .group = GROUP_STATION,
    .summary = "say which release this is",
    .usage = "version",
    .example = "version --json",
    .run = run,
};
