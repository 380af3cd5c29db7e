#include "limits/record/record_json.h"

#include "base/text/text.h"

#define MM_PLACES 4

static void put_mm(json_t *json, const char *key, double mm)
{
    json_put(json, key, json_rounded(mm, MM_PLACES));
}

static void put_if_any(json_t *json, const char *key, const char *text)
{
    if (*text)
        json_put_text(json, key, text);
}

static void put_blame(json_t *json, const char *source, bool binds)
{
    json_put_text(json, "source", source);
    json_put_text(json, "basis", basis_names[basis_of(source)]);
    json_put_bool(json, "binds_supplier", binds);
}

static void put_extent(json_t *json, const struct finding *finding)
{
    if (finding->placed) {
        put_mm(json, "x_mm", finding->x_mm);
        put_mm(json, "y_mm", finding->y_mm);
    }
    if (finding_is_round(finding))
        put_mm(json, "size_mm", finding_size_mm(finding));
    if (finding->length_mm > 0) {
        put_mm(json, "length_mm", finding->length_mm);
        put_mm(json, "width_mm", finding->width_mm);
    }
    if (finding->depth_mm > 0)
        put_mm(json, "depth_mm", finding->depth_mm);
    if (finding->angle_deg != 0)
        json_put(json, "angle_deg", json_rounded(finding->angle_deg, 1));
    if (finding->length_error_mm > 0)
        put_mm(json, "length_error_mm", finding->length_error_mm);
    if (finding->width_error_mm > 0)
        put_mm(json, "width_error_mm", finding->width_error_mm);
}

static json_t *finding_to_json(const struct finding *finding)
{
    json_t *json = json_object();
    json_put_text(json, "kind", finding_kind_names[finding->kind]);
    json_put_text(json, "item", finding->item);
    json_put_text(json, "class", class_names[finding->class]);
    put_extent(json, finding);
    json_put_bool(json, "marginal", finding->marginal);
    json_put_bool(json, "by_operator", finding->by_operator);
    put_if_any(json, "doubt", doubt_names[finding->doubt]);
    put_if_any(json, "detail", finding->detail);
    put_if_any(json, "pattern", finding->pattern);
    json_put_text(json, "reason", finding->reason);
    put_blame(json, finding->source, finding->binds);
    return json;
}

json_t *findings_to_json(const struct findings *findings)
{
    json_t *json = json_array();
    for (size_t i = 0; i < findings->count; i++)
        json_array_append_new(json, finding_to_json(&findings->items[i]));
    return json;
}

static json_t *measurement_to_json(const struct measurement *m)
{
    json_t *json = json_object();
    json_put_text(json, "name", m->name);
    json_put_text(json, "label", m->label);
    json_put_figure(json, "value", m->value);
    json_put(json, "unit", json_string(m->unit));
    json_put_figure(json, "min", m->min);
    json_put_figure(json, "max", m->max);
    json_put_figure(json, "error", m->error);
    json_put_text(json, "verdict", verdict_names[m->verdict]);
    json_put_text(json, "class", class_names[m->class]);
    json_put_text(json, "item", m->item);
    json_put_bool(json, "marginal", measurement_is_marginal(m));
    if (m->at_least)
        json_put_bool(json, "at_least", true);
    put_blame(json, m->source, m->binds);
    if (!text_equal(m->min_source, m->source))
        put_if_any(json, "min_source", m->min_source);
    if (!text_equal(m->max_source, m->source))
        put_if_any(json, "max_source", m->max_source);
    return json;
}

static json_t *measurements_to_json(const struct measurements *measurements)
{
    json_t *json = json_array();
    for (size_t i = 0; i < measurements->count; i++)
        json_array_append_new(json, measurement_to_json(&measurements->items[i]));
    return json;
}

static json_t *checks_to_json(const struct record *record)
{
    json_t *list = json_array();
    for (enum check check = 0; check < CHECK_COUNT; check++) {
        const struct check_result *result = &record->checks[check];
        if (result->status == CHECK_NOT_APPLICABLE && !*result->reason)
            continue;
        json_t *json = json_object();
        json_put_text(json, "name", check_names[check]);
        json_put_text(json, "status", check_status_names[result->status]);
        put_if_any(json, "reason", result->reason);
        json_array_append_new(list, json);
    }
    return list;
}

static json_t *items_to_json(const struct record *record)
{
    json_t *list = json_array();
    for (size_t i = 0; i < record->items.count; i++) {
        const struct item_result *item = &record->items.items[i];
        json_t *json = json_object();
        json_put_text(json, "item", item->item);
        json_put_text(json, "title", item->title);
        json_put_text(json, "status", check_status_names[item->status]);
        json_put_bool(json, "failed", item->failed);
        put_if_any(json, "reason", item->reason);
        json_array_append_new(list, json);
    }
    return list;
}

json_t *record_to_json(const struct record *record)
{
    json_t *json = json_object();
    json_put_text(json, "verdict", verdict_names[record->verdict]);
    json_put_text(json, "class", class_names[record->class]);
    json_put_text(json, "supplier_class", class_names[record->supplier_class]);
    json_put_bool(json, "blame_unknown", record->blame_unknown);
    json_put_text(json, "item", record->item);
    json_put_text(json, "reason", record->reason);
    json_put_text(json, "serial", record->serial);
    json_put_text(json, "module", record->module);
    json_put_text(json, "lot", record->lot);
    json_put_text(json, "operator", record->operator_name);
    json_put_text(json, "station", record->station);
    json_put_text(json, "tested_at", record->tested_at);
    json_put(json, "duration_s", json_rounded(record->duration_s, 3));
    json_put_bool(json, "virtual", record->is_virtual);
    json_put_bool(json, "imported", record->imported);
    json_put_text(json, "purpose", purpose_names[record->purpose]);
    json_put_text(json, "uid", record->uid);
    json_put_text(json, "limits", record->limits_digest);
    json_put_text(json, "error", record->error);
    json_put_text(json, "picture", record->picture_path);
    json_put(json, "measurements", measurements_to_json(&record->measurements));
    json_put(json, "findings", findings_to_json(&record->findings));
    json_put(json, "checks", checks_to_json(record));
    json_put(json, "items", items_to_json(record));
    if (record->context)
        json_object_update_missing(json, record->context);
    return json;
}
