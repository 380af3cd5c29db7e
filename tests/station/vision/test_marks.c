/* Marks drawn straight into a map of departures. */
#include "base/random.h"
#include "station/vision/marks/marks.h"
#include "tests/support/harness.h"

#define SIDE 200
#define FINE 5 /* samples a pixel side */
#define MM_PER_PX 0.025
#define BLUR_PX 0.9

typedef double shape(double x_mm, double y_mm); /* the departure, about the map's middle */

static struct marks marks_of(shape *departure_at, double noise)
{
    struct plane *sharp = plane_new(SIDE, SIDE);
    for (int y = 0; y < SIDE * FINE; y++)
        for (int x = 0; x < SIDE * FINE; x++)
            plane_row(sharp, y / FINE)[x / FINE] +=
                (float)departure_at(((x + 0.5) / FINE - SIDE / 2.0) * MM_PER_PX,
                                    ((y + 0.5) / FINE - SIDE / 2.0) * MM_PER_PX) /
                (FINE * FINE);
    struct plane *map = plane_blurred(sharp, BLUR_PX);
    struct random random = {.state = 1};
    for (int i = 0; i < SIDE * SIDE; i++)
        map->values[i] += (float)random_normal(&random, 0, noise);
    struct axes axes = {{99.5, 99.5}, {1 / MM_PER_PX, 0}, {0, 1 / MM_PER_PX}};
    struct view view = view_from_axes(SIDE, SIDE, (struct xy){0, 0}, 1, &axes);
    struct marks marks = marks_find(&(struct mark_search){.departure = map,
                                                          .view = &view,
                                                          .blur_px = hypot(BLUR_PX, 0.29),
                                                          .full_dark = 1,
                                                          .full_bright = 1,
                                                          .sigmas = 6.5,
                                                          .least_departure = 0.05,
                                                          .least_spot_mm = 0.04,
                                                          .least_line_mm = 0.005});
    plane_free(map);
    plane_free(sharp);
    return marks;
}

static struct mark only_mark(shape *departure_at)
{
    struct marks marks = marks_of(departure_at, 0.02);
    require(marks.count == 1, "%zu marks", marks.count);
    struct mark mark = marks.items[0];
    free(marks.items);
    return mark;
}

static double nothing(double x, double y)
{
    (void)x, (void)y;
    return 0;
}

static void test_noise_is_no_mark_but_bounds_what_is_sure(void **state)
{
    (void)state;
    struct marks quiet = marks_of(nothing, 0.01), noisy = marks_of(nothing, 0.2);
    assert_int_equal(quiet.count + noisy.count, 0);
    assert_true(quiet.sure_spot_mm < 0.04 && quiet.sure_line_mm < 0.01);
    assert_true(noisy.sure_spot_mm > 0.07 && noisy.sure_line_mm > 0.025);
}

static double hot_pixel(double x, double y)
{
    return x > 0 && x < MM_PER_PX && y > 0 && y < MM_PER_PX ? 1 : 0;
}

static void test_what_is_below_the_least_size_is_left_out(void **state)
{
    (void)state;
    assert_int_equal(marks_of(hot_pixel, 0.01).count, 0);
}

static double faint_ellipse(double x, double y)
{
    return hypot((x + y) * M_SQRT1_2 / 0.25, (x - y) * M_SQRT1_2 / 0.15) < 1 ? 0.3 : 0;
}

static void test_a_faint_spot_is_not_taken_for_a_smaller_opaque_one(void **state)
{
    (void)state;
    struct mark mark = only_mark(faint_ellipse);
    assert_true(mark.bright && !mark.line && !mark.soft);
    assert_near(mark.contrast, 0.3, 0.03);
    assert_near(mark.length_mm, 0.5, 0.025);
    assert_near(mark.width_mm, 0.3, 0.025);
    assert_near(mark.angle_deg, 45, 3);
}

static double smudge(double x, double y)
{
    return -0.3 * exp(-(x * x + y * y) / 0.2);
}

static void test_a_smudge_is_one_soft_mark(void **state)
{
    (void)state;
    assert_true(only_mark(smudge).soft);
}

static double half_circle(double x, double y)
{
    return y > 0 && fabs(hypot(x, y) - 1.2) < 0.015 ? -1 : 0;
}

static void test_a_bent_fibre_is_measured_along_its_bend(void **state)
{
    (void)state;
    struct mark mark = only_mark(half_circle);
    assert_true(mark.line && !mark.bright);
    assert_near(mark.length_mm, M_PI * 1.2, 0.08);
    assert_near(mark.width_mm, 0.03, 0.003);
}

static double bead(double x, double y)
{
    return (fabs(x) < 1.5 && fabs(y) < 0.02) || hypot(x, y) < 0.1 ? -1 : 0;
}

static double cross(double x, double y)
{
    return fmax(fabs(x), fabs(y)) < 1 && fmin(fabs(x), fabs(y)) < 0.02 ? -1 : 0;
}

static void test_what_lies_across_a_line_does_not_widen_it(void **state)
{
    (void)state;
    struct marks marks = marks_of(bead, 0.02);
    require(marks.count == 2, "%zu marks", marks.count);
    assert_near(marks.items[0].width_mm, 0.04, 0.005);
    assert_false(marks.items[1].line);
    assert_near(marks.items[1].length_mm, 0.2, 0.02);
    free(marks.items);

    marks = marks_of(cross, 0.02);
    require(marks.count == 2, "%zu marks", marks.count);
    assert_near(marks.items[0].width_mm, 0.04, 0.005);
    assert_near(marks.items[0].length_mm + marks.items[1].length_mm, 4, 0.3);
    free(marks.items);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_noise_is_no_mark_but_bounds_what_is_sure),
        cmocka_unit_test(test_what_is_below_the_least_size_is_left_out),
        cmocka_unit_test(test_a_faint_spot_is_not_taken_for_a_smaller_opaque_one),
        cmocka_unit_test(test_a_smudge_is_one_soft_mark),
        cmocka_unit_test(test_a_bent_fibre_is_measured_along_its_bend),
        cmocka_unit_test(test_what_lies_across_a_line_does_not_widen_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
