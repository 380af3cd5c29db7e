#include "tests/support/tft_stage.h"

#include "base/opencv_c/filter.h"
#include "base/random.h"
#include "base/text/text.h"
#include "tests/support/harness.h"

#define FIELD_WIDTH_MM 15.0
#define FIELD_HEIGHT_MM 19.0
#define MATRIX_MM 0.01 /* the black between sub-pixels */
#define STRIPE_LIGHT 1.1
#define CROSSTALK 0.07

#define SIDE_GLASS 0.012
#define PHASES 256
#define NOISE_COUNT 4099

static double or_else(double value, double usual)
{
    return value != 0 ? value : usual;
}

const struct thresholds *stage_thresholds(void)
{
    static struct thresholds thresholds;
    thresholds = thresholds_usual();
    return &thresholds;
}

struct grader_setup stage_setup(void)
{
    struct xy size = {STAGE_COLUMNS * STAGE_PITCH_MM, STAGE_ROWS * STAGE_PITCH_MM};
    struct xy pitch = {STAGE_PITCH_MM, STAGE_PITCH_MM};
    return (struct grader_setup){
        .geometry = {true, true, STAGE_COLUMNS, STAGE_ROWS, 1, 1, size, size, pitch, pitch, pitch},
        .thresholds = stage_thresholds(),
        .negligible_spot_mm = 0.1,
        .negligible_line_mm = 0.02,
        .negligible_mura_mm = 0.7,
        .max_exposure = 1};
}

/* What one of the camera's pixels looks at. */
struct sight {
    float x_mm;
    float y_mm;
    float gain; /* the backlight, the marks' shade and the lens */
    float leak;
    float scatter;
};

struct stage_camera {
    const struct stage *stage;
    int columns;
    int rows;
    int width;
    int height;
    double mm_per_px;
    double blur_mm;
    struct sight *sights;
    /* By phase: the cover of the pixel before and after, for each stripe and for the row. */
    float covers[PHASES][2][4];
    float noise[NOISE_COUNT];
    struct random random;
};

static double cover(double distance_mm, double size_mm, double blur_mm)
{
    double scale = 1 / (M_SQRT2 * blur_mm);
    return (erf((distance_mm + size_mm / 2) * scale) - erf((distance_mm - size_mm / 2) * scale)) /
           2;
}

static double mark_cover(const struct stage_mark *mark, struct xy at, double blur_mm)
{
    double x = at.x - mark->mm.x, y = at.y - mark->mm.y, size = mark->length_mm;
    if (!mark->shape || fabs(x) + fabs(y) > 3 * size + 0.2)
        return 0;
    double radius = hypot(x, y), angle = mark->angle_deg * M_PI / 180;
    if (mark->shape == STAGE_SOFT)
        return exp2(-4 * radius * radius / (size * size));
    if (mark->shape == STAGE_RING)
        return cover(radius - (size - mark->width_mm) / 2, mark->width_mm, blur_mm);
    if (mark->shape == STAGE_DISC) /* drawn in by what the blur adds to its area */
        return cover(radius, sqrt(fmax(size * size - 4 * blur_mm * blur_mm, 0)), blur_mm);
    return cover(x * cos(angle) + y * sin(angle), size, blur_mm) *
           cover(y * cos(angle) - x * sin(angle), mark->width_mm, blur_mm);
}

static struct sight sight_of(const struct stage_camera *camera, int column, int row)
{
    const struct stage *stage = camera->stage;
    double x = column - (camera->width - 1) / 2.0, y = row - (camera->height - 1) / 2.0;
    double r2 =
        4 * (x * x + y * y) / (camera->width * camera->width + camera->height * camera->height);
    double scale = camera->mm_per_px * (1 + stage->barrel * r2),
           turn = stage->tilt_deg * M_PI / 180;
    struct xy still = {(x * cos(turn) - y * sin(turn)) * scale +
                           camera->columns * STAGE_PITCH_MM / 2,
                       (x * sin(turn) + y * cos(turn)) * scale + camera->rows * STAGE_PITCH_MM / 2};
    struct xy mm = {still.x - stage->moved_mm.x, still.y - stage->moved_mm.y};
    double down = mm.y / (camera->rows * STAGE_PITCH_MM);
    double gain = exp(-stage->falloff * r2) * (1 - stage->slope * down) *
                  (1 - stage->dome * (2 * down - 1) * (2 * down - 1));
    double leak = 0, scatter = SIDE_GLASS;
    for (const struct stage_mark *mark = stage->marks; mark < stage->marks + STAGE_MAX_DEFECTS;
         mark++) {
        double share = mark_cover(mark, mark->on_lens ? still : mm, camera->blur_mm);
        gain *= 1 - mark->shade * share;
        leak += mark->leak * share;
        scatter += mark->scatter * share;
    }
    return (struct sight){(float)mm.x, (float)mm.y, (float)gain, (float)leak, (float)scatter};
}

