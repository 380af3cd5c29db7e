/* The hook that a command line names. */
#pragma once

#include "station/cli/args.h"
#include "station/hook/hook.h"

// clang-format off
#define HOOK_FLAG {.name = "hook", .value = "FILE", .help = "use this file's [hook], also for virtual units"}
#define HOOK_JIG_FLAG {.name = "jig", .value = "FILE", .help = "whose hook (else $LCDQC_JIG, else jig.ini)"}
// clang-format on

/* From --hook, else from the jig file that a test would use. The command has both flags. */
MUST_CHECK bool cli_open_hook(const struct args *args, struct hook *hook, struct error *err);
