#include "station/vision/tft/data_lines.h"

#include <string.h>

#include "base/text/text.h"
#include "station/vision/view/numeric.h"

#define BITS 8
#define LINES (CHANNEL_COUNT * BITS)
#define ALL_LINES ((1u << LINES) - 1)
#define PATCHES (2 * LINES)
#define PATCH_COLUMNS 6
#define PATCH_ROWS (PATCHES / PATCH_COLUMNS)
#define DIM_BASE 0x404040u /* it and its complement are well clear of both black and white */
#define LEAST_TILE 4       /* the panel's pixels */
#define MOST_TILE 10
#define LEAST_TILES 4 /* to a patch's side */

/* The model of a panel and camera is rough, so a step need only be about what it predicts. */
#define LEAST_CROSSTALK 0.02 /* of each other colour, in a camera's channel */
#define MOST_CROSSTALK 0.16
#define FLAT_CODES 16
#define BLACK_LEVEL 0.0005
#define STEP_TOLERANCE 0.17
#define CROSSTALK_TOLERANCE 0.12
#define LEAST_NOISE 0.0002
#define NOISE_SIGMAS 2.0
#define FAULT_GAIN 8.0    /* in squared tolerances, that a fault must explain */
#define POLARITY_GAIN 4.0 /* and that tells high from low */
#define WRONG_STEP 9.0
#define MOST_WRONG_STEPS 3
#define MOST_FAULTS BITS

static uint32_t patch_word(int patch, bool line_high)
{
    uint32_t base = patch % 2 ? ~DIM_BASE & ALL_LINES : DIM_BASE, line = 1u << patch / 2;
    return line_high ? base | line : base & ~line;
}

static uint8_t code_of(uint32_t word, enum channel channel)
{
    return (uint8_t)(word >> BITS * (CHANNEL_BLUE - channel));
}

static struct box patch_box(int columns, int rows, int patch)
{
    int width = columns / PATCH_COLUMNS, height = rows / PATCH_ROWS;
    return (struct box){patch % PATCH_COLUMNS * width, patch / PATCH_COLUMNS * height, width,
                        height};
}

static int tile_side(struct box patch)
{
    int side = (patch.width < patch.height ? patch.width : patch.height) / LEAST_TILES;
    return side < 1 ? 1 : side > MOST_TILE ? MOST_TILE : side;
}

bool data_lines_fit(const struct geometry *geometry)
{
    return tile_side(patch_box(geometry->columns, geometry->rows, 0)) >= LEAST_TILE;
}

struct image *data_lines_picture(const struct geometry *geometry)
{
    struct image *picture = image_new(geometry->columns, geometry->rows, CHANNEL_COUNT);
    for (int patch = 0; patch < PATCHES; patch++) {
        struct box box = patch_box(geometry->columns, geometry->rows, patch);
        int tile = tile_side(box);
        for (int y = 0; y < box.height; y++) {
            uint8_t *pixel = image_row(picture, box.top + y) + box.left * CHANNEL_COUNT;
            for (int x = 0; x < box.width; x++)
                for (enum channel c = 0; c < CHANNEL_COUNT; c++)
                    *pixel++ = code_of(patch_word(patch, (x / tile + y / tile) % 2), c);
        }
    }
    return picture;
}

/* A step is (high - low) / (high + low), of the light in one of the camera's channels. */
struct steps {
    double of[PATCHES][CHANNEL_COUNT];
    double noise[PATCHES][CHANNEL_COUNT];
};

/* Without its border, which blur and a shift between frames mix with the next tile. */
static float tile_light(const struct plane *light, struct box patch, int column, int row)
{
    int tile = tile_side(patch), border = tile < MOST_TILE ? 1 : 2;
    float sum = 0;
    for (int y = border; y < tile - border; y++)
        for (int x = border; x < tile - border; x++)
            sum += plane_row(light, patch.top + row * tile + y)[patch.left + column * tile + x];
    return sum;
}