static struct stage_camera *camera_open(const struct stage *stage)
{
    struct stage_camera *camera = xcalloc(1, sizeof *camera);
    camera->stage = stage;
    camera->columns = STAGE_COLUMNS + stage->extra_columns;
    camera->rows = STAGE_ROWS + stage->extra_rows;
    camera->mm_per_px = or_else(stage->mm_per_px, 0.0255);
    camera->blur_mm = or_else(stage->blur_px, 0.75) * camera->mm_per_px;
    camera->width = (int)(FIELD_WIDTH_MM / camera->mm_per_px) / 8 * 8;
    camera->height = (int)(FIELD_HEIGHT_MM / camera->mm_per_px) / 8 * 8;
    camera->sights =
        xcalloc((size_t)camera->width * (size_t)camera->height, sizeof *camera->sights);
    for (int i = 0; i < camera->width * camera->height; i++)
        camera->sights[i] = sight_of(camera, i % camera->width, i / camera->width);
    for (int phase = 0; phase < PHASES; phase++) {
        for (int after = 0; after < 2; after++) {
            double from_middle = ((phase + 0.5) / PHASES - after) * STAGE_PITCH_MM;
            for (int c = 0; c < 3; c++)
                camera->covers[phase][after][c] =
                    (float)cover(from_middle - (c - 1) * STAGE_PITCH_MM / 3,
                                 STAGE_PITCH_MM / 3 - MATRIX_MM, camera->blur_mm);
            camera->covers[phase][after][3] =
                (float)cover(from_middle, STAGE_PITCH_MM - MATRIX_MM, camera->blur_mm);
        }
    }
    for (int i = 0; i < NOISE_COUNT; i++)
        camera->noise[i] = (float)random_normal(&camera->random, 0, 1);
    return camera;
}

