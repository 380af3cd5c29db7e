#include "tests/support/drawn_photo.h"

#include <math.h>
#include <string.h>

#include "base/opencv_c/filter.h"
#include "base/random.h"

#define FINE 8 /* the flat drawing's pixels for each dot */
#define BEZEL_DOTS 7
#define BENCH_DOTS 24
#define CLUTTER_COUNT 40
#define INK_DARKNESS 0.75
#define GLARE_SLOPE 0.15

struct drawn_photo drawn_photo_of(int columns, int rows, const char *text, const struct font *font)
{
    struct drawn_photo photo = {.columns = columns,
                                .rows = rows,
                                .px_per_dot = 4,
                                .aspect = 1.15,
                                .gap_dots = {0.9, 0.9},
                                .margin_dots = 5,
                                .undriven = 0.08,
                                .blur_dots = 0.2,
                                .noise = 2};
    for (int column = 0, row = 0; *text; text++) {
        if (*text == '|') {
            column = 0;
            row++;
        } else {
            photo.cells[row][column++] = *font_glyph(font, (uint8_t)*text);
        }
    }
    return photo;
}

void drawn_photo_fill(struct drawn_photo *photo, struct glyph glyph)
{
    for (int row = 0; row < photo->rows; row++)
        for (int column = 0; column < photo->columns; column++)
            photo->cells[row][column] = glyph;
}

void drawn_photo_flip_dot(struct drawn_photo *photo, int column, int row)
{
    photo->cells[row / GLYPH_HEIGHT][column / GLYPH_WIDTH].rows[row % GLYPH_HEIGHT] ^=
        (uint8_t)(1 << (GLYPH_WIDTH - 1 - column % GLYPH_WIDTH));
}

static struct xy size_dots(const struct drawn_photo *photo)
{
    return (struct xy){photo->columns * (GLYPH_WIDTH + photo->gap_dots.x) - photo->gap_dots.x,
                       photo->rows * (GLYPH_HEIGHT + photo->gap_dots.y) - photo->gap_dots.y};
}

/* In dots from the drawing's top left corner. */
static void paint(struct image *flat, struct xy at, struct xy size, const double color[3])
{
    int right = (int)fmin(round((at.x + size.x) * FINE), flat->width);
    int bottom = (int)fmin(round((at.y + size.y) * FINE), flat->height);
    for (int y = (int)lround(at.y * FINE); y < bottom; y++)
        for (int x = (int)lround(at.x * FINE); x < right; x++)
            for (int c = 0; c < 3; c++)
                image_row(flat, y)[3 * x + c] = (uint8_t)color[c];
}

/* Boxes, and rows of pins at an even pitch. */
static void paint_clutter(struct image *flat, struct random *random)
{
    struct xy size = {(double)flat->width / FINE, (double)flat->height / FINE};
    paint(flat, (struct xy){0, 0}, size, (double[]){150, 120, 90});
    for (int i = 0; i < CLUTTER_COUNT; i++) {
        double color[3];
        for (int c = 0; c < 3; c++)
            color[c] = random_uniform(random, 0, 255);
        struct xy at = {random_uniform(random, 0, size.x), random_uniform(random, 0, size.y)};
        double width = random_uniform(random, 1, i % 2 ? 5 : 30);
        struct xy box = {width, width * random_uniform(random, 0.7, 2)};
        for (int pin = 0; pin < (i % 2 ? 10 : 1); pin++)
            paint(flat, (struct xy){at.x + 1.7 * width * pin, at.y}, box, color);
    }
}

/* Darkens what lies under the shadow of the dot at this place. */
static void cast_shadow(struct image *flat, const struct drawn_photo *photo, struct xy at)
{
    int left = (int)lround((at.x + photo->shadow_dots.x) * FINE);
    int top = (int)lround((at.y + photo->shadow_dots.y) * FINE);
    for (int y = top; y < top + FINE; y++)
        for (int i = 3 * left; i < 3 * (left + FINE); i++)
            image_row(flat, y)[i] =
                (uint8_t)(image_row(flat, y)[i] * (1 - INK_DARKNESS * photo->shadow));
}

/* Adds white light below a line that slants through the middle of the display. */
static void add_glare(struct image *flat, double glare)
{
    for (int y = 0; y < flat->height; y++) {
        uint8_t *row = image_row(flat, y);
        for (int i = 0; i < 3 * flat->width; i++) {
            bool lit = y - flat->height / 2.0 > GLARE_SLOPE * (i / 3.0 - flat->width / 2.0);
            double light = (1 - glare) * pow(row[i] / 255.0, 2) + (lit ? glare : 0);
            row[i] = (uint8_t)lround(255 * sqrt(light));
        }
    }
}