/* Each square of four tiles gives a step that no slope disturbs; the median ignores defects. */
static double measure_step(const struct plane *light, struct box patch, double *noise)
{
    int columns = patch.width / tile_side(patch), rows = patch.height / tile_side(patch);
    float *steps = xcalloc((size_t)columns * (size_t)rows, sizeof *steps);
    size_t count = 0;
    for (int row = 0; row + 1 < rows; row++) {
        for (int column = 0; column + 1 < columns; column++) {
            float own = tile_light(light, patch, column, row) +
                        tile_light(light, patch, column + 1, row + 1);
            float other = tile_light(light, patch, column + 1, row) +
                          tile_light(light, patch, column, row + 1);
            float step = (own - other) / (own + other + 1e-6f);
            steps[count++] = (column + row) % 2 ? step : -step;
        }
    }
    float median = median_of(steps, count);
    for (size_t i = 0; i < count; i++)
        steps[i] -= median;
    /* The squares overlap fourfold. */
    *noise = LEAST_NOISE + robust_sigma_of(steps, count) / sqrt((double)count / 4);
    free(steps);
    return median;
}

enum fault_kind {
    FAULT_LOW,
    FAULT_HIGH,
    FAULT_SHORT_LOW_WINS,
    FAULT_SHORT_HIGH_WINS,
    FAULT_CROSSED,
    FAULT_KIND_COUNT,
};

struct fault {
    enum fault_kind kind;
    int line;
    int other; /* the same again, where the fault has one line */
};

struct faults {
    struct fault items[MOST_FAULTS];
    int count;
};

static uint32_t word_after(const struct faults *faults, uint32_t word)
{
    for (int i = 0; i < faults->count; i++) {
        struct fault fault = faults->items[i];
        uint32_t lines = 1u << fault.line | 1u << fault.other;
        bool differ = (word & lines) != 0 && (word & lines) != lines;
        if (fault.kind == FAULT_LOW || (fault.kind == FAULT_SHORT_LOW_WINS && differ))
            word &= ~lines;
        else if (fault.kind == FAULT_HIGH || (fault.kind == FAULT_SHORT_HIGH_WINS && differ))
            word |= lines;
        else if (differ)
            word ^= lines;
    }
    return word;
}

/* Predicts a patch's steps under one of two models, between which real panels and cameras lie. */
static void predict_steps(const uint32_t words[2], bool crisp, double steps[CHANNEL_COUNT])
{
    const float *linear = srgb_to_linear_table();
    double light[2][CHANNEL_COUNT], totals[2] = {0, 0};
    double crosstalk = crisp ? LEAST_CROSSTALK : MOST_CROSSTALK;
    for (int high = 0; high < 2; high++) {
        for (enum channel c = 0; c < CHANNEL_COUNT; c++) {
            double code = code_of(words[high], c), level = linear[(int)code];
            /* Unlike sRGB, a plain power law starts flat. */
            totals[high] += light[high][c] = crisp ? level : level * code / (code + FLAT_CODES);
        }
    }
    for (enum channel c = 0; c < CHANNEL_COUNT; c++) {
        double low = light[0][c] + crosstalk * (totals[0] - light[0][c]);
        double high = light[1][c] + crosstalk * (totals[1] - light[1][c]);
        steps[c] = (high - low) / (high + low + 2 * BLACK_LEVEL);
    }
}

/* How ill these faults explain one patch, in squared tolerances. */
static double patch_misfit(const struct steps *seen, const struct faults *faults, int patch)
{
    uint32_t words[2] = {word_after(faults, patch_word(patch, false)),
                         word_after(faults, patch_word(patch, true))};
    double crisp[CHANNEL_COUNT], soft[CHANNEL_COUNT], largest = 0, misfit = 0;
    predict_steps(words, true, crisp);
    predict_steps(words, false, soft);
    for (enum channel c = 0; c < CHANNEL_COUNT; c++)
        largest = fmax(largest, fabs(seen->of[patch][c]));
    for (enum channel c = 0; c < CHANNEL_COUNT; c++) {
        double step = seen->of[patch][c];
        double nearest = clamp(step, fmin(crisp[c], soft[c]), fmax(crisp[c], soft[c]));
        double tolerance =
            fmax(STEP_TOLERANCE * fmax(fabs(step), fabs(nearest)), CROSSTALK_TOLERANCE * largest) +
            NOISE_SIGMAS * seen->noise[patch][c];
        misfit += (step - nearest) * (step - nearest) / (tolerance * tolerance);
    }
    return misfit;
}

