#include "base/text/text.h"
#include "limits/qualify/judge.h"
#include "limits/qualify/tables.h"
#include "tests/support/harness.h"

#define MODULE "AH1602B-TMI-JT"
#define TFT "COG-T430MBWO-02"

static struct error err;

static struct module *opened(const char *id, const char *limits_dir)
{
    struct module *module = module_open(id, limits_dir, &err);
    assert_ok(module, err);
    return module;
}

static const json_t *row_of(const json_t *rows, const char *key, const char *value)
{
    for (size_t i = 0; i < json_array_size(rows); i++)
        if (text_equal(json_get_text(json_array_get(rows, i), key), value))
            return json_array_get(rows, i);
    return NULL;
}

static void every_module_has_its_sheet_and_its_tests(void **state)
{
    (void)state;
    struct module_ids ids;
    assert_ok(module_list(NULL, &ids, &err), err);
    assert_int_equal(ids.count, 5);
    for (size_t i = 0; i < ids.count; i++) {
        struct module *module = opened(ids.items[i].id, NULL);
        json_t *sheet = qualify_sheet(module, &err),
               *tests = qualify_reliability_tests(module, &err);
        assert_ok(sheet && tests, err);
        assert_near(json_get_figure(row_of(sheet, "key", "cd_ppm"), "max"), 100, 0);
        assert_non_null(row_of(sheet, "title", "Input leakage"));
        assert_non_null(row_of(sheet, "key", "vih_v"));
        assert_non_null(row_of(sheet, "key", "view_side_deg"));
        assert_string_equal(json_get_text(row_of(sheet, "key", "idd_ma"), "how"), "station");
        assert_null(row_of(sheet, "key", "led_limit_ma"));
        const json_t *humidity = row_of(tests, "test", "humidity");
        bool is_tft = text_equal(module->id, TFT);
        assert_near(json_get_figure(humidity, "hours"), is_tft ? 240 : 96, 0);
        assert_near(json_get_figure(humidity, "recovery_hours"), is_tft ? 24 : 4, 0);
        if (is_tft)
            assert_near(json_get_figure(row_of(sheet, "key", "module_height_mm"), "max"), 105.75,
                        0);
        json_decref(sheet);
        json_decref(tests);
        module_close(module);
    }
    free(ids.items);
}

static void a_bad_table_is_refused_by_its_line_and_spoils_no_inspection(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"pcb_thickness_mm,1.6,,,house: x\n", "line 2: give minus_mm"},
        {"pcb_thickness_mm,1.6,0.1,0.1,guess\n", "line 2: source must be"},
        {"pcb_thikness_mm,1.6,0.1,0.1,house: x\n", "pcb_thikness_mm, which no item"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[256];
        TEXT_FORMAT(text, "name,nominal_mm,minus_mm,plus_mm,source\n%s", cases[i][0]);
        scratch_file("bad/" MODULE "/drawing.csv", text);
        struct module *module = opened(MODULE, scratch_path("bad"));
        assert_null(qualify_sheet(module, &err));
        assert_contains(err.message, cases[i][1]);
        module_close(module);
    }
}

/* A unit with every check made, and every reading typical but for one. */
static struct record *unit_with(const struct module *module, const char *name, double value)
{
    struct record *record = record_new(module, "A");
    for (size_t i = 0; i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        double usual = isnan(spec->typ) ? fmax(spec->min, spec->max) : spec->typ;
        if (spec->per_unit && !isnan(usual))
            record_measure(record, spec, text_equal(spec->name, name) ? value : usual, NAN);
    }
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (module_needs_check(module, check))
            record->checks[check].status = CHECK_MEASURED;
    record_conclude(record, module);
    return record;
}

static void add_spot(struct record *record, const struct module *module, double x_mm,
                     double size_mm)
{
    *LIST_APPEND(&record->findings) = (struct finding){.kind = FINDING_SPOT,
                                                       .placed = true,
                                                       .x_mm = x_mm,
                                                       .y_mm = 5,
                                                       .length_mm = size_mm,
                                                       .width_mm = size_mm};
    record_conclude(record, module);
}

static void contrast_must_stay_above_half_whatever_its_own_limit(void **state)
{
    (void)state;
    struct module *module = opened(TFT, NULL);
    struct record *before = unit_with(module, "contrast_ratio", 800);
    const double values[] = {400.1, 400, 399.9};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        struct record *after = unit_with(module, "contrast_ratio", values[i]);
        assert_int_equal(after->verdict, VERDICT_FAIL);
        assert_int_equal(qualify_compare(module, before, after).verdict,
                         i ? VERDICT_FAIL : VERDICT_PASS);
        record_free(after);
    }
    record_free(before);
    module_close(module);
}

