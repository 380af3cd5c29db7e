/* Reads drawn photographs of every size, pose and content, and prints the share read exactly. */
#include "tests/support/harness.h"

#include <stdio.h>

#include "base/random.h"
#include "station/vision/text/reader.h"
#include "tests/support/drawn_photo.h"

#define PHOTOS_OF_EACH 14
#define WRONG_DOTS 3

enum content {
    CONTENT_TEXT,
    CONTENT_ONE_WORD,
    CONTENT_CHECKERBOARD,
    CONTENT_ALL_ON,
};

static void write_letters(struct drawn_photo *photo, const struct font *font, struct random *random,
                          int row, int first, int count)
{
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789abcdefghijklmnopqrstuvwxyz";
    for (int column = first; column < first + count; column++)
        photo->cells[row][column] =
            *font_glyph(font, (uint8_t)letters[random_below(random, strlen(letters))]);
}

static void write_text(struct drawn_photo *photo, const struct font *font, struct random *random)
{
    for (int row = 0; row < photo->rows; row++) {
        write_letters(photo, font, random, row, 0, photo->columns);
        for (int column = 0; column < photo->columns; column++)
            if (random_below(random, 4) == 0)
                photo->cells[row][column] = *font_glyph(font, (uint8_t) "    .:-%"[column % 8]);
    }
}

static int pick(struct random *random, int count)
{
    return (int)random_below(random, (uint64_t)count);
}

static struct drawn_photo random_photo(enum content content, int index, const struct font *font)
{
    static const int sizes[][2] = {{16, 2}, {20, 4}, {8, 2}, {16, 1}, {16, 4}, {20, 2}, {40, 2}};
    const int *size = sizes[(size_t)index % COUNT_OF(sizes)];
    struct random random = {1000 * (uint64_t)content + (uint64_t)index};
    struct drawn_photo photo = drawn_photo_of(size[0], size[1], "", font);
    photo.seed = random_next(&random);
    photo.negative = index % 2;
    photo.px_per_dot = random_uniform(&random, 3, 6);
    photo.aspect = random_uniform(&random, 0.9, 1.6);
    photo.gap_dots.x = random_uniform(&random, 0.6, 1.6);
    photo.gap_dots.y = random_uniform(&random, 0.6, 1.6);
    photo.margin_dots = random_uniform(&random, 3, 8);
    photo.undriven = fmax(random_uniform(&random, -0.1, photo.negative ? 0.08 : 0.25), 0);
    photo.angle_deg = random_uniform(&random, -15, 15);
    photo.keystone.x = random_uniform(&random, -0.1, 0.1);
    photo.keystone.y = random_uniform(&random, -0.1, 0.1);
    photo.blur_dots = random_uniform(&random, 0.1, 0.35);
    photo.noise = random_uniform(&random, 1, 5);
    struct box used = {0, 0, photo.columns, photo.rows};
    if (content == CONTENT_TEXT) {
        write_text(&photo, font, &random);
    } else if (content == CONTENT_ONE_WORD) {
        used.top = pick(&random, photo.rows);
        used.height = 1;
        used.width = 3 + pick(&random, 4);
        used.left = pick(&random, photo.columns - used.width);
        write_letters(&photo, font, &random, used.top, used.left, used.width);
    } else {
        drawn_photo_fill(&photo, content == CONTENT_ALL_ON
                                     ? (struct glyph){{31, 31, 31, 31, 31, 31, 31, 31}}
                                     : (struct glyph){{21, 10, 21, 10, 21, 10, 21, 10}});
    }
    /* Only text tells which way up a display is. */
    if (content <= CONTENT_ONE_WORD)
        photo.angle_deg += 90 * pick(&random, 4);
    for (int i = 0; i < WRONG_DOTS; i++) {
        int column = used.left * GLYPH_WIDTH + pick(&random, used.width * GLYPH_WIDTH);
        int row = used.top * GLYPH_HEIGHT + pick(&random, used.height * GLYPH_HEIGHT);
        drawn_photo_flip_dot(&photo, column, row);
    }
    return photo;
}

struct tally {
    int right;
    int refused;
};

static void try_reading(struct tally *tally, const struct drawn_photo *photo,
                        const struct image *image, const struct read_request *request)
{
    struct text_reading reading;
    struct error err;
    if (!reader_read(&reading, image, request, &err)) {
        tally->refused++;
        return;
    }
    bool right = true;
    for (int row = 0; row < photo->rows; row++)
        for (int column = 0; column < photo->columns; column++)
            right = right && memcmp(&reading.cells[row][column].seen, &photo->cells[row][column],
                                    sizeof(struct glyph)) == 0;
    tally->right += right;
}

static void sweep(enum content content, int least_with_corners, int least_without)
{
    struct error err;
    struct font *font = font_open("A00", &err);
    assert_ok(font, err);
    struct tally with = {0}, without = {0};
    for (int i = 0; i < PHOTOS_OF_EACH; i++) {
        struct drawn_photo photo = random_photo(content, i, font);
        struct xy corners[4];
        struct image *image = drawn_photo_render(&photo, 1, corners);
        struct read_request request = {photo.columns, photo.rows, font, corners};
        try_reading(&with, &photo, image, &request);
        request.corners = NULL;
        try_reading(&without, &photo, image, &request);
        image_free(image);
    }
    font_close(font);
    printf("of %d, dot for dot: %d with corners (%d refused), %d without (%d refused)\n",
           PHOTOS_OF_EACH, with.right, with.refused, without.right, without.refused);
    assert_in_range(with.right, least_with_corners, PHOTOS_OF_EACH);
    assert_in_range(without.right, least_without, PHOTOS_OF_EACH);
}

static void text(void **state)
{
    (void)state;
    sweep(CONTENT_TEXT, 14, 13);
}

static void one_word(void **state)
{
    (void)state;
    sweep(CONTENT_ONE_WORD, 12, 10);
}

static void checkerboard(void **state)
{
    (void)state;
    sweep(CONTENT_CHECKERBOARD, 14, 13);
}

static void all_on(void **state)
{
    (void)state;
    sweep(CONTENT_ALL_ON, 13, 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text),
        cmocka_unit_test(one_word),
        cmocka_unit_test(checkerboard),
        cmocka_unit_test(all_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
