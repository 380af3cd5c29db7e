/* What is normal on real glass is no defect, and hides none. */
#include "base/text/text.h"
#include "tests/support/character_stage.h"
#include "tests/support/harness.h"
#include "tests/support/tft_stage.h"

/* Each trait at the far end of what photographs of sound modules show. */
static struct prop hard_prop(bool negative, uint64_t seed)
{
    return (struct prop){.negative = negative,
                         .overexposure = -0.3,
                         .traits = {.pattern = seed,
                                    .glow = negative ? 4.2 : 0.1,
                                    .bezel_fall = 0.22,
                                    .dot_spread = 0.07,
                                    .cell_slope = 0.12,
                                    .tint = negative ? -0.15 : 0,
                                    .echo = 0.3,
                                    .echo_mm = 0.15,
                                    .grain = 0.055,
                                    .grain_mm = 0.1,
                                    .tracks = 0.14,
                                    .distortion_mm = 0.03,
                                    .sharpening = 0.6,
                                    .tone = 0.1}};
}

static void test_sound_glass_has_no_findings(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 4; seed++) {
        struct prop prop = hard_prop(seed % 2, seed);
        const struct grading *grading = prop_grade(&prop);
        stage_expect_findings(grading, 0);
        prop_expect_measured(grading);
        assert_true(grading->glass.smallest_spot_mm < 0.1);
    }
}

static void test_defects_show_through_it(void **state)
{
    (void)state;
    for (int negative = 0; negative < 2; negative++) {
        struct prop prop = hard_prop(negative, 5);
        prop.wirings[0] = (struct prop_dots){WIRING_WEAK, {0, 3, 1, 1}, 0.5};
        prop.wirings[1] = (struct prop_dots){WIRING_HELD, {29, 12, 1, 1}, 1};
        prop.marks[0] = MARK(FAULT_SPOT, 9, 3, 0.15);
        prop.marks[1] = MARK(FAULT_LINE, 14, 8, 2, 0.04, 30);
        prop.marks[2] = MARK(FAULT_PINHOLE, 7, 12, 0.3);
        prop.marks[3] = MARK(FAULT_MURA, 16, 3, 3, 25);
        const struct grading *grading = prop_grade(&prop);
        stage_finding_at(grading, FINDING_WEAK_DOT, (struct xy){0.275, 2.425});
        stage_finding_at(grading, FINDING_STUCK_DOT, (struct xy){20.425, 9.075});
        assert_near(finding_size_mm(stage_finding_at(grading, FINDING_SPOT, (struct xy){9, 3})),
                    0.15, 0.02);
        assert_near(stage_finding_at(grading, FINDING_LINE, (struct xy){14, 8})->width_mm, 0.04,
                    0.008);
        assert_near(finding_size_mm(
                        stage_finding_at(grading, FINDING_DISPLAY_SPOT, (struct xy){5.025, 9.075})),
                    0.3, 0.03);
        stage_expect_findings(grading, 6);
        const struct finding *mura = &grading->findings.items[5];
        assert_true(mura->kind == FINDING_MURA && hypot(mura->x_mm - 16, mura->y_mm - 3) < 0.5);
    }
}

static void test_a_second_image_is_not_bad_focus(void **state)
{
    (void)state;
    double plain_px = prop_grade(&(struct prop){0})->blur_px;
    const struct grading *grading =
        prop_grade(&(struct prop){.traits = {.echo = 0.4, .echo_mm = 0.3}});
    prop_expect_measured(grading);
    stage_expect_findings(grading, 0);
    assert_true(grading->blur_px < 1.3 * plain_px);
}

static void test_a_short_hair_is_a_line_and_may_be_lint(void **state)
{
    (void)state;
    const struct grading *grading =
        prop_grade(&(struct prop){.marks = {MARK(FAULT_LINE, 9, 3, 0.25, 0.015, 40)}});
    const struct finding *hair = stage_finding_at(grading, FINDING_LINE, (struct xy){9, 3});
    assert_near(hair->length_mm, 0.25, 0.04);
    assert_near(hair->width_mm, 0.015, 0.004);
    assert_int_equal(hair->doubt, DOUBT_DUST);
}

static void test_mura_goes_by_how_visible_it_is(void **state)
{
    (void)state;
    /* At one depth, 1 mm is about Semu 2 and 5 mm about Semu 5. */
    const struct grading *grading = prop_grade(
        &(struct prop){.marks = {MARK(FAULT_MURA, 4, 3, 1, 10), MARK(FAULT_MURA, 14, 6, 5, 10)}});
    stage_expect_findings(grading, 1);
    assert_near(finding_size_mm(grading->findings.items), 5, 0.5);
    assert_contains(grading->findings.items->detail, "10 % darker, Semu");
}

