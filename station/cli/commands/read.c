#include <stdio.h>
#include <string.h>

#include "base/text/text.h"
#include "station/cli/args.h"
#include "station/cli/output.h"
#include "station/vision/text/transcript.h"

#define FONT_NAME "A00"
#define MAX_LISTED_DOTS 20

static const struct flag flags[] = {
    {.name = "size", .value = "COLUMNSxROWS", .help = "the display's characters, such as 16x2"},
    {.name = "corners",
     .value = "X,Y,...",
     .help = "the characters' four outer corners in pixels, clockwise from the top left"},
    {.name = "expect", .value = "'ROW|ROW'", .help = "what it should show; ? is any glyph"},
    {.name = "dots", .help = "also draw the dots that were seen"},
    {0},
};

/* Splits `text` at any of `separators` into exactly `count` numbers. */
static bool parse_numbers(const char *text, const char *separators, double *numbers, size_t count)
{
    char *copy = xstrdup(text), *rest = copy;
    bool ok = true;
    for (size_t i = 0; i < count && ok; i++)
        ok = rest && text_to_number(text_trim(strsep(&rest, separators)), &numbers[i]);
    ok = ok && !rest;
    free(copy);
    return ok;
}

static bool parse_size(const struct args *args, struct read_request *request, struct error *err)
{
    const char *text = args_required(args, "size", err);
    if (!text)
        return false;
    double size[2];
    if (!parse_numbers(text, "xX", size, 2) || size[0] < 1 || size[0] > PAGE_MAX_COLUMNS ||
        size[1] < 1 || size[1] > PAGE_MAX_ROWS || size[0] != (int)size[0] ||
        size[1] != (int)size[1])
        return error_set(err, ERROR_INPUT,
                         "--size is columns x rows, such as 16x2, up to %dx%d; not '%s'",
                         PAGE_MAX_COLUMNS, PAGE_MAX_ROWS, text);
    request->columns = (int)size[0];
    request->rows = (int)size[1];
    return true;
}

static bool parse_corners(const char *text, struct xy corners[4], struct error *err)
{
    double numbers[8];
    if (!parse_numbers(text, ",", numbers, COUNT_OF(numbers)))
        return error_set(err, ERROR_INPUT,
                         "--corners is eight numbers, X,Y of the top left, top right, bottom right "
                         "and bottom left; not '%s'",
                         text);
    for (size_t i = 0; i < 4; i++)
        corners[i] = (struct xy){numbers[2 * i], numbers[2 * i + 1]};
    return true;
}

static json_t *corners_to_json(const struct grid *grid)
{
    struct xy corners[4];
    grid_corners(grid, corners);
    json_t *list = json_array();
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        json_array_append_new(
            list, json_pack("[oo]", json_rounded(corners[i].x, 1), json_rounded(corners[i].y, 1)));
    return list;
}

static bool is_doubtful(const struct text_reading *reading, int column, int row)
{
    return glyph_dot(&reading->cells[row / GLYPH_HEIGHT][column / GLYPH_WIDTH].doubtful,
                     column % GLYPH_WIDTH, row % GLYPH_HEIGHT);
}

static void append_place(json_t *list, int column, int row)
{
    json_array_append_new(list, json_pack("[ii]", column, row));
}

static json_t *reading_to_json(const struct text_reading *reading, const struct wrong_dots *wrong)
{
    const struct grid *grid = &reading->grid;
    json_t *text = json_array(), *dots = json_array();
    json_t *inexact = json_array(), *doubtful = json_array();
    char line[TRANSCRIPT_ROW_SIZE];
    for (int row = 0; row < grid->rows; row++) {
        transcript_text(reading, row, line);
        json_array_append_new(text, json_string(line));
        for (int column = 0; column < grid->columns; column++)
            if (!reading->cells[row][column].exact)
                append_place(inexact, column, row);
    }
    for (int row = 0; row < grid->rows * GLYPH_HEIGHT; row++) {
        transcript_dots(reading, row, line);
        json_array_append_new(dots, json_string(line));
        for (int column = 0; column < grid->columns * GLYPH_WIDTH; column++)
            if (is_doubtful(reading, column, row))
                append_place(doubtful, column, row);
    }
    json_t *object = json_pack("{sososososo}", "text", text, "dots", dots, "inexact_cells", inexact,
                               "doubtful_dots", doubtful, "corners", corners_to_json(grid));
    json_put_text(object, "polarity", reading->negative ? "negative" : "positive");
    json_put(object, "px_per_dot", json_rounded(grid_px_per_dot(grid), 1));
    if (!wrong)
        return object;
    json_t *list = json_array();
    for (size_t i = 0; i < wrong->count; i++)
        append_place(list, wrong->items[i].column, wrong->items[i].row);
    json_put(object, "wrong_dots", list);
    return object;
}

