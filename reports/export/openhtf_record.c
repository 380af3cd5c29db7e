#include "reports/export/openhtf_record.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#include "base/embedded.h"
#include "base/text/text.h"
#include "limits/record/record_json.h"

#define MS_PER_S 1000

/* OpenHTF has no word for an attempt that left a check undone; only PASS may release a unit. */
static const char *const outcomes[VERDICT_COUNT] = {"PASS", "ERROR", "ERROR", "FAIL"};

json_t *openhtf_shapes(void)
{
    return json_loads(embedded_text(reports_files, "export/openhtf.json"), 0, NULL);
}

/* As Python prints a float. */
static void append_bound(char *out, size_t size, double bound)
{
    char text[32];
    TEXT_FORMAT(text, "%.12g", bound);
    text_append(out, size, "%s%s", text, strpbrk(text, ".e") ? "" : ".0");
}

/* As its InRange validator prints itself; "" for no bound. */
static void describe_range(const struct measurement *measurement, char *out, size_t size)
{
    bool exact = measurement->min == measurement->max;
    *out = '\0';
    if (!isnan(measurement->min) && !exact) {
        append_bound(out, size, measurement->min);
        text_append(out, size, isnan(measurement->max) ? " <= x" : " <= ");
    }
    if (!isnan(measurement->max)) {
        text_append(out, size, exact ? "x == " : "x <= ");
        append_bound(out, size, measurement->max);
    }
}

static json_t *measurement_record(const json_t *shapes, const struct measurement *measurement)
{
    bool is_set = isfinite(measurement->value);
    bool is_judged =
        is_set && (measurement->verdict == VERDICT_PASS || measurement->verdict == VERDICT_FAIL);
    char range[96];
    describe_range(measurement, range, sizeof range);
    json_t *json = json_pack("{soss}", "name", json_text(measurement->name), "outcome",
                             is_judged ? outcomes[measurement->verdict] : "UNSET");
    if (*range)
        json_put(json, "validators", json_pack("[s]", range));
    json_t *known = json_object_get(json_object_get(shapes, "units"), measurement->unit);
    if (known)
        json_put(json, "units", json_incref(known));
    else if (*measurement->unit)
        json_put(json, "units",
                 json_pack("{sosnso}", "name", json_text(measurement->unit), "code", "suffix",
                           json_text(measurement->unit)));
    if (*measurement->label)
        json_put_text(json, "docstring", measurement->label);
    if (is_set)
        json_put_figure(json, "measured_value", measurement->value);
    return json;
}

/* Steps are not timed one by one, so each phase spans the attempt. */
static json_t *add_phase(const json_t *shapes, json_t *test, const char *name,
                         const char *docstring, const char *outcome)
{
    json_t *phases = json_object_get(test, "phases");
    json_t *phase = json_deep_copy(json_object_get(shapes, "phase"));
    json_put_text(phase, "name", name);
    json_put_integer(phase, "descriptor_id", (int64_t)json_array_size(phases) + 1);
    json_object_set(phase, "start_time_millis", json_object_get(test, "start_time_millis"));
    json_object_set(phase, "end_time_millis", json_object_get(test, "end_time_millis"));
    json_put_text(phase, "outcome", outcome);
    json_put_text(json_object_get(phase, "result"), "phase_result",
                  text_equal(outcome, "PASS")   ? "CONTINUE"
                  : text_equal(outcome, "FAIL") ? "FAIL_AND_CONTINUE"
                  : text_equal(outcome, "SKIP") ? "SKIP"
                                                : "STOP");
    json_put_text(json_object_get(phase, "codeinfo"), "name", name);
    json_put_text(json_object_get(phase, "codeinfo"), "docstring", docstring);
    json_array_append_new(phases, phase);
    return phase;
}

static void add_measurements(const json_t *shapes, json_t *test,
                             const struct measurements *measurements)
{
    if (measurements->count == 0)
        return;
    enum verdict worst = VERDICT_PASS;
    for (size_t i = 0; i < measurements->count; i++)
        if (measurements->items[i].verdict > worst)
            worst = measurements->items[i].verdict;
    json_t *phase = add_phase(shapes, test, "measurements", "", outcomes[worst]);
    for (size_t i = 0; i < measurements->count; i++)
        json_put(json_object_get(phase, "measurements"), measurements->items[i].name,
                 measurement_record(shapes, &measurements->items[i]));
}

