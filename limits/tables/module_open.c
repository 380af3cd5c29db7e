#include <string.h>

#include "base/text/text.h"
#include "limits/tables/catalog.h"
#include "limits/tables/load.h"
#include "limits/tables/rules.h"

static struct module *module_new(void)
{
    struct module *module = xcalloc(1, sizeof *module);
    module->tables = json_object();
    module->origins = json_object();
    module->settings = json_object();
    module->threshold_sources = json_object();
    return module;
}

static struct module *load(struct module *module, bool gathered, struct error *err)
{
    if (!gathered || !load_settings(module, err) || !load_inspection(module, err) ||
        !load_specs(module, err) || !load_geometry(module, err) || !load_power(module, err) ||
        !load_wiring(module, err) || !load_rules(module, err) || !load_thresholds(module, err)) {
        module_close(module);
        return NULL;
    }
    json_put_text(module->tables, "id", module->id);
    char *text = json_dumps(module->tables, JSON_COMPACT | JSON_SORT_KEYS);
    bytes_digest(text, strlen(text), module->digest);
    free(text);
    return module;
}

struct module *module_open(const char *id, const char *limits_dir, struct error *err)
{
    struct module *module = module_new();
    char *trimmed = xstrdup(id);
    bool gathered = catalog_gather(module, text_trim(trimmed), limits_dir, err);
    free(trimmed);
    return load(module, gathered, err);
}

struct module *module_restore(const json_t *tables, struct error *err)
{
    struct module *module = module_new();
    json_decref(module->tables);
    module->tables = json_deep_copy(tables);
    TEXT_COPY(module->id, json_get_text(tables, "id"));
    return load(module, true, err);
}

void module_close(struct module *module)
{
    if (!module)
        return;
    font_close(module->font);
    free(module->specs.items);
    free(module->lines.items);
    free(module->pins.items);
    free(module->registers.items);
    rules_free(module->rules);
    json_decref(module->tables);
    json_decref(module->origins);
    json_decref(module->settings);
    json_decref(module->threshold_sources);
    free(module);
}