static void print_dots(const struct text_reading *reading)
{
    for (int row = 0; row < reading->grid.rows * GLYPH_HEIGHT; row++) {
        char line[TRANSCRIPT_ROW_SIZE];
        transcript_dots(reading, row, line);
        if (row % GLYPH_HEIGHT == 0)
            putchar('\n');
        for (int x = 0; line[x]; x++)
            printf("%s%c", x && x % GLYPH_WIDTH == 0 ? " " : "", line[x] == '1' ? '#' : '.');
        putchar('\n');
    }
}

static void print_wrong_dots(const struct text_reading *reading, const struct wrong_dots *wrong)
{
    if (!wrong->count)
        puts("\nEvery dot is as expected.");
    else
        printf("\n%zu wrong dot%s:\n", wrong->count, wrong->count == 1 ? "" : "s");
    for (size_t i = 0; i < wrong->count && i < MAX_LISTED_DOTS; i++) {
        const struct wrong_dot *dot = &wrong->items[i];
        printf("  dot %d,%d is %s (row %d, character %d)%s\n", dot->column, dot->row,
               dot->driven ? "on and should be off" : "off and should be on",
               dot->row / GLYPH_HEIGHT + 1, dot->column / GLYPH_WIDTH + 1,
               is_doubtful(reading, dot->column, dot->row) ? ", but is hard to tell" : "");
    }
    if (wrong->count > MAX_LISTED_DOTS)
        printf("  and %zu more, which --json lists\n", wrong->count - MAX_LISTED_DOTS);
}

static void print_reading(const struct args *args, const struct text_reading *reading,
                          const struct wrong_dots *wrong)
{
    for (int row = 0; row < reading->grid.rows; row++) {
        char line[TRANSCRIPT_ROW_SIZE];
        transcript_text(reading, row, line);
        printf("|%s|\n", line);
    }
    if (args_has(args, "dots"))
        print_dots(reading);
    if (wrong)
        print_wrong_dots(reading, wrong);
}

static bool read_photo(struct text_reading *reading, const char *path,
                       const struct read_request *request, struct error *err)
{
    struct image *image = image_read(path, err);
    bool ok = image && (reader_read(reading, image, request, err) || error_prefix(err, "%s", path));
    image_free(image);
    return ok;
}

static enum exit_status read_and_print(const struct args *args, const struct read_request *request,
                                       struct error *err)
{
    const char *expected = args_text(args, "expect");
    struct expectation expectation;
    if (expected && !expectation_parse(&expectation, expected, request, err)) {
        error_format_prefix(err, "--expect");
        return STATUS_FROM_ERROR;
    }
    struct text_reading reading;
    if (!read_photo(&reading, args->operands[0], request, err))
        return STATUS_FROM_ERROR;
    struct wrong_dots wrong = {0};
    if (expected)
        wrong = expectation_check(&expectation, &reading, request->font);
    if (args->json)
        output_json(reading_to_json(&reading, expected ? &wrong : NULL));
    else
        print_reading(args, &reading, expected ? &wrong : NULL);
    free(wrong.items);
    return wrong.count ? STATUS_FAIL : STATUS_DONE;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    struct xy corners[4];
    const char *corners_text = args_text(args, "corners");
    struct read_request request = {.corners = corners_text ? corners : NULL};
    if (!parse_size(args, &request, err) ||
        (corners_text && !parse_corners(corners_text, corners, err)))
        return STATUS_FROM_ERROR;
    struct font *font = font_open(FONT_NAME, err);
    if (!font)
        return STATUS_FROM_ERROR;
    request.font = font;
    enum exit_status status = read_and_print(args, &request, err);
    font_close(font);
    return status;
}

const struct command read_command = {
    .name = "read",
    .group = GROUP_IMAGES,
    .summary = "read a character display in a photograph, dot by dot",
    .usage = "read --size COLUMNSxROWS [--corners X,Y,X,Y,X,Y,X,Y] [--expect 'ROW|ROW'] PHOTO",
    .details = "Without --corners it finds the display by its characters, any way up.\n"
               "Exits with 1 if a dot is not as expected, and with 3 if no display can be read.",
    .example = "read --size 16x2 photo.jpg\n"
               "read --size 16x2 --expect 'Hello|Count ?' --json photo.jpg",
    .flags = flags,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
