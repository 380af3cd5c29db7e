/* From what a person asks for to a study's plan. */
#include "base/json_fields.h"
#include "base/text/text.h"
#include "limits/qualify/tables.h"
#include "station/actions/studies.h"

#define MOST_NAMES 100
#define USUAL_TRIALS 3
#define MOST_TRIALS 20
#define MOST_SOAK_HOURS 10000
#define MOST_SAMPLES 20000
#define USUAL_EVERY_MINUTES 5

static bool holds(const json_t *names, const char *name)
{
    for (size_t i = 0; i < json_array_size(names); i++)
        if (text_equal_nocase(json_string_value(json_array_get(names, i)), name))
            return true;
    return false;
}

/* Adds the list `key` of the fields to the plan's list `into`, which must then have `least`. */
static bool add_names(json_t *plan, const char *into, const json_t *fields, const char *key,
                      size_t least, struct error *err)
{
    const json_t *given = json_object_get(fields, key);
    if (given && (!json_is_array(given) || json_array_size(given) > MOST_NAMES))
        return error_set(err, ERROR_INPUT, "'%s' must be a list of at most %d", key, MOST_NAMES);
    if (json_array_size(given) < least)
        return error_set(err, ERROR_INPUT, "give '%s' for at least %zu", key, least);
    if (!json_object_get(plan, into))
        json_put(plan, into, json_array());
    json_t *names = json_object_get(plan, into);
    for (size_t i = 0; i < json_array_size(given); i++) {
        const char *text = json_string_value(json_array_get(given, i));
        char name[NAME_SIZE];
        if (!text_clean_name(name, sizeof name, text ? text : "", key, err))
            return false;
        if (holds(names, name))
            return error_set(err, ERROR_INPUT, "%s is given twice", name);
        json_array_append_new(names, json_string(name));
    }
    return true;
}

static bool add_name(json_t *plan, const json_t *fields, const char *key, struct error *err)
{
    char name[NAME_SIZE] = "";
    if (!field_name(fields, key, name, sizeof name, err))
        return false;
    json_put_text(plan, key, name);
    return true;
}

static bool add_trials(json_t *plan, const json_t *fields, struct error *err)
{
    int64_t trials = USUAL_TRIALS;
    if (!field_integer(fields, "trials", 2, MOST_TRIALS, &trials, err))
        return false;
    json_put_integer(plan, "trials", trials);
    return true;
}

static bool plan_first_article(json_t *plan, const json_t *fields, const struct module *module,
                               struct error *err)
{
    json_t *lines =
        add_names(plan, "serials", fields, "serial", 1, err) ? qualify_sheet(module, err) : NULL;
    json_put(plan, "lines", lines);
    return lines != NULL;
}

static bool plan_reliability(json_t *plan, const json_t *fields, const struct module *module,
                             struct error *err)
{
    json_t *tests = qualify_reliability_tests(module, err), *test;
    if (!tests)
        return false;
    char names[384] = "";
    size_t i;
    json_array_foreach (tests, i, test) {
        TEXT_APPEND(names, "%s%s", i ? ", " : "", json_get_text(test, "test"));
        if (text_equal_nocase(json_get_text(test, "test"), json_get_text(fields, "test")))
            json_object_set(plan, "test", test);
    }
    json_decref(tests);
    if (!*names)
        return error_set(err, ERROR_INPUT, "%s has no tests in a reliability.csv", module->id);
    if (!(test = json_object_get(plan, "test")))
        return error_set(err, ERROR_INPUT, "'test' must be one of %s", names);
    if (!add_names(plan, "serials", fields, "serial", 0, err))
        return false;
    double units = (double)json_array_size(json_object_get(plan, "serials"));
    double least = json_get_figure(test, "min_units"), most = json_get_figure(test, "max_units");
    return (units >= least && units <= most) ||
           error_set(err, ERROR_INPUT,
                     "the test takes %g to %g units, not %g: give each one's serial", least, most,
                     units);
}

