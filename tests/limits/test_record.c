#include "tests/support/harness.h"

#include "base/text/text.h"
#include "limits/record/record_json.h"

static struct error err;
static struct module *module;

static int open_module(void **state)
{
    (void)state;
    module = module_open("COG-T430MBWO-02", NULL, &err);
    return module ? 0 : -1;
}

static int close_module(void **state)
{
    (void)state;
    module_close(module);
    return 0;
}

/* Every check made and every limit met, but for one spec's reading. */
static struct record *good_record_without(const char *left_out)
{
    struct record *record = record_new(module, "S1");
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (record->checks[check].status == CHECK_NOT_DONE)
            record->checks[check].status =
                check == CHECK_VISUAL ? CHECK_BY_OPERATOR : CHECK_MEASURED;
    for (size_t i = 0; i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        if (spec->per_unit && spec_is_bounded(spec) && !text_equal(spec->name, left_out))
            record_measure(record, spec, fmax(spec->min, spec->max), NAN);
    }
    return record;
}

static void expect_verdict(struct record *record, enum verdict verdict, const char *reason)
{
    record_conclude(record, module);
    assert_string_equal(verdict_names[record->verdict], verdict_names[verdict]);
    assert_contains(record->reason, reason);
}

static void failure_outranks_error_which_outranks_incomplete(void **state)
{
    (void)state;
    struct record *record = good_record_without("");
    expect_verdict(record, VERDICT_PASS, "");
    record_set_check(record, CHECK_FLICKER, CHECK_WAIVED, "agreed");
    expect_verdict(record, VERDICT_PASS, "");
    record_set_check(record, CHECK_RESPONSE, CHECK_NOT_DONE, "no sensor");
    expect_verdict(record, VERDICT_INCOMPLETE, "response time not done: no sensor");
    TEXT_COPY(record->error, "the meter is gone");
    expect_verdict(record, VERDICT_ERROR, "the meter is gone");
    record_measure(record, module_spec(module, "uniformity_pct"), 71, NAN);
    expect_verdict(record, VERDICT_FAIL, "uniformity 71 %, limit at least 80 %, item H3, minor");
    findings_add(&record->findings, FINDING_MISSING_ROW, "row 7");
    expect_verdict(record, VERDICT_FAIL, "missing row: row 7, item 1.1, major");
    record_free(record);
}

static void a_limit_without_a_reading_is_no_pass(void **state)
{
    (void)state;
    struct record *record = good_record_without("luminance_cdm2");
    expect_verdict(record, VERDICT_INCOMPLETE, "luminance_cdm2");
    record_measure(record, module_spec(module, "luminance_cdm2"), NAN, NAN);
    expect_verdict(record, VERDICT_ERROR, "luminance gave no reading");
    record_free(record);
}

static void every_inspection_line_is_accounted_for(void **state)
{
    (void)state;
    struct record *record = good_record_without("");
    record_set_check(record, CHECK_FLICKER, CHECK_WAIVED, "agreed");
    record_set_check(record, CHECK_SUPPLY_RANGE, CHECK_NOT_DONE, "fixed supply");
    record_conclude(record, module);
    assert_int_equal(record->items.count, module->lines.count);
    static const char *const expected[][3] = {
        {"1.1", "measured", ""},
        {"1.3", "not_done", "fixed supply"},
        {"1.6", "operator", ""},
        {"9.1", "waived", "agreed"},
        {"17", "not_applicable", "The module has no touch panel"}};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        const struct item_result *item =
            &record->items.items[module_line(module, expected[i][0]) - module->lines.items];
        assert_string_equal(check_status_names[item->status], expected[i][1]);
        assert_string_equal(item->reason, expected[i][2]);
    }
    record_free(record);
}

static void json_keeps_the_whole_record(void **state)
{
    (void)state;
    struct record *record = good_record_without("");
    *LIST_APPEND(&record->findings) = (struct finding){.kind = FINDING_SCRATCH,
                                                       .placed = true,
                                                       .x_mm = 3,
                                                       .length_mm = 4,
                                                       .width_mm = 0.04,
                                                       .angle_deg = -20,
                                                       .width_error_mm = 0.01,
                                                       .pattern = "side",
                                                       .detail = "bright"};
    record->measurements.items[0].at_least = true;
    json_put_text(record->context, "controller_id", "01 8B");
    record_conclude(record, module);
    json_t *json = record_to_json(record);
    struct record *copy = record_from_json(json, &err);
    assert_ok(copy, err);
    json_t *again = record_to_json(copy);
    assert_true(json_equal(json, again));
    assert_true(json_equal(copy->context, record->context));

    json_put_text(json, "verdict", "splendid");
    assert_null(record_from_json(json, &err));
    json_decref(json);
    json_decref(again);
    record_free(copy);
    record_free(record);
}

static void stored_tables_give_the_same_module(void **state)
{
    (void)state;
    struct module *restored = module_restore(module->tables, &err);
    assert_ok(restored, err);
    assert_string_equal(restored->id, module->id);
    assert_string_equal(restored->digest, module->digest);
    assert_int_equal(restored->specs.count, module->specs.count);
    module_close(restored);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(failure_outranks_error_which_outranks_incomplete),
        cmocka_unit_test(a_limit_without_a_reading_is_no_pass),
        cmocka_unit_test(every_inspection_line_is_accounted_for),
        cmocka_unit_test(json_keeps_the_whole_record),
        cmocka_unit_test(stored_tables_give_the_same_module),
    };
    return cmocka_run_group_tests(tests, open_module, close_module);
}
