/* Commands in which a person puts their name and a reason to something. */
#pragma once

#include "station/actions/attempts.h"
#include "station/cli/args.h"

/* clang-format off */
#define REMARK_FLAGS \
    {.name = "by", .value = "NAME", .help = "who decides this"}, \
    {.name = "reason", .value = "TEXT", .help = "why"}
/* clang-format on */

/* Both flags are required. */
MUST_CHECK bool cli_remark(const struct args *args, struct remark *remark, struct error *err);

/* What `void` and `waive` share: their flags, and their way from those to the output. */
extern const struct flag attempt_remark_flags[];

enum exit_status cli_remark_on_attempt(const struct args *args, enum attempt_remark kind,
                                       const char *done, struct error *err);