static bool plan_soak(json_t *plan, const json_t *fields, const struct module *module,
                      struct error *err)
{
    (void)module;
    double hours = NAN, minutes = USUAL_EVERY_MINUTES;
    if (!add_names(plan, "serials", fields, "serial", 1, err) ||
        !field_required(fields, "hours", err) || !field_number(fields, "hours", &hours, err) ||
        !field_number(fields, "every_minutes", &minutes, err))
        return false;
    if (json_array_size(json_object_get(plan, "serials")) > 1)
        return error_set(err, ERROR_INPUT, "a soak is of the one unit in the socket");
    if (!(hours > 0 && hours <= MOST_SOAK_HOURS))
        return error_set(err, ERROR_INPUT, "'hours' must be above 0 and at most %d",
                         MOST_SOAK_HOURS);
    if (!(minutes > 0) || hours * 60 / minutes > MOST_SAMPLES)
        return error_set(err, ERROR_INPUT,
                         "a soak logs at most %d samples: take one every %g "
                         "minutes or more",
                         MOST_SAMPLES, hours * 60 / MOST_SAMPLES);
    json_put_figure(plan, "hours", hours);
    json_put_figure(plan, "every_minutes", minutes);
    return true;
}

static bool plan_gauge(json_t *plan, const json_t *fields, const struct module *module,
                       struct error *err)
{
    if (!add_names(plan, "serials", fields, "serial", 2, err) ||
        !add_names(plan, "appraisers", fields, "appraiser", 1, err) ||
        !add_names(plan, "readings", fields, "reading", 0, err) || !add_trials(plan, fields, err))
        return false;
    json_t *readings = json_object_get(plan, "readings");
    bool chosen = json_array_size(readings) > 0;
    char names[384] = "";
    for (size_t i = 0; i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        if (spec->per_unit)
            TEXT_APPEND(names, " %s", spec->name);
        /* The contrast voltage is rounded, so its repeats show too little spread to be rated. */
        if (spec->per_unit && !chosen && spec->max > spec->min &&
            spec->check != CHECK_CONTRAST_VOLTAGE)
            json_array_append_new(readings, json_string(spec->name));
    }
    for (size_t i = 0; i < json_array_size(readings); i++) {
        const char *name = json_string_value(json_array_get(readings, i));
        const struct spec *spec = module_spec(module, name);
        if (!spec || !spec->per_unit)
            return error_set(err, ERROR_INPUT, "the station takes no reading '%s'; it takes%s",
                             name, names);
    }
    return json_array_size(readings) ||
           error_set(err, ERROR_INPUT, "no reading has two limits, so name one of%s", names);
}

static bool plan_attribute(json_t *plan, const json_t *fields, const struct module *module,
                           struct error *err)
{
    (void)module;
    if (!add_names(plan, "serials", fields, "good", 1, err) ||
        !add_names(plan, "serials", fields, "bad", 1, err) || !add_trials(plan, fields, err))
        return false;
    json_t *references = json_object(), *serial;
    size_t i, good = json_array_size(json_object_get(fields, "good"));
    json_array_foreach (json_object_get(plan, "serials"), i, serial)
        json_put_text(references, json_string_value(serial),
                      verdict_names[i < good ? VERDICT_PASS : VERDICT_FAIL]);
    json_put(plan, "references", references);
    return true;
}

json_t *qualify_open(struct db *db, enum qualification kind, const json_t *fields,
                     const char *limits_dir, struct error *err)
{
    static bool (*const planners[QUALIFY_COUNT])(json_t *, const json_t *, const struct module *,
                                                 struct error *) = {
        plan_first_article, plan_reliability, plan_soak, plan_gauge, plan_attribute};
    if (!planners[kind]) {
        error_format(err, ERROR_INPUT, "a shift check is opened by running it");
        return NULL;
    }
    json_t *plan = json_object();
    struct module *module = NULL;
    bool ok = field_required(fields, "id", err) && field_required(fields, "module", err) &&
              add_name(plan, fields, "id", err) && add_name(plan, fields, "by", err) &&
              add_name(plan, fields, "supplier", err) &&
              (module = module_open(json_get_text(fields, "module"), limits_dir, err)) &&
              planners[kind](plan, fields, module, err);
    struct study *study = ok ? study_open(db, kind, json_incref(plan), module, err) : NULL;
    json_t *result = study ? study_assess(db, study, err) : NULL;
    study_free(study);
    module_close(module);
    json_decref(plan);
    return result;
}
