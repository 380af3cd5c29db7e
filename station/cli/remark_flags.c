#include "station/cli/remark_flags.h"

#include <limits.h>
#include <stdio.h>

#include "base/text.h"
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

static bool same_series(const struct record *a, const struct record *b)
{
    return text_equal(a->lot, b->lot) && text_equal(a->module, b->module) &&
           a->is_virtual == b->is_virtual;
}

static bool pick(const struct args *args, const struct attempts *attempts, const char *serial,
                 char uid[UID_SIZE], struct error *err)
{
    const char *lot = args_text(args, "lot");
    int64_t number = 0;
    if (!args_integer(args, "attempt", 1, INT_MAX, &number, err))
        return false;
    const struct attempt *picked = NULL;
    for (size_t i = 0; i < attempts->count; i++) {
        const struct attempt *attempt = &attempts->items[i];
        if ((lot && !text_equal(attempt->record->lot, lot)) ||
            (number && attempt->number != number))
            continue;
        if (picked && !same_series(picked->record, attempt->record))
            return error_set(err, ERROR_INPUT,
                             "several units have the serial %s; give --lot, or in place of the "
                             "serial the record's uid from 'lcdqc unit --json'",
                             serial);
        if (!picked || !picked->counts)
            picked = attempt;
    }
    if (!picked)
        return error_set(err, ERROR_INPUT, "there is no such attempt at %s; see 'lcdqc unit'",
                         serial);
    text_copy(uid, UID_SIZE, picked->record->uid);
    return true;
}

static bool find_uid(struct db *db, const struct args *args, char uid[UID_SIZE], struct error *err)
{
    char serial[NAME_SIZE];
    struct attempts attempts = {0};
    bool ok = text_clean_name(serial, sizeof serial, args->operands[0], "serial", err) &&
              records_find(db, (struct attempt_filter){.serial = serial}, &attempts, err) &&
              (attempts.count ||
               records_find(db, (struct attempt_filter){.uid = serial}, &attempts, err)) &&
              pick(args, &attempts, serial, uid, err);
    attempts_clear(&attempts);
    return ok;
}

enum exit_status cli_remark_on_attempt(const struct args *args, attempt_remarker *record_remark,
                                       const char *done, struct error *err)
{
    struct remark remark;
    struct db *db = cli_remark(args, &remark, err) ? cli_open_existing_db(args, err) : NULL;
    char uid[UID_SIZE];
    struct attempts after = {0};
    bool ok = db && find_uid(db, args, uid, err) &&
              record_remark(db, uid, remark.by, remark.reason, err) &&
              records_find(db, (struct attempt_filter){.uid = uid}, &after, err);
    if (ok && args->json)
        output_json(attempt_to_json(after.items));
    else if (ok)
        printf("Attempt %d at %s (%s) is %s.\n", after.items->number, after.items->record->serial,
               verdict_names[after.items->record->verdict], done);
    attempts_clear(&after);
    db_close(db);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}