static struct usual_glass usual;

static void know_the_usual(struct grader_setup *setup)
{
    setup->usual = &usual;
}

/* Every unit of this design has a shade over a clip of its light guide. */
static struct prop shaded_prop(uint64_t seed)
{
    return (struct prop){
        .traits = {.pattern = seed, .grain = 0.015, .grain_mm = 0.1, .dot_spread = 0.02},
        .marks = {MARK(FAULT_MURA, 5, 6, 3, 15)}};
}

static void learn_the_usual(void)
{
    struct usual_glass units[USUAL_LEAST_UNITS];
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        struct prop prop = shaded_prop(i + 1);
        prop.marks[1] = i ? (struct fault){0} : MARK(FAULT_MURA, 15, 4, 2, 20); /* its own */
        const struct grading *grading = prop_grade(&prop);
        stage_finding_at(grading, FINDING_MURA, (struct xy){5, 6});
        units[i] = grading->glass;
        units[i].shading =
            plane_cropped(units[i].shading,
                          (struct box){0, 0, units[i].shading->width, units[i].shading->height});
    }
    struct usual_glass learnt = usual_glass_of(units, COUNT_OF(units));
    json_t *json = usual_glass_to_json(&learnt);
    assert_true(usual_glass_from_json(json, &usual));
    json_decref(json);
    plane_free(learnt.shading);
    for (size_t i = 0; i < COUNT_OF(units); i++)
        plane_free(units[i].shading);
}

static void test_known_good_units_teach_what_is_usual(void **state)
{
    (void)state;
    learn_the_usual();
    struct prop prop = shaded_prop(9);
    prop.set_up = know_the_usual;
    prop.marks[1] = MARK(FAULT_MURA, 15, 4, 2, 20);
    const struct grading *grading = prop_grade(&prop);
    stage_finding_at(grading, FINDING_MURA, (struct xy){15, 4});
    stage_expect_findings(grading, 1);

    prop = shaded_prop(9);
    prop.traits.grain = 0.055;
    prop_expect_measured(prop_grade(&prop));
    prop.set_up = know_the_usual;
    prop_expect_not_done(prop_grade(&prop), CHECK_SPOTS,
                         "grainier than that of the known-good units");

    /* On uneven glass a dot at 68 % could be sound, but this module's glass is not uneven. */
    prop = shaded_prop(9);
    prop.traits.dot_spread = 0.08;
    prop.wirings[0] = (struct prop_dots){WIRING_WEAK, {22, 12, 1, 1}, 0.68};
    assert_false(findings_have(&prop_grade(&prop)->findings, FINDING_WEAK_DOT));
    prop.set_up = know_the_usual;
    stage_finding_at(prop_grade(&prop), FINDING_WEAK_DOT, (struct xy){15.675, 9.075});
    plane_free(usual.shading);
}

static struct findings before;

static void follow_a_wipe(struct grader_setup *setup)
{
    setup->before_wipe = &before;
}

static void test_marks_among_dust_count_once_they_have_stayed(void **state)
{
    (void)state;
    const struct xy kept = {9, 3}, moved = {15, 9};
    struct prop prop = {.marks = {MARK(FAULT_SPOT, kept.x, kept.y, 0.3)}};
    assert_int_equal(stage_finding_at(prop_grade(&prop), FINDING_SPOT, kept)->doubt, DOUBT_NONE);

    prop.marks[1] = MARK(FAULT_DUSTY, 40);
    prop.wirings[0] = (struct prop_dots){WIRING_HELD, {7, 3, 1, 1}, 0};
    const struct grading *grading = prop_grade(&prop);
    assert_int_equal(stage_finding_at(grading, FINDING_SPOT, kept)->doubt, DOUBT_DUST);
    assert_int_equal(
        stage_finding_at(grading, FINDING_MISSING_DOT, (struct xy){5.025, 2.425})->doubt,
        DOUBT_NONE);
    for (size_t i = 0; i < grading->findings.count; i++)
        *LIST_APPEND(&before) = grading->findings.items[i];

    prop.marks[1] = MARK(FAULT_SPOT, moved.x, moved.y, 0.3);
    prop.set_up = follow_a_wipe;
    grading = prop_grade(&prop);
    assert_int_equal(stage_finding_at(grading, FINDING_SPOT, kept)->doubt, DOUBT_NONE);
    assert_int_equal(stage_finding_at(grading, FINDING_SPOT, moved)->doubt, DOUBT_DUST);
    findings_clear(&before);
}

static void count_bezel_specks_alone(struct grader_setup *setup)
{
    static struct thresholds thresholds;
    thresholds = *setup->thresholds;
    thresholds.dusty_marks = 1000;
    setup->thresholds = &thresholds;
}

