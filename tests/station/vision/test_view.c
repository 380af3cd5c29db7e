#include "base/random.h"
#include "station/vision/view/fit.h"
#include "station/vision/view/view.h"
#include "tests/support/harness.h"

#define WIDTH 3000
#define HEIGHT 1000
#define LANDMARKS 600

/* Tilt, keystone, and barrel distortion about a point beside the frame's centre. */
static struct xy glass_under(struct xy px)
{
    double x = (px.x - 1460) / 1600, y = (px.y - 520) / 1600;
    double scale = 42 * (1 + 0.04 * (x * x + y * y)) / (1 + 0.03 * x - 0.02 * y);
    return (struct xy){28 + scale * (x - 0.07 * y), 6 + scale * (y + 0.07 * x)};
}

static struct view fitted_view(double *error_px)
{
    static struct landmark landmarks[LANDMARKS];
    struct random random = {.state = 1};
    for (int i = 0; i < LANDMARKS; i++) {
        int column = i % 40, row = i / 40;
        struct xy px = {300 + 60 * column, 200 + 40 * row};
        double spread_px = i % 7 ? 0.1 : 15; /* one in seven is plain wrong */
        landmarks[i] =
            landmark_at(glass_under(px), (struct xy){random_normal(&random, px.x, spread_px),
                                                     random_normal(&random, px.y, spread_px)});
    }
    struct view view;
    assert_true(view_fit(&view, WIDTH, HEIGHT, VIEW_ANY_LENS, landmarks, LANDMARKS, error_px));
    return view;
}

static void test_fits_a_bent_lens_despite_wrong_landmarks(void **state)
{
    (void)state;
    double error_px;
    struct view view = fitted_view(&error_px);
    assert_near(error_px, 0.11, 0.04);
    struct xy corner = {300, 200}, back = view_to_px(&view, glass_under(corner));
    assert_near(hypot(back.x - corner.x, back.y - corner.y), 0, 0.3);
    float x_mm[50], y_mm[50];
    view_row_to_mm(&view, 2500, 700, 50, x_mm, y_mm);
    assert_near(x_mm[49], glass_under((struct xy){2549, 700}).x, 0.006);
    assert_near(y_mm[49], glass_under((struct xy){2549, 700}).y, 0.006);
}

static void test_follows_a_shrunk_or_shifted_frame(void **state)
{
    (void)state;
    struct view view = fitted_view(NULL), half = view_resized(&view, WIDTH / 2, HEIGHT / 2);
    struct view shifted = view_shifted(&view, (struct xy){2, -1});
    struct xy mm = view_to_mm(&view, (struct xy){400.5, 600.5});
    assert_near(view_to_px(&half, mm).x, 200, 0.001);
    assert_near(view_to_px(&shifted, mm).y, 599.5, 0.001);
    assert_near(view_mm_per_px(&half, mm), 2 * view_mm_per_px(&view, mm), 1e-4);
}

static void test_refuses_landmarks_in_a_line(void **state)
{
    (void)state;
    struct landmark landmarks[] = {{.mm = {0, 0}, {10, 10}, {1, 1}},
                                   {.mm = {1, 1}, {20, 20}, {1, 1}},
                                   {.mm = {2, 2}, {30, 30}, {1, 1}}};
    struct view view;
    assert_false(view_fit(&view, WIDTH, HEIGHT, VIEW_AFFINE, landmarks, COUNT_OF(landmarks), NULL));
    assert_false(view_fit(&view, WIDTH, HEIGHT, VIEW_LENS, landmarks, 0, NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_fits_a_bent_lens_despite_wrong_landmarks),
        cmocka_unit_test(test_follows_a_shrunk_or_shifted_frame),
        cmocka_unit_test(test_refuses_landmarks_in_a_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