/* Each sub-pixel's light, within a dark border of one pixel. */
static float *drive(const struct stage_camera *camera, const struct pattern *pattern)
{
    const struct stage *stage = camera->stage;
    int stride = 3 * (camera->columns + 2), led = (int)pattern->lighting - LIGHT_RED;
    led = stage->crossed_leds && led >= 0 && led < 2 ? 1 - led : led;
    float *light = xcalloc((size_t)stride * ((size_t)camera->rows + 2), sizeof *light);
    for (int i = 0; i < 3 * camera->columns * camera->rows && pattern->lighting != LIGHT_SIDE;
         i++) {
        int x = i % (3 * camera->columns), y = i / (3 * camera->columns), c = x % 3;
        const uint8_t *rgb = image_row(pattern->image, y % STAGE_ROWS) + x / 3 % STAGE_COLUMNS * 3;
        uint32_t word = (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
        double level =
            pow(((stage->bus ? stage->bus(word) : word) >> (16 - 8 * c) & 255) / 255.0, 2.2);
        for (const struct stage_stuck *s = stage->stuck; s < stage->stuck + STAGE_MAX_DEFECTS; s++)
            if (x >= s->left && x < s->left + s->width && y >= s->top && y < s->top + s->height)
                level = s->level;
        level += (1 - level) / or_else(stage->contrast, 800);
        if (led < 0 || led == c)
            light[(y + 1) * stride + x + 3] =
                (float)(STRIPE_LIGHT * level * (1 - stage->dimming[c]));
    }
    return light;
}

static void look(const struct stage_camera *camera, const float *light, struct xy mm, float rgb[3])
{
    int fine_x = (int)floor((mm.x / STAGE_PITCH_MM + 0.5) * PHASES);
    int fine_y = (int)floor((mm.y / STAGE_PITCH_MM + 0.5) * PHASES);
    if (fine_x < 0 || fine_y < 0 || fine_x / PHASES > camera->columns ||
        fine_y / PHASES > camera->rows)
        return;
    for (int i = 0; i < 4; i++) {
        const float *pixel = light + 3 * ((fine_y / PHASES + i / 2) * (camera->columns + 2) +
                                          fine_x / PHASES + i % 2);
        for (int c = 0; c < 3; c++)
            rgb[c] += pixel[c] * camera->covers[fine_x % PHASES][i % 2][c] *
                      camera->covers[fine_y % PHASES][i / 2][3];
    }
}

static struct image *shoot(struct stage_camera *camera, const struct pattern *pattern)
{
    const struct stage *stage = camera->stage;
    struct image *frame = image_new(camera->width, camera->height, 3);
    float *light = drive(camera, pattern);
    double shake_mm = stage->shake_px * camera->mm_per_px,
           full_well = or_else(stage->full_well, 8000);
    struct xy shake = {random_uniform(&camera->random, -1, 1) * shake_mm,
                       random_uniform(&camera->random, -1, 1) * shake_mm};
    for (int i = 0; i < camera->width * camera->height; i++) {
        struct sight sight = camera->sights[i];
        float rgb[3] = {0};
        look(camera, light, (struct xy){sight.x_mm + shake.x, sight.y_mm + shake.y}, rgb);
        uint64_t dice = random_next(&camera->random);
        for (int c = 0; c < 3; c++, dice >>= 16) {
            double seen = rgb[c] + CROSSTALK * (rgb[0] + rgb[1] + rgb[2] - rgb[c]);
            seen = pattern->lighting == LIGHT_SIDE ? sight.scatter : seen * sight.gain + sight.leak;
            seen *= pattern->exposure * (1 + stage->overexposure);
            seen += camera->noise[(dice & 0xffff) % NOISE_COUNT] * sqrt(seen * full_well + 4) /
                    full_well;
            frame->pixels[3 * i + c] = srgb_from_linear((float)seen);
        }
    }
    struct ocv_matrix codes = ocv_view(frame->pixels, frame->width, frame->height, 3, OCV_U8);
    if (stage->defocus_px > 0)
        ocv_gaussian_blur(codes, codes, stage->defocus_px, stage->defocus_px);
    if (stage->hot_pixel)
        memset(image_row(frame, STAGE_HOT_Y) + 3 * STAGE_HOT_X, UINT8_MAX, 3);
    free(light);
    return frame;
}

static struct image *shrunk(const struct image *frame, int by)
{
    struct image *small = image_new(frame->width / by, frame->height / by, 3);
    const float *linear = srgb_to_linear_table();
    for (int i = 0; i < 3 * small->width * small->height; i++) {
        int left = i / 3 % small->width * by, top = i / 3 / small->width * by;
        float sum = 0;
        for (int k = 0; k < by * by; k++)
            sum += linear[image_row(frame, top + k / by)[3 * (left + k % by) + i % 3]];
        small->pixels[i] = srgb_from_linear(sum / (float)(by * by));
    }
    return small;
}

struct grader *stage_grade(const struct stage *stage, const struct grader_setup *setup)
{
    struct stage_camera *camera = camera_open(stage);
    struct grader *grader = grader_open(setup);
    struct error err = {0};
    for (size_t i = 0; i < grader_pattern_count(grader); i++) {
        const struct pattern *pattern = grader_pattern(grader, i);
        if (stage->left_out && text_equal(stage->left_out, pattern->name))
            continue;
        struct image *whole = shoot(camera, pattern);
        struct frame frame = {0};
        if (pattern->shrink > 1)
            frame.image = shrunk(whole, pattern->shrink);
        else if (stage->jpeg_quality)
            assert_ok(image_encode_jpeg(whole, stage->jpeg_quality, &frame.encoded, &err), err);
        else
            frame.image = image_copy(whole);
        image_free(whole);
        grader_add(grader, i, frame);
    }
    free(camera->sights);
    free(camera);
    assert_ok(grader_finish(grader, &err), err);
    return grader;
}

static const char *listing(const struct grading *grading)
{
    static char text[2048];
    TEXT_COPY(text, grading->checks[CHECK_SPOTS].reason);
    for (size_t i = 0; i < grading->findings.count; i++) {
        const struct finding *finding = &grading->findings.items[i];
        TEXT_APPEND(text, "\n%s at %.2f, %.2f, %.3f x %.3f: %s", finding_kind_names[finding->kind],
                    finding->x_mm, finding->y_mm, finding->length_mm, finding->width_mm,
                    finding->detail);
    }
    return text;
}

const struct finding *stage_finding_at(const struct grading *grading, enum finding_kind kind,
                                       struct xy mm)
{
    const struct finding *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < grading->findings.count; i++) {
        const struct finding *finding = &grading->findings.items[i];
        if (finding->kind == kind && hypot(finding->x_mm - mm.x, finding->y_mm - mm.y) < 0.1) {
            found = finding;
            count++;
        }
    }
    require(found && count == 1, "no single %s at %.2f, %.2f in: %s", finding_kind_names[kind],
            mm.x, mm.y, listing(grading));
    return found;
}

void stage_expect_findings(const struct grading *grading, size_t count)
{
    require(grading->findings.count == count, "not %zu findings: %s", count, listing(grading));
}

double stage_figure(const struct grading *grading, const char *name)
{
    for (size_t i = 0; i < grading->figures.count; i++)
        if (text_equal(grading->figures.items[i].name, name))
            return grading->figures.items[i].value;
    return NAN;
}
