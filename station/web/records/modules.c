/* Routes for the modules that the station knows. */
#include "fixtures/virtual/virtual_jig.h"
#include "limits/module_json.h"
#include "station/web/exchange.h"
#include "station/web/reply.h"

static struct module *open_named(struct exchange *exchange, const char *id, struct error *err)
{
    return module_open(id, exchange_options(exchange)->limits_dir, err);
}

/* One with a mistake in its tables is listed with the error, and keeps no other from use. */
static bool list_modules(struct exchange *exchange, struct error *err)
{
    struct module_ids ids = {0};
    bool ok = module_list(exchange_options(exchange)->limits_dir, &ids, err);
    json_t *list = json_array();
    for (size_t i = 0; ok && i < ids.count; i++) {
        struct module *module = open_named(exchange, ids.items[i].id, err);
        json_array_append_new(list, module ? module_summary_json(module)
                                           : json_pack("{soso}", "id", json_text(ids.items[i].id),
                                                       "error", json_text(err->message)));
        module_close(module);
    }
    free(ids.items);
    if (ok)
        reply_json(exchange, json_pack("{sO}", "modules", list));
    json_decref(list);
    return ok;
}

static bool reply_about(struct exchange *exchange, json_t *(*describe)(const struct module *),
                        struct error *err)
{
    struct module *module = open_named(exchange, exchange_param(exchange, "module"), err);
    if (!module)
        return reply_not_found(exchange, err);
    json_t *json = describe(module);
    module_close(module);
    return reply_json(exchange, json);
}

static json_t *faults_json(const struct module *module)
{
    size_t count;
    struct fault_help *faults = virtual_fault_examples(module, &count);
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(
            list, json_pack("{ssss}", "example", faults[i].example, "meaning", faults[i].meaning));
    free(faults);
    return json_pack("{so}", "faults", list);
}

static bool get_module(struct exchange *exchange, struct error *err)
{
    return reply_about(exchange, module_to_json, err);
}

static bool get_faults(struct exchange *exchange, struct error *err)
{
    return reply_about(exchange, faults_json, err);
}

static const struct route routes[] = {
    {"GET", "/api/v1/modules", ROLE_VIEWER, list_modules},
    {"GET", "/api/v1/modules/:module", ROLE_VIEWER, get_module},
    {"GET", "/api/v1/modules/:module/faults", ROLE_VIEWER, get_faults},
    {0},
};

const struct feature modules_feature = {.routes = routes};
