#include "reports/qualify/kinds.h"

#include "base/text/text.h"

void result_conclude(json_t *result, const char *status, const char *format, ...)
{
    char summary[768];
    va_list args;
    va_start(args, format);
    text_vformat(summary, sizeof summary, format, args);
    va_end(args);
    json_put_text(result, "status", status);
    json_put_text(result, "summary", summary);
}

bool study_has_status(const json_t *result, const char *status)
{
    return text_equal(json_get_text(result, "status"), status);
}

const struct record *result_fill_slot(const struct study *study, json_t *result, json_t *slot,
                                      run_test *usable, const void *context)
{
    for (size_t i = 0; i < study->runs.count; i++) {
        const struct study_run *run = &study->runs.items[i];
        if (*run->voided.by || !json_equal(run->slot, slot) || !usable(run->record, context))
            continue;
        json_put_bool(json_array_get(json_object_get(result, "runs"), i), "used", true);
        json_decref(slot);
        return run->record;
    }
    json_array_append_new(json_object_get(result, "pending"), slot);
    return NULL;
}

size_t result_pending(const json_t *result)
{
    return json_array_size(json_object_get(result, "pending"));
}

size_t study_unit_count(const struct study *study)
{
    return json_array_size(json_object_get(study->plan, "serials"));
}

const char *study_serial(const struct study *study, size_t index)
{
    const char *serial =
        json_string_value(json_array_get(json_object_get(study->plan, "serials"), index));
    return serial ? serial : "";
}

double reading_of(const struct record *record, const char *name)
{
    const struct measurement *reading = record ? record_measurement(record, name) : NULL;
    return reading ? reading->value : NAN;
}
