/* A stored record's JSON, back into a record. */
#include <math.h>

#include "base/text/text.h"
#include "limits/record/record_json.h"

#define GET_TEXT(array, json, key) TEXT_COPY(array, json_get_text(json, key))
#define GET_CHOICE(json, key, names) text_index(json_get_text(json, key), names, COUNT_OF(names))

static bool get_bool(const json_t *json, const char *key)
{
    return json_is_true(json_object_get(json, key));
}

static double get_or_zero(const json_t *json, const char *key)
{
    double value = json_get_figure(json, key);
    return isnan(value) ? 0 : value;
}

/* A record from before failures had a basis was held against the supplier in full. */
static bool get_binds(const json_t *json)
{
    return json_object_get(json, "basis") ? get_bool(json, "binds_supplier")
                                          : *json_get_text(json, "class") != '\0';
}

static const char *get_source(const json_t *json, const char *key)
{
    return json_get_text(json, *json_get_text(json, key) ? key : "source");
}

static bool read_finding(const json_t *json, struct record *record)
{
    int kind = GET_CHOICE(json, "kind", finding_kind_names);
    int class = GET_CHOICE(json, "class", class_names);
    int doubt = GET_CHOICE(json, "doubt", doubt_names);
    if (kind < 0 || class < 0)
        return false;
    struct finding *finding = LIST_APPEND(&record->findings);
    *finding = (struct finding){
        .kind = (enum finding_kind)kind,
        .doubt = doubt < 0 ? DOUBT_NONE : (enum finding_doubt)doubt,
        .class = (enum defect_class) class,
        .by_operator = get_bool(json, "by_operator"),
        .marginal = get_bool(json, "marginal"),
        .binds = get_binds(json),
        .placed = !isnan(json_get_figure(json, "x_mm")),
        .x_mm = get_or_zero(json, "x_mm"),
        .y_mm = get_or_zero(json, "y_mm"),
        .length_mm = get_or_zero(json, "length_mm"),
        .width_mm = get_or_zero(json, "width_mm"),
        .depth_mm = get_or_zero(json, "depth_mm"),
        .angle_deg = get_or_zero(json, "angle_deg"),
        .length_error_mm = get_or_zero(json, "length_error_mm"),
        .width_error_mm = get_or_zero(json, "width_error_mm"),
    };
    GET_TEXT(finding->pattern, json, "pattern");
    GET_TEXT(finding->detail, json, "detail");
    GET_TEXT(finding->item, json, "item");
    GET_TEXT(finding->source, json, "source");
    GET_TEXT(finding->reason, json, "reason");
    return true;
}

static bool read_measurement(const json_t *json, struct record *record)
{
    int verdict = GET_CHOICE(json, "verdict", verdict_names);
    int class = GET_CHOICE(json, "class", class_names);
    if (verdict < 0 || class < 0)
        return false;
    struct measurement *measurement = LIST_APPEND(&record->measurements);
    *measurement = (struct measurement){
        .value = json_get_figure(json, "value"),
        .error = json_get_figure(json, "error"),
        .at_least = get_bool(json, "at_least"),
        .min = json_get_figure(json, "min"),
        .max = json_get_figure(json, "max"),
        .verdict = (enum verdict)verdict,
        .binds = get_binds(json),
        .class = (enum defect_class) class,
    };
    GET_TEXT(measurement->name, json, "name");
    GET_TEXT(measurement->label, json, "label");
    GET_TEXT(measurement->unit, json, "unit");
    GET_TEXT(measurement->source, json, "source");
    TEXT_COPY(measurement->min_source, get_source(json, "min_source"));
    TEXT_COPY(measurement->max_source, get_source(json, "max_source"));
    GET_TEXT(measurement->item, json, "item");
    return true;
}

static bool read_check(const json_t *json, struct record *record)
{
    int check = GET_CHOICE(json, "name", check_names);
    int status = GET_CHOICE(json, "status", check_status_names);
    if (check < 0 || status < 0)
        return false;
    record->checks[check].status = (enum check_status)status;
    GET_TEXT(record->checks[check].reason, json, "reason");
    return true;
}

static bool read_item(const json_t *json, struct record *record)
{
    int status = GET_CHOICE(json, "status", check_status_names);
    if (status < 0)
        return false;
    struct item_result *item = LIST_APPEND(&record->items);
    item->status = (enum check_status)status;
    item->failed = get_bool(json, "failed");
    GET_TEXT(item->item, json, "item");
    GET_TEXT(item->title, json, "title");
    GET_TEXT(item->reason, json, "reason");
    return true;
}

static bool read_each(const json_t *json, const char *key,
                      bool (*read)(const json_t *, struct record *), struct record *record)
{
    const json_t *list = json_object_get(json, key);
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!read(json_array_get(list, i), record))
            return false;
    return true;
}

static bool read_heading(const json_t *json, struct record *record)
{
    int verdict = GET_CHOICE(json, "verdict", verdict_names);
    int class = GET_CHOICE(json, "class", class_names);
    int purpose = GET_CHOICE(json, "purpose", purpose_names);
    int supplier_class = json_object_get(json, "supplier_class")
                             ? GET_CHOICE(json, "supplier_class", class_names)
                             : class;
    if (verdict < 0 || class < 0 || purpose < 0 || supplier_class < 0)
        return false;
    record->supplier_class = (enum defect_class)supplier_class;
    record->blame_unknown = get_bool(json, "blame_unknown");
    record->verdict = (enum verdict)verdict;
    record->class = (enum defect_class) class;
    record->purpose = (enum purpose)purpose;
    record->duration_s = get_or_zero(json, "duration_s");
    record->is_virtual = get_bool(json, "virtual");
    record->imported = get_bool(json, "imported");
    GET_TEXT(record->item, json, "item");
    GET_TEXT(record->reason, json, "reason");
    GET_TEXT(record->serial, json, "serial");
    GET_TEXT(record->module, json, "module");
    GET_TEXT(record->lot, json, "lot");
    GET_TEXT(record->operator_name, json, "operator");
    GET_TEXT(record->station, json, "station");
    GET_TEXT(record->tested_at, json, "tested_at");
    GET_TEXT(record->uid, json, "uid");
    GET_TEXT(record->limits_digest, json, "limits");
    GET_TEXT(record->error, json, "error");
    GET_TEXT(record->picture_path, json, "picture");
    return true;
}

/* Whatever an empty record would not have written. */
static json_t *read_context(const json_t *json)
{
    static const struct record empty;
    json_t *own = record_to_json(&empty), *context = json_object(), *value;
    const char *key;
    json_object_foreach ((json_t *)json, key, value)
        if (!json_object_get(own, key))
            json_put(context, key, json_deep_copy(value));
    json_decref(own);
    return context;
}

struct record *record_from_json(const json_t *json, struct error *err)
{
    struct record *record = xcalloc(1, sizeof *record);
    record->context = read_context(json);
    if (read_heading(json, record) && read_each(json, "measurements", read_measurement, record) &&
        read_each(json, "findings", read_finding, record) &&
        read_each(json, "checks", read_check, record) &&
        read_each(json, "items", read_item, record))
        return record;
    error_format(err, ERROR_STATION,
                 "the record of serial '%.60s' is damaged, or was written by a later release",
                 json_get_text(json, "serial"));
    record_free(record);
    return NULL;
}
