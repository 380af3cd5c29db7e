#include "tests/support/harness.h"

#include "station/picture/annotate.h"
#include "station/picture/mark.h"
#include "tests/support/tryout.h"

#define SIDE_PX 200

static int count_color(const struct image *image, int top, int bottom, uint32_t color)
{
    const int tolerance = 40;
    int count = 0;
    for (int y = top; y < bottom; y++) {
        for (int x = 0; x < image->width; x++) {
            const uint8_t *pixel = image_row(image, y) + 3 * x;
            count += abs(pixel[0] - (int)(color >> 16)) + abs(pixel[1] - (int)(color >> 8 & 0xFF)) +
                         abs(pixel[2] - (int)(color & 0xFF)) <
                     tolerance;
        }
    }
    return count;
}

/* In a window of 10 mm a side. */
static struct image *mark_alone(const struct finding *finding)
{
    struct canvas canvas = canvas_open(SIDE_PX, SIDE_PX);
    struct window window = {{0, 0, SIDE_PX, SIDE_PX}, {0, 0}, 10.0 / SIDE_PX};
    mark_draw(&canvas, &window, finding);
    return canvas_finish(&canvas, SIDE_PX);
}

static void a_mark_surrounds_its_finding(void **state)
{
    (void)state;
    struct finding line = {.kind = FINDING_LINE,
                           .placed = true,
                           .x_mm = 5,
                           .y_mm = 4,
                           .length_mm = 4,
                           .width_mm = 0.1,
                           .angle_deg = 90,
                           .class = CLASS_MINOR};
    struct image *image = mark_alone(&line);
    assert_true(count_color(image, 20, 40, COLOR_RED) > 0);
    assert_true(count_color(image, 120, 140, COLOR_RED) > 0);
    assert_int_equal(count_color(image, 140, SIDE_PX, COLOR_RED), 0);
    for (int y = 40; y <= 120; y++)
        assert_int_equal(image_row(image, y)[3 * 100 + 1], 255);
    image_free(image);
}

static void each_outcome_has_its_own_shape(void **state)
{
    (void)state;
    struct image *images[MARK_STYLE_COUNT];
    for (enum mark_style style = 0; style < MARK_STYLE_COUNT; style++) {
        struct finding finding = {.kind = style == MARK_DUST ? FINDING_DUST : FINDING_SPOT,
                                  .x_mm = 5,
                                  .y_mm = 5,
                                  .class = style <= MARK_MARGINAL ? CLASS_MAJOR : CLASS_NONE,
                                  .marginal = style == MARK_MARGINAL};
        assert_int_equal(mark_style_of(&finding), style);
        images[style] = mark_alone(&finding);
        for (enum mark_style other = 0; other < style; other++) {
            int differences = 0; /* as a black-and-white copy would show them */
            for (int i = 2; i < 3 * SIDE_PX * SIDE_PX; i += 3)
                differences += (images[style]->pixels[i] < 180) != (images[other]->pixels[i] < 180);
            assert_true(differences > 50);
        }
    }
    for (enum mark_style style = 0; style < MARK_STYLE_COUNT; style++)
        image_free(images[style]);
}

static void of_hundreds_of_findings_the_worst_comes_first(void **state)
{
    (void)state;
    struct findings findings = {0};
    for (int i = 0; i < 500; i++)
        findings_add(&findings, FINDING_SPOT, "speck %d", i)->length_mm = i % 2 ? 0.1 : NAN;
    struct finding *worst = findings_add(&findings, FINDING_BUS_LINE, "DB5 is open");
    worst->class = CLASS_MAJOR;
    memset(worst->reason, 'W', sizeof worst->reason - 1);
    struct annotation annotation = {.geometry = &(struct geometry){0},
                                    .findings = &findings,
                                    .module = "module",
                                    .serial = "液晶-0042 \xFF",
                                    .verdict = VERDICT_INCOMPLETE};
    struct image *image = annotate_draw(&annotation);
    assert_in_range(image->height, 1000, 2500);
    assert_true(count_color(image, 0, 300, COLOR_RED) > 10000);
    assert_int_equal(count_color(image, 300, image->height, COLOR_RED), 0);
    int plain_ink = count_color(image, 0, 130, COLOR_INK);
    image_free(image);

    annotation.is_virtual = true;
    image = annotate_draw(&annotation);
    assert_true(count_color(image, 0, 130, COLOR_INK) > plain_ink + 10000);
    image_free(image);
    findings_clear(&findings);
}

static void a_failed_unit_keeps_its_glass_with_the_defect_ringed(void **state)
{
    (void)state;
    struct tryout tryout;
    tryout_open_whole(&tryout, tryout_module("COG1602A"), "spot=20,3,0.9",
                      (struct virtual_options){.seed = 1});
    const struct record *record = tryout_expect(&tryout, VERDICT_FAIL, "spot");
    struct error err;
    struct image *image = image_decode("picture", record->picture.data, record->picture.size, &err);
    assert_ok(image, err);
    const int header_px = 140, glass_px = 350;
    assert_in_range(count_color(image, header_px, header_px + glass_px, COLOR_RED), 200, 2000);
    image_free(image);
    tryout_close(&tryout);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mark_surrounds_its_finding),
        cmocka_unit_test(each_outcome_has_its_own_shape),
        cmocka_unit_test(of_hundreds_of_findings_the_worst_comes_first),
        cmocka_unit_test(a_failed_unit_keeps_its_glass_with_the_defect_ringed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
