#include "station/cli/remark_flags.h"

#include <limits.h>
#include <stdio.h>

#include "station/cli/open_db.h"
#include "station/cli/output.h"

const struct flag attempt_remark_flags[] = {
    REMARK_FLAGS,
    {.name = "lot", .value = "L", .help = "the lot, where the serial is in several"},
    {.name = "attempt",
     .value = "N",
     .help = "which attempt; else the one that counts, or the last"},
    {0},
};

bool cli_remark(const struct args *args, struct remark *remark, struct error *err)
{
    return args_required(args, "by", err) && args_required(args, "reason", err) &&
           remark_make(remark, args_text(args, "by"), args_text(args, "reason"), err);
}

enum exit_status cli_remark_on_attempt(const struct args *args, enum attempt_remark kind,
                                       const char *done, struct error *err)
{
    struct remark remark;
    struct db *db = cli_remark(args, &remark, err) ? cli_open_existing_db(args, err) : NULL;
    struct attempt_choice choice = {.serial = args->operands[0], .lot = args_text(args, "lot")};
    struct attempts after = {0};
    bool ok = db && args_integer(args, "attempt", 1, INT_MAX, &choice.number, err) &&
              action_remark_on_attempt(db, choice, kind, remark.by, remark.reason, &after, err);
    if (ok && args->json)
        output_json(attempt_to_json(after.items));
    else if (ok)
        printf("Attempt %d at %s (%s) is %s.\n", after.items->number, after.items->record->serial,
               verdict_names[after.items->record->verdict], done);
    attempts_clear(&after);
    db_close(db);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}
