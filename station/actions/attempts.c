#include "station/actions/attempts.h"

#include "base/text/text.h"

static bool same_series(const struct record *a, const struct record *b)
{
    return text_equal(a->lot, b->lot) && text_equal(a->module, b->module) &&
           a->is_virtual == b->is_virtual;
}

static bool pick(struct attempt_choice choice, const struct attempts *attempts, const char *serial,
                 char uid[UID_SIZE], struct error *err)
{
    const struct attempt *picked = NULL;
    for (size_t i = 0; i < attempts->count; i++) {
        const struct attempt *attempt = &attempts->items[i];
        if ((choice.lot && !text_equal(attempt->record->lot, choice.lot)) ||
            (choice.number && attempt->number != choice.number))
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

static bool find_uid(struct db *db, struct attempt_choice choice, char uid[UID_SIZE],
                     struct error *err)
{
    char serial[NAME_SIZE];
    struct attempts attempts = {0};
    bool ok = text_clean_name(serial, sizeof serial, choice.serial, "serial", err) &&
              records_find(db, (struct attempt_filter){.serial = serial}, &attempts, err) &&
              (attempts.count ||
               records_find(db, (struct attempt_filter){.uid = serial}, &attempts, err)) &&
              pick(choice, &attempts, serial, uid, err);
    attempts_clear(&attempts);
    return ok;
}

bool action_remark_on_attempt(struct db *db, struct attempt_choice choice, enum attempt_remark kind,
                              const char *by, const char *reason, struct attempts *after,
                              struct error *err)
{
    *after = (struct attempts){0};
    char found[UID_SIZE];
    const char *uid = choice.uid ? choice.uid : found;
    return (choice.uid || find_uid(db, choice, found, err)) &&
           (kind == REMARK_VOID ? records_void : records_waive)(db, uid, by, reason, err) &&
           records_find(db, (struct attempt_filter){.uid = uid}, after, err);
}