static void add_items(const json_t *shapes, json_t *test, const struct record *record)
{
    for (size_t i = 0; i < record->items.count; i++) {
        const struct item_result *item = &record->items.items[i];
        bool done = item->status == CHECK_MEASURED || item->status == CHECK_BY_OPERATOR;
        char name[ITEM_SIZE + 8], docstring[384];
        TEXT_FORMAT(name, "item_%s", item->item);
        TEXT_FORMAT(docstring, "%s%s%s", item->title, *item->reason ? ": " : "", item->reason);
        add_phase(shapes, test, name, docstring, item->failed ? "FAIL" : done ? "PASS" : "SKIP");
    }
}

static void add_verdict(const json_t *shapes, json_t *test, const struct record *record,
                        const struct bytes *jpeg)
{
    json_t *phase = add_phase(shapes, test, "verdict", record->reason, outcomes[record->verdict]);
    if (jpeg->size) {
        char *sha1 =
            g_compute_checksum_for_data(G_CHECKSUM_SHA1, (const guchar *)jpeg->data, jpeg->size);
        char *data = g_base64_encode((const guchar *)jpeg->data, jpeg->size);
        json_put(json_object_get(phase, "attachments"), "picture.jpg",
                 json_pack("{ssssss}", "mimetype", "image/jpeg", "sha1", sha1, "data", data));
        g_free(sha1);
        g_free(data);
    }
    const char *code = record->class ? class_names[record->class] : verdict_names[record->verdict];
    if (record->verdict != VERDICT_PASS)
        json_array_append_new(json_object_get(test, "outcome_details"),
                              json_pack("{ssso}", "code", code, "description",
                                        json_text(*record->reason ? record->reason : code)));
}

static void add_metadata(json_t *metadata, const struct attempt *attempt,
                         const struct lot_details *lot)
{
    const struct record *record = attempt->record;
    json_put_text(metadata, "test_name", record->module);
    json_put_text(metadata, "module", record->module);
    json_put_text(metadata, "lot", record->lot);
    json_put_text(metadata, "supplier", attempt->supplier);
    json_put_text(metadata, "order_number", lot ? lot->order_number : NULL);
    json_put_text(metadata, "date_code", lot ? lot->date_code : NULL);
    json_put_text(metadata, "operator", record->operator_name);
    json_put_text(metadata, "uid", record->uid);
    json_put_text(metadata, "verdict", verdict_names[record->verdict]);
    json_put_text(metadata, "class", class_names[record->class]);
    json_put_text(metadata, "item", record->item);
    json_put_text(metadata, "purpose", purpose_names[record->purpose]);
    json_put_integer(metadata, "attempt", attempt->number);
    json_put_bool(metadata, "counts", attempt->counts);
    json_put_bool(metadata, "virtual", record->is_virtual);
    json_put_bool(metadata, "imported", record->imported);
    json_put(metadata, "void", remark_to_json(&attempt->voided));
    json_put(metadata, "waiver", remark_to_json(&attempt->waived));
    json_put(metadata, "findings", findings_to_json(&record->findings));
}

/* In OpenHTF only a pass can be marginal. */
static bool is_marginal(const struct record *record)
{
    for (size_t i = 0; record->verdict == VERDICT_PASS && i < record->findings.count; i++)
        if (record->findings.items[i].marginal)
            return true;
    return false;
}

json_t *openhtf_record(const json_t *shapes, const struct attempt *attempt,
                       const struct lot_details *lot, const struct bytes *jpeg)
{
    const struct record *record = attempt->record;
    int64_t start_s;
    if (!timestamp_parse(record->tested_at, &start_s))
        start_s = 0;
    json_t *test = json_deep_copy(json_object_get(shapes, "record"));
    json_put_text(test, "dut_id", record->serial);
    json_put_text(test, "station_id", *record->station ? record->station : "lcdqc");
    json_put_integer(test, "start_time_millis", start_s * MS_PER_S);
    json_put_integer(test, "end_time_millis",
                     start_s * MS_PER_S + llround(fmax(0, record->duration_s) * MS_PER_S));
    json_put_text(test, "outcome", outcomes[record->verdict]);
    json_put_bool(test, "marginal", is_marginal(record));
    add_metadata(json_object_get(test, "metadata"), attempt, lot);
    add_measurements(shapes, test, &record->measurements);
    add_items(shapes, test, record);
    add_verdict(shapes, test, record, jpeg);
    return test;
}