static double misfit_with(const struct steps *seen, struct faults faults, const struct fault *more)
{
    if (more)
        faults.items[faults.count++] = *more;
    double misfit = 0;
    for (int patch = 0; patch < PATCHES; patch++)
        misfit += patch_misfit(seen, &faults, patch);
    return misfit;
}

/* Adds the fault that explains the most, if that is enough. */
static bool add_best_fault(const struct steps *seen, struct faults *faults)
{
    double best = misfit_with(seen, *faults, NULL) - FAULT_GAIN;
    struct fault *slot = &faults->items[faults->count];
    bool found = false;
    for (int i = 0; i < LINES * LINES * FAULT_KIND_COUNT && best > 0; i++) {
        struct fault fault = {(enum fault_kind)(i / (LINES * LINES)), i / LINES % LINES, i % LINES};
        if (fault.kind <= FAULT_HIGH ? fault.other != fault.line : fault.other <= fault.line)
            continue;
        double misfit = misfit_with(seen, *faults, &fault);
        if (misfit < best) {
            best = misfit;
            *slot = fault;
            found = true;
        }
    }
    faults->count += found;
    return found;
}

static void append_line(struct finding *finding, int line)
{
    TEXT_APPEND(finding->detail, "DB%d (%c%d)", line, "BGR"[line / BITS], line % BITS);
}

/* A low line moves the light too little to show which way it is stuck. */
static void report_fault(const struct steps *seen, const struct faults *faults, int index,
                         struct findings *findings)
{
    struct fault fault = faults->items[index];
    struct finding *finding = findings_add(findings, FINDING_BUS_LINE, "%s", "");
    TEXT_COPY(finding->pattern, DATA_LINES_PATTERN);
    append_line(finding, fault.line);
    if (fault.kind > FAULT_HIGH) {
        TEXT_APPEND(finding->detail, " is %s ",
                    fault.kind == FAULT_CROSSED ? "crossed with" : "shorted to");
        append_line(finding, fault.other);
        return;
    }
    struct faults opposite = *faults;
    opposite.items[index].kind = fault.kind == FAULT_LOW ? FAULT_HIGH : FAULT_LOW;
    bool sure =
        misfit_with(seen, opposite, NULL) - misfit_with(seen, *faults, NULL) > POLARITY_GAIN;
    TEXT_APPEND(finding->detail, " is open or stuck%s",
                !sure                     ? ""
                : fault.kind == FAULT_LOW ? " low"
                                          : " high");
}

/* Whether it would show if a line did nothing at all. */
static bool shows_every_line(const struct steps *seen)
{
    struct steps blind = *seen;
    memset(blind.of, 0, sizeof blind.of);
    const struct faults none = {0};
    for (int line = 0; line < LINES; line++)
        if (patch_misfit(&blind, &none, 2 * line) + patch_misfit(&blind, &none, 2 * line + 1) <
            1.5 * FAULT_GAIN)
            return false;
    return true;
}

bool data_lines_judge(const struct cells *cells, struct findings *findings)
{
    struct steps seen;
    for (int patch = 0; patch < PATCHES; patch++) {
        for (enum channel c = 0; c < CHANNEL_COUNT; c++) {
            const struct plane *light = cells->light[c];
            seen.of[patch][c] = measure_step(light, patch_box(light->width, light->height, patch),
                                             &seen.noise[patch][c]);
        }
    }
    struct faults faults = {0};
    while (faults.count < MOST_FAULTS && add_best_fault(&seen, &faults))
        continue;
    /* An early choice may have stood in for two faults at once: make each again, given the rest. */
    for (int left = faults.count > 1 ? faults.count : 0; left > 0; left--) {
        memmove(faults.items, faults.items + 1, (size_t)--faults.count * sizeof *faults.items);
        add_best_fault(&seen, &faults);
    }
    int wrong_steps = 0;
    for (int patch = 0; patch < PATCHES; patch++)
        wrong_steps += patch_misfit(&seen, &faults, patch) > WRONG_STEP;
    if (wrong_steps > MOST_WRONG_STEPS) {
        struct finding *finding = findings_add(findings, FINDING_WRONG_PICTURE,
                                               "the levels do not follow the data lines");
        TEXT_COPY(finding->pattern, DATA_LINES_PATTERN);
        return true;
    }
    for (int i = 0; i < faults.count; i++)
        report_fault(&seen, &faults, i, findings);
    return faults.count || shows_every_line(&seen);
}
