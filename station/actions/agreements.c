#include "station/actions/agreements.h"

#include "base/text/text.h"
#include "db/lots/lots.h"
#include "limits/judge/house_limits.h"

static json_t *limit_to_json(const struct house_limit *limit,
                             const struct agreed_limits *agreements)
{
    json_t *json = json_pack("{sssssssn}", "limit", limit->name, "description", limit->description,
                             "basis", basis_names[BASIS_HOUSE], "agreement");
    for (size_t i = 0; i < agreements->count; i++) {
        const struct agreed_limit *agreement = &agreements->items[i];
        if (!text_equal(agreement->limit, limit->name))
            continue;
        json_put(json, "agreement", agreed_limit_to_json(agreement));
        if (text_equal(agreement->digest, limit->digest))
            json_put_text(json, "basis", basis_names[BASIS_AGREED]);
    }
    return json;
}

static json_t *limits_to_json(const struct module *module, const struct agreed_limits *agreements)
{
    struct house_limits limits = house_limits_of(module);
    json_t *list = json_array();
    for (size_t i = 0; i < limits.count; i++)
        json_array_append_new(list, limit_to_json(&limits.items[i], agreements));
    free(limits.items);
    return list;
}

static bool change(struct db *db, const struct agreement_order *order, struct error *err)
{
    if (!db_begin(db, err))
        return false;
    bool ok = true;
    for (size_t i = 0; ok && i < order->limit_count; i++) {
        struct agreed_limit agreement = order->agreement;
        TEXT_COPY(agreement.limit, order->limits[i]);
        ok = order->withdrawal
                 ? agreement_withdraw(db, order->supplier, order->module->id, order->limits[i],
                                      order->withdrawal, err)
                 : agreement_record(db, order->supplier, order->module, &agreement, err);
    }
    return db_end(db, ok, err);
}

/* A misspelt name would otherwise leave the real supplier unbound without a word. */
static bool warn_of_stranger(struct db *db, const char *supplier, json_t *warnings,
                             struct error *err)
{
    struct lots lots = {0};
    bool ok = lots_list(db, (struct lot_filter){.supplier = supplier}, &lots, err);
    if (ok && !lots.count)
        json_array_append_new(
            warnings,
            json_sprintf("this station has no lot from '%s' yet; check the spelling", supplier));
    free(lots.items);
    return ok;
}

json_t *action_agree(struct db *db, struct agreement_order order, struct error *err)
{
    struct agreed_limits agreements = {0};
    json_t *warnings = json_array(), *result = NULL;
    if (supplier_adopt_spelling(db, order.supplier, err) &&
        warn_of_stranger(db, order.supplier, warnings, err) &&
        (!order.limit_count || change(db, &order, err)) &&
        agreements_load(db, order.supplier, order.module->id, &agreements, err))
        result =
            json_pack("{sssssosO}", "supplier", order.supplier, "module", order.module->id,
                      "limits", limits_to_json(order.module, &agreements), "warnings", warnings);
    json_decref(warnings);
    free(agreements.items);
    return result;
}
