#include "station/actions/what_if.h"

#include <string.h>

#include "base/json_fields.h"
#include "base/text/text.h"
#include "db/lots/lot.h"

#define TRIAL_SOURCE "house: on trial"

static struct module *open_module(const json_t *fields, const char *limits_dir, struct error *err)
{
    return field_required(fields, "module", err)
               ? module_open(json_get_text(fields, "module"), limits_dir, err)
               : NULL;
}

static bool read_scope(struct db *db, const json_t *fields, const struct module *module,
                       char since[DATE_SIZE], struct history_scope *scope, struct error *err)
{
    bool has_real = false;
    if (!field_name(fields, "since", since, DATE_SIZE, err) || (*since && !date_is_valid(since)))
        return error_set(err, ERROR_INPUT, "'since' takes a date such as 2026-03-01");
    if (!history_has_real_units(db, module->id, &has_real, err))
        return false;
    json_t *virtual_batches =
        history_batches(db, (struct history_scope){module->id, true, since}, err);
    *scope =
        (struct history_scope){module->id, !has_real && json_array_size(virtual_batches), since};
    bool ok = virtual_batches && field_bool(fields, "virtual", &scope->is_virtual, err);
    json_decref(virtual_batches);
    return ok;
}

/* Closes `module`, and gives it with those files in place of its own. */
static struct module *replace_tables(struct module *module, json_t *files, struct error *err)
{
    const char *name;
    json_t *text;
    bool ok = true;
    json_object_foreach (files, name, text)
        if (!json_is_string(text) || !strchr(name, '.') || !json_object_get(module->tables, name))
            ok =
                error_set(err, ERROR_INPUT, "%s has no table '%.60s' to replace", module->id, name);
    json_object_update(module->tables, files);
    struct module *edited = ok ? module_restore(module->tables, err) : NULL;
    module_close(module);
    return edited;
}

static bool set_bound(struct module *module, const json_t *bounds, const char *key,
                      struct error *err)
{
    const char *dot = strchrnul(key, '.');
    bool is_min = text_equal(dot, ".min");
    char name[64];
    TEXT_FORMAT(name, "%.*s", (int)(dot - key), key);
    const struct spec *found = module_spec(module, name);
    if (!found || !found->per_unit || (!is_min && !text_equal(dot, ".max")))
        return error_set(
            err, ERROR_INPUT,
            "'%.60s' is no limit on a reading, such as idd_ma.max; see 'lcdqc limits %s'", key,
            module->id);
    struct spec *spec = &module->specs.items[found - module->specs.items];
    double *bound = is_min ? &spec->min : &spec->max;
    *bound = NAN;
    text_copy(is_min ? spec->min_source : spec->source, SOURCE_SIZE, TRIAL_SOURCE);
    return text_equal_nocase(json_get_text(bounds, key), "none") ||
           (field_required(bounds, key, err) && field_number(bounds, key, bound, err));
}

static bool set_bounds(struct module *module, json_t *bounds, struct error *err)
{
    const char *key;
    json_t *value;
    if (bounds && !json_is_object(bounds))
        return error_set(err, ERROR_INPUT, "'set' must be an object");
    json_object_foreach (bounds, key, value)
        if (!set_bound(module, bounds, key, err))
            return false;
    for (size_t i = 0; i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        if (spec->min > spec->max)
            return error_set(err, ERROR_INPUT, "the minimum of %s, %g, is above its maximum, %g",
                             spec->name, spec->min, spec->max);
    }
    return true;
}

json_t *what_if_rejudged(struct db *db, const json_t *fields, const char *limits_dir,
                         struct error *err)
{
    char since[DATE_SIZE] = "", lot[NAME_SIZE] = "";
    struct history_scope scope;
    struct module *module = open_module(fields, limits_dir, err);
    if (module && json_object_size(json_object_get(fields, "tables")))
        module = replace_tables(module, json_object_get(fields, "tables"), err);
    bool ok = module && set_bounds(module, json_object_get(fields, "set"), err) &&
              field_name(fields, "lot", lot, sizeof lot, err) &&
              read_scope(db, fields, module, since, &scope, err);
    json_t *result = ok ? rejudge(db, module, scope, lot, err) : NULL;
    module_close(module);
    return result;
}

json_t *what_if_house_limits(struct db *db, const json_t *fields, const char *limits_dir,
                             struct error *err)
{
    char since[DATE_SIZE] = "";
    struct history_scope scope;
    struct module *module = open_module(fields, limits_dir, err);
    bool ok = module && read_scope(db, fields, module, since, &scope, err);
    json_t *result = ok ? house_limits(db, module, scope, err) : NULL;
    module_close(module);
    return result;
}
