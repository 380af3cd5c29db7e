#include "reports/export/selection.h"

#include <string.h>

static int by_uid(const void *a, const void *b)
{
    return strcmp(((const struct lot *)a)->uid, ((const struct lot *)b)->uid);
}

static int against_uid(const void *uid, const void *lot)
{
    return strcmp(uid, ((const struct lot *)lot)->uid);
}

bool selection_find(struct selection *selection, struct db *db, const char *lot, struct error *err)
{
    *selection = (struct selection){0};
    struct lots *lots = &selection->lots;
    if (!lot) {
        bool ok = lots_list(db, (struct lot_filter){0}, lots, err);
        if (lots->count)
            qsort(lots->items, lots->count, sizeof *lots->items, by_uid);
        return ok;
    }
    struct lot *named = lot_load(db, lot, err);
    if (!named)
        return false;
    struct lot *copy = LIST_APPEND(lots);
    copy->details = named->details;
    memcpy(copy->uid, named->uid, sizeof copy->uid);
    selection->filter.lot_uid = copy->uid;
    lot_free(named);
    return true;
}

const struct lot_details *selection_lot_of(const struct selection *selection,
                                           const struct attempt *attempt)
{
    const struct lots *lots = &selection->lots;
    const struct lot *lot = NULL;
    if (lots->count)
        lot = bsearch(attempt->lot_uid, lots->items, lots->count, sizeof *lots->items, against_uid);
    return lot ? &lot->details : NULL;
}
