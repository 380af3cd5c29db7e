#include "limits/record/record.h"

#include <inttypes.h>

#include "base/random.h"
#include "base/text/text.h"
#include "limits/judge/judge.h"

const char *const purpose_names[PURPOSE_COUNT] = {"inspection", "reference", "study"};

struct record *record_new(const struct module *module, const char *serial)
{
    struct record *record = xcalloc(1, sizeof *record);
    TEXT_FORMAT(record->uid, "%016" PRIx64 "%016" PRIx64, random_entropy(), random_entropy());
    TEXT_COPY(record->serial, serial);
    TEXT_COPY(record->module, module->id);
    TEXT_COPY(record->limits_digest, module->digest);
    timestamp_now(record->tested_at);
    record->context = json_object();
    record->verdict = VERDICT_INCOMPLETE;
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (module_needs_check(module, check))
            record->checks[check].status = CHECK_NOT_DONE;
    return record;
}

void record_free(struct record *record)
{
    if (!record)
        return;
    free(record->measurements.items);
    findings_clear(&record->findings);
    free(record->items.items);
    json_decref(record->context);
    bytes_free(&record->picture);
    free(record);
}

struct measurement *record_measure(struct record *record, const struct spec *spec, double value,
                                   double error)
{
    struct measurement *measurement = LIST_APPEND(&record->measurements);
    *measurement = judge_measurement(spec, value, error);
    return measurement;
}

const struct measurement *record_measurement(const struct record *record, const char *name)
{
    for (size_t i = 0; i < record->measurements.count; i++)
        if (text_equal(record->measurements.items[i].name, name))
            return &record->measurements.items[i];
    return NULL;
}

void record_set_check(struct record *record, enum check check, enum check_status status,
                      const char *format, ...)
{
    struct check_result result = {.status = status};
    va_list args;
    va_start(args, format);
    text_vformat(result.reason, sizeof result.reason, format, args);
    va_end(args);
    record->checks[check] = result;
}

void record_describe_first_try(const struct record *record, char *out, size_t size)
{
    const json_t *first = json_object_get(record->context, "first_try");
    const char *followed_by = json_get_text(first, "followed_by");
    text_copy(out, size, "");
    if (first)
        text_format(out, size, "before a %s: %s, %s", *followed_by ? followed_by : "retry",
                    json_get_text(first, "verdict"), json_get_text(first, "reason"));
}
