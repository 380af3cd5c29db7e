#include "station/qualify/approval.h"

#include "base/text/text.h"
#include "reports/qualify/assess.h"

/* Leaves `id` empty if there is none. */
static bool find_approved(struct db *db, const struct lot *lot, char id[NAME_SIZE],
                          struct error *err)
{
    json_t *like = json_pack("{ss}", "module", lot->module);
    json_t *plans = studies_list(db, QUALIFY_FIRST_ARTICLE, like, 0, err);
    bool ok = plans != NULL;
    for (size_t i = 0; ok && !*id && i < json_array_size(plans); i++) {
        const json_t *plan = json_array_get(plans, i);
        const char *supplier = json_get_text(plan, "supplier");
        if (*supplier && !text_equal_nocase(supplier, lot->details.supplier))
            continue;
        json_t *result = study_result(db, QUALIFY_FIRST_ARTICLE, json_get_text(plan, "uid"), err);
        ok = result != NULL;
        if (study_has_status(result, STUDY_APPROVED) &&
            (lot->is_virtual || !json_is_true(json_object_get(result, "virtual"))))
            text_copy(id, NAME_SIZE, json_get_text(result, "id"));
        json_decref(result);
    }
    json_decref(plans);
    json_decref(like);
    return ok;
}

json_t *approval_of_lot(struct db *db, const struct lot *lot)
{
    struct error err;
    char id[NAME_SIZE] = "", warning[640];
    if (!find_approved(db, lot, id, &err))
        TEXT_FORMAT(warning, "the first articles could not be read: %s", err.message);
    else if (*id)
        return json_pack("{sbsssn}", "approved", true, "id", id, "warning");
    else
        TEXT_FORMAT(warning, "%s from %s has no approved first article", lot->module,
                    lot->details.supplier);
    return json_pack("{sbsnso}", "approved", false, "id", "warning", json_text(warning));
}
