#include "station/actions/lots.h"

#include "db/claim.h"
#include "station/qualify/approval.h"

/* Switching follows closed lots alone, so a forgotten one could keep a supplier on normal. */
static json_t *find_unclosed_rejections(struct db *db, const struct lot *lot, json_t *warnings)
{
    json_t *names = json_array();
    struct lots lots;
    struct error err;
    if (!lots_list(db, (struct lot_filter){lot->details.supplier, lot->module}, &lots, &err))
        json_array_append_new(warnings, json_text(err.message));
    for (size_t i = 0; i < lots.count; i++) {
        const struct lot *other = &lots.items[i];
        if (other->supplier_decision != DECISION_REJECTED || other->closed_at[0] ||
            other->is_virtual != lot->is_virtual || other->details.resubmits[0])
            continue;
        json_array_append_new(names, json_text(other->details.name));
        json_array_append_new(warnings,
                              json_sprintf("lot %s is rejected but not closed, so it has not "
                                           "counted toward the severity of lot %s",
                                           other->details.name, lot->details.name));
    }
    free(lots.items);
    return names;
}

bool action_open_lot(struct db *db, const struct lot_details *details, const struct module *module,
                     struct opened_lot *opened, struct error *err)
{
    struct lot *lot = lot_open(db, details, module, err);
    if (!lot)
        return false;
    json_t *json = lot_to_json(lot), *approval = approval_of_lot(db, lot), *warnings = json_array();
    json_put(json, "first_article", approval);
    json_put(json, "unclosed_rejections", find_unclosed_rejections(db, lot, warnings));
    if (*json_get_text(approval, "warning"))
        json_array_append_new(warnings, json_sprintf("%s; see 'lcdqc first-article --help'",
                                                     json_get_text(approval, "warning")));
    if (*lot->room_warning)
        json_array_append_new(warnings, json_text(lot->room_warning));
    json_put(json, "warnings", warnings);
    *opened = (struct opened_lot){lot, json};
    return true;
}

void opened_lot_clear(struct opened_lot *opened)
{
    lot_free(opened->lot);
    json_decref(opened->json);
}

/* Takes over `lot`, which is open. */
static struct lot *close_if_ready(struct db *db, struct lot *lot, const char *by,
                                  const char *reason, struct error *err)
{
    if (db_is_claimed(db, lot->details.name)) {
        error_format(err, ERROR_INPUT, "a unit of lot %s is on the jig: wait for its verdict",
                     lot->details.name);
        return lot;
    }
    struct lot *after = lot_close_despite_doubt(db, lot->uid, by, reason, err);
    lot_free(lot);
    if (after && !*after->closed_at)
        lot_explain_open(after, err);
    return after;
}

struct lot *action_close_lot(struct db *db, const struct hook *hook, const char *name,
                             const char *by, const char *reason, struct error *err)
{
    if (!db_begin(db, err))
        return NULL;
    struct lot *lot = lot_load(db, name, err);
    bool was_open = lot && !*lot->closed_at;
    if (was_open)
        lot = close_if_ready(db, lot, by, reason, err);
    if (!db_end(db, lot != NULL, err) || !lot) {
        lot_free(lot);
        return NULL;
    }
    if (was_open && *lot->closed_at)
        hook_tell_lot(hook, db, lot);
    return lot;
}