static void test_specks_on_the_bezel_are_a_sign_of_dust(void **state)
{
    (void)state;
    struct prop prop = {.set_up = count_bezel_specks_alone,
                        .marks = {MARK(FAULT_SPOT, 9, 3, 0.3), MARK(FAULT_DUSTY, 120)}};
    assert_int_equal(stage_finding_at(prop_grade(&prop), FINDING_SPOT, (struct xy){9, 3})->doubt,
                     DOUBT_DUST);
}

static double longest_line_mm(const struct grading *grading)
{
    double longest = 0;
    for (size_t i = 0; i < grading->findings.count; i++)
        if (grading->findings.items[i].kind == FINDING_LINE)
            longest = fmax(longest, grading->findings.items[i].length_mm);
    return longest;
}

static void test_a_line_from_edge_to_edge_is_not_the_bezel(void **state)
{
    (void)state;
    struct prop across = {.marks = {MARK(FAULT_LINE, 9, 5.75, 20, 0.08, 80)}};
    assert_near(longest_line_mm(prop_grade(&across)), 16, 0.8);
    struct prop along = {.marks = {MARK(FAULT_LINE, 10, -1.2, 30, 0.3, 0)}};
    assert_true(longest_line_mm(prop_grade(&along)) > 22);
}

static void test_a_curled_hair_has_its_whole_length(void **state)
{
    (void)state;
    const double radius_mm = 0.9, turn = 2 * M_PI / PROP_MAX_DEFECTS,
                 side_mm = 2 * radius_mm * tan(turn / 2);
    for (int sides = PROP_MAX_DEFECTS / 2; sides <= PROP_MAX_DEFECTS; sides *= 2) {
        struct prop prop = {.negative = true, .ghost = 0.03};
        for (int i = 0; i < sides; i++)
            prop.marks[i] =
                MARK(FAULT_LINE, 9 + radius_mm * cos(i * turn), 3 + radius_mm * sin(i * turn),
                     side_mm, 0.04, fmod(90 + i * turn * 180 / M_PI, 180));
        assert_near(longest_line_mm(prop_grade(&prop)), sides * side_mm, 0.2 * sides * side_mm);
    }
}

static void test_most_of_a_display_may_be_weak(void **state)
{
    (void)state;
    struct prop prop = {.wirings = {{WIRING_WEAK, {5, 0, 25, 16}, 0.5}}};
    const struct grading *grading = prop_grade(&prop);
    assert_true(grading->findings.count > 0);
    assert_int_equal(grading->findings.items[0].kind, FINDING_WEAK_CHARACTER);
}

static void scale_row(struct image *frame, int y, int first, int end, double gain)
{
    for (uint8_t *code = image_row(frame, y) + first * frame->channels;
         code < image_row(frame, y) + end * frame->channels; code++)
        *code = (uint8_t)fmin(*code * gain, UINT8_MAX);
}

static void flicker(const char *name, struct image *frame)
{
    for (int y = 0; y < frame->height; y++)
        scale_row(frame, y, 0, frame->width, 1 + 0.05 * sin(y / 20.0 + 2 * (double)strlen(name)));
}

static void shade_one_checkerboard(const char *name, struct image *frame)
{
    for (int y = frame->height / 3; y < frame->height / 2 && text_equal(name, "checker"); y++)
        scale_row(frame, y, frame->width / 2, frame->width * 3 / 5, 0.5);
}

static void test_light_that_changes_is_no_defect(void **state)
{
    (void)state;
    const struct grading *grading = prop_grade(&(struct prop){.spoil = flicker});
    prop_expect_not_done(grading, CHECK_PICTURE, "bands of light");
    stage_expect_findings(grading, 0);
    grading = prop_grade(&(struct prop){.spoil = shade_one_checkerboard});
    prop_expect_not_done(grading, CHECK_PICTURE, "stray light");
    stage_expect_findings(grading, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_sound_glass_has_no_findings),
        cmocka_unit_test(test_defects_show_through_it),
        cmocka_unit_test(test_a_second_image_is_not_bad_focus),
        cmocka_unit_test(test_a_short_hair_is_a_line_and_may_be_lint),
        cmocka_unit_test(test_mura_goes_by_how_visible_it_is),
        cmocka_unit_test(test_known_good_units_teach_what_is_usual),
        cmocka_unit_test(test_marks_among_dust_count_once_they_have_stayed),
        cmocka_unit_test(test_specks_on_the_bezel_are_a_sign_of_dust),
        cmocka_unit_test(test_a_line_from_edge_to_edge_is_not_the_bezel),
        cmocka_unit_test(test_a_curled_hair_has_its_whole_length),
        cmocka_unit_test(test_most_of_a_display_may_be_weak),
        cmocka_unit_test(test_light_that_changes_is_no_defect),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