static void paint_module(struct image *flat, const struct drawn_photo *photo)
{
    static const double grounds[2][3] = {{150, 200, 40}, {30, 60, 240}};
    static const double inks[2][3] = {{30, 55, 35}, {190, 205, 250}};
    const double *ground = grounds[photo->negative], *ink = inks[photo->negative];
    double undriven[3];
    for (int c = 0; c < 3; c++)
        undriven[c] = ground[c] + photo->undriven * (ink[c] - ground[c]);
    struct xy size = size_dots(photo);
    for (int lit = 0; lit < 2; lit++) {
        double border = photo->margin_dots + (lit ? 0 : BEZEL_DOTS);
        paint(flat, (struct xy){BENCH_DOTS - border, BENCH_DOTS - 0.6 * border},
              (struct xy){size.x + 2 * border, size.y + 1.2 * border},
              lit ? ground : (double[]){25, 25, 30});
    }
    int width = photo->columns * GLYPH_WIDTH, count = width * photo->rows * GLYPH_HEIGHT;
    /* First every dot, then every shadow. */
    for (int i = 0; i < 2 * count; i++) {
        int x = i % width, y = i % count / width;
        int column = x / GLYPH_WIDTH, row = y / GLYPH_HEIGHT;
        bool driven = glyph_dot(&photo->cells[row][column], x % GLYPH_WIDTH, y % GLYPH_HEIGHT);
        struct xy at = {BENCH_DOTS + x + column * photo->gap_dots.x + 0.5 / FINE,
                        BENCH_DOTS + y + row * photo->gap_dots.y + 0.5 / FINE};
        if (i < count)
            paint(flat, at, (struct xy){1 - 1.0 / FINE, 1 - 1.0 / FINE}, driven ? ink : undriven);
        else if (driven)
            cast_shadow(flat, photo, at);
    }
}

/* From dots, counted from the display's centre, to pixels from the picture's. */
static struct xy project(const struct drawn_photo *photo, struct xy dots)
{
    double angle = photo->angle_deg * M_PI / 180, half = size_dots(photo).x / 2;
    double depth = 1 + (photo->keystone.x * dots.x + photo->keystone.y * dots.y) / half;
    double x = dots.x * photo->px_per_dot / depth;
    double y = dots.y * photo->px_per_dot * photo->aspect / depth;
    return (struct xy){x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle)};
}

/* Fills the picture from the nearest pixels of the flat drawing, which is fine enough for that. */
static void photograph(struct image *image, const struct image *flat,
                       const struct drawn_photo *photo, struct xy centre_px)
{
    double angle = photo->angle_deg * M_PI / 180, c = cos(angle), s = sin(angle);
    struct xy size = size_dots(photo);
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            struct xy px = {x - centre_px.x, y - centre_px.y};
            double across = (c * px.x + s * px.y) / photo->px_per_dot;
            double down = (c * px.y - s * px.x) / photo->px_per_dot / photo->aspect;
            double depth = 1 - (photo->keystone.x * across + photo->keystone.y * down) * 2 / size.x;
            int column = (int)((BENCH_DOTS + size.x / 2 + across / depth) * FINE);
            int row = (int)((BENCH_DOTS + size.y / 2 + down / depth) * FINE);
            if (column >= 0 && column < flat->width && row >= 0 && row < flat->height)
                memcpy(image_row(image, y) + 3 * x, image_row(flat, row) + 3 * column, 3);
        }
    }
}

static struct ocv_matrix view_of(const struct image *image)
{
    return ocv_view(image->pixels, image->width, image->height, 3, OCV_U8);
}

static void add_uneven_light_and_noise(struct image *image, double noise, struct random *random)
{
    for (int y = 0; y < image->height; y++) {
        uint8_t *row = image_row(image, y);
        for (int x = 0; x < image->width; x++) {
            double light = 0.7 + 0.35 * x / image->width, grain = random_normal(random, 0, noise);
            for (int c = 0; c < 3; c++)
                row[3 * x + c] = (uint8_t)fmin(fmax(row[3 * x + c] * light + grain, 0), 255);
        }
    }
}

struct image *drawn_photo_render(const struct drawn_photo *photo, double slack_dots,
                                 struct xy corners[4])
{
    struct random random = {photo->seed};
    struct xy size = size_dots(photo), reach = {0, 0};
    struct image *flat = image_new((int)((size.x + 2 * BENCH_DOTS) * FINE),
                                   (int)((size.y + 2 * BENCH_DOTS) * FINE), 3);
    paint_clutter(flat, &random);
    if (!photo->without_module)
        paint_module(flat, photo);
    if (photo->glare > 0)
        add_glare(flat, photo->glare);
    double sigma = FINE * hypot(photo->blur_dots, 0.3 / photo->px_per_dot);
    ocv_gaussian_blur(view_of(flat), view_of(flat), sigma, sigma / photo->aspect);

    for (int i = 0; i < 4; i++) {
        struct xy side = {i == 1 || i == 2 ? 1 : -1, i >= 2 ? 1 : -1};
        struct xy far = project(photo, (struct xy){side.x * (size.x / 2 + BENCH_DOTS),
                                                   side.y * (size.y / 2 + BENCH_DOTS)});
        reach = (struct xy){fmax(reach.x, fabs(far.x)), fmax(reach.y, fabs(far.y))};
        double across = random_uniform(&random, -slack_dots, slack_dots);
        double down = random_uniform(&random, -slack_dots, slack_dots);
        corners[i] =
            project(photo, (struct xy){side.x * size.x / 2 + across, side.y * size.y / 2 + down});
    }
    for (int i = 0; i < 4; i++)
        corners[i] = (struct xy){corners[i].x + reach.x, corners[i].y + reach.y};
    struct image *image = image_new((int)(2 * reach.x), (int)(2 * reach.y), 3);
    photograph(image, flat, photo, reach);
    image_free(flat);
    add_uneven_light_and_noise(image, photo->noise, &random);
    return image;
}