static void currents_and_new_marks_fail_an_exposed_unit(void **state)
{
    (void)state;
    struct module *module = opened(MODULE, NULL);
    struct record *before = unit_with(module, "", 0), *after = unit_with(module, "idd_ma", 1.5);
    add_spot(before, module, 10, 0.15);
    add_spot(after, module, 10.1, 0.16);
    add_spot(after, module, 30, 0.05);
    assert_int_equal(qualify_compare(module, before, after).verdict, VERDICT_PASS);
    after->checks[CHECK_VISUAL].status = CHECK_NOT_DONE;
    assert_int_equal(qualify_compare(module, before, after).verdict, VERDICT_INCOMPLETE);
    assert_int_equal(qualify_station_verdict(after), VERDICT_PASS);
    add_spot(after, module, 40, 0.15);
    assert_int_equal(after->class, CLASS_NONE);
    assert_int_equal(qualify_compare(module, before, after).defects, VERDICT_FAIL);
    record_free(after);

    after = unit_with(module, "idd_ma", 1.51);
    struct ageing ageing = qualify_compare(module, before, after);
    assert_int_equal(ageing.current, VERDICT_FAIL);
    assert_int_equal(ageing.defects, VERDICT_PASS);
    record_free(after);
    record_free(before);
    module_close(module);
}

static struct spec *spec_to_edit(struct module *module, const char *name)
{
    return &module->specs.items[module_spec(module, name) - module->specs.items];
}

static void assert_doubted(const struct record *record, const struct module *then,
                           const struct module *now, const char *why)
{
    struct rejudgement again = qualify_rejudge(record, then, now);
    assert_false(again.known);
    assert_contains(again.reason, why);
}

static void a_record_is_judged_again_only_on_what_it_holds(void **state)
{
    (void)state;
    struct module *then = opened(MODULE, NULL), *now = opened(MODULE, NULL);
    struct record *record = unit_with(then, "led_ma", 21);
    assert_int_equal(qualify_rejudge(record, then, now).class, CLASS_MAJOR);
    spec_to_edit(now, "led_ma")->max = 21;
    struct rejudgement again = qualify_rejudge(record, then, now);
    assert_true(again.known && again.verdict == VERDICT_PASS);
    assert_int_equal(record->verdict, VERDICT_FAIL);

    struct measurement *reading = (struct measurement *)record_measurement(record, "led_ma");
    reading->at_least = true;
    assert_doubted(record, then, now, "only to be at least 21 mA");
    reading->at_least = false;
    record->checks[CHECK_PICTURE].status = CHECK_NOT_DONE;
    assert_doubted(record, then, now, "cut short");
    spec_to_edit(now, "led_ma")->at_v = 3.4;
    assert_doubted(record, then, now, "another condition");

    spec_to_edit(now, "idd_ma")->max = 1.1;
    again = qualify_rejudge(record, then, now);
    assert_true(again.known && again.class == CLASS_MAJOR);
    record_free(record);
    module_close(then);
    module_close(now);
}

static struct module *with_spot_size(const char *from, const char *to)
{
    struct module *module = opened(MODULE, NULL);
    char *text = xstrdup(json_get_text(module->tables, "defects.csv"));
    for (char *at = text; (at = strstr(at, from)); at++)
        memmove(at, to, strlen(from));
    json_put_text(module->tables, "defects.csv", text);
    struct module *edited = module_restore(module->tables, &err);
    assert_ok(edited, err);
    free(text);
    module_close(module);
    return edited;
}

static void findings_are_judged_by_the_edited_tables(void **state)
{
    (void)state;
    struct module *then = opened(MODULE, NULL), *wider = with_spot_size(",0.25,", ",0.45,");
    struct module *finer = with_spot_size(",0.10,", ",0.02,");
    struct record *record = unit_with(then, "", 0);
    assert_doubted(record, then, finer, "was not looked for");
    add_spot(record, then, 10, 0.3);
    assert_int_equal(record->class, CLASS_MINOR);
    struct rejudgement again = qualify_rejudge(record, then, wider);
    assert_true(again.known && again.verdict == VERDICT_PASS);
    record_free(record);
    module_close(then);
    module_close(wider);
    module_close(finer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_module_has_its_sheet_and_its_tests),
        cmocka_unit_test(a_bad_table_is_refused_by_its_line_and_spoils_no_inspection),
        cmocka_unit_test(contrast_must_stay_above_half_whatever_its_own_limit),
        cmocka_unit_test(currents_and_new_marks_fail_an_exposed_unit),
        cmocka_unit_test(a_record_is_judged_again_only_on_what_it_holds),
        cmocka_unit_test(findings_are_judged_by_the_edited_tables),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
