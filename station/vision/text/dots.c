#include "station/vision/text/dots.h"

#include "station/vision/view/numeric.h"

#define SAMPLES_PER_DOT 5 /* of which the middle three each way are averaged */
#define ROUNDS 6
#define SURE_FIT 0.3
#define SURE_EVIDENCE 0.2
#define MIN_LONE_CONTRAST 0.27 /* of the brighter of ink and ground; undriven cells show less */
#define MIN_SHARE_OF_INK 0.5
#define CHARACTER_SHARE_OF_INK 0.35
#define BLOCK_SHARE_OF_INK 0.75
#define MIN_SHARE_OF_USUAL 0.25
#define USUAL_WEIGHT 0.05

/* Bloom, blur and shadows spill a dot's light onto these. */
static const struct cell sides[] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};
#define SPILL_TERMS (2 + (int)COUNT_OF(sides)) /* a constant, the sides, and the corners as one */
#define SPILL_DOUBT 2.0

struct dot {
    double share; /* of the way from its cell's ground to its cell's ink */
    bool driven;
    bool taught; /* its state is sure enough to learn from */
};

struct field {
    int width;
    int height;
    struct dot *dots;
    double spill[2][SPILL_TERMS]; /* for undriven and driven dots */
};

static struct dot *dot_at(const struct field *field, int x, int y)
{
    return &field->dots[y * field->width + x];
}

static bool is_character(const struct match *match)
{
    return match->known && !match_is_block(match) && match_evidence(match) > SURE_EVIDENCE;
}

/* The contrast of driven dots, from characters or else from whatever is too strong not to be. */
static double usual_contrast(const struct panel *panel)
{
    float *contrasts = xcalloc((size_t)panel_cell_count(panel), sizeof *contrasts);
    size_t count = 0;
    for (int i = 0; i < panel_cell_count(panel); i++) {
        const struct match *match = &panel->cells[i];
        if (is_character(match))
            contrasts[count++] = (float)match->contrast;
    }
    bool has_text = count > 0;
    for (int i = 0; i < panel_cell_count(panel) && !has_text; i++) {
        const struct match *match = &panel->cells[i];
        double brighter = match->ground + (panel->negative ? match->contrast : 0);
        if (match->fit > SURE_FIT && match->contrast > MIN_LONE_CONTRAST * brighter)
            contrasts[count++] = (float)match->contrast;
    }
    double contrast = quantile_of(contrasts, count, has_text ? 0.5 : 0.8);
    free(contrasts);
    return contrast;
}

/* The same near one cell, from the characters around it: the light is seldom even. */
static double contrast_near(const struct panel *panel, int index, double usual)
{
    struct cell cell = panel_cell(panel, index);
    double total = USUAL_WEIGHT, sum = USUAL_WEIGHT * usual;
    for (int i = 0; i < panel_cell_count(panel); i++) {
        const struct match *match = &panel->cells[i];
        struct cell other = panel_cell(panel, i);
        if (i == index || !is_character(match) || match->contrast < MIN_SHARE_OF_USUAL * usual)
            continue;
        double distance = hypot(other.column - cell.column, other.row - cell.row);
        double weight = pow(distance, -3);
        total += weight;
        sum += weight * match->contrast;
    }
    return sum / total;
}

static void sample_cell(struct field *field, const struct photo *photo, const struct panel *panel,
                        int index, double contrast)
{
    const struct match *match = &panel->cells[index];
    struct cell cell = panel_cell(panel, index);
    /* The plainer the shape, the stronger it must be to pass for ink. */
    double least_share = match_is_block(match) ? BLOCK_SHARE_OF_INK
                         : is_character(match) ? CHARACTER_SHARE_OF_INK
                                               : MIN_SHARE_OF_INK;
    bool sure = match->fit > SURE_FIT && match->contrast > least_share * contrast;
    bool inked = match->contrast > MIN_SHARE_OF_INK * contrast;
    double swing = (panel->negative ? 1 : -1) * (sure ? match->contrast : contrast);
    float samples[GLYPH_HEIGHT * SAMPLES_PER_DOT][GLYPH_WIDTH * SAMPLES_PER_DOT];
    struct plane patch = {COUNT_OF(samples[0]), COUNT_OF(samples), (float *)samples};
    struct xy first = {(1 - patch.width) / (2.0 * SAMPLES_PER_DOT),
                       (1 - patch.height) / (2.0 * SAMPLES_PER_DOT)};
    photo_sample(photo, match->axes, first, SAMPLES_PER_DOT, &patch);
    for (int y = 0; y < GLYPH_HEIGHT; y++) {
        for (int x = 0; x < GLYPH_WIDTH; x++) {
            double sum = 0;
            for (int i = 0; i < 9; i++)
                sum += samples[y * SAMPLES_PER_DOT + 1 + i / 3][x * SAMPLES_PER_DOT + 1 + i % 3];
            *dot_at(field, cell.column * GLYPH_WIDTH + x, cell.row * GLYPH_HEIGHT + y) =
                (struct dot){.share = (sum / 9 - match->ground) / swing,
                             .driven = sure && glyph_dot(&match->glyph, x, y),
                             .taught = sure || !inked};
        }
    }
}

/* Neighbours in other cells are a gap further off, and are left out. */
static bool neighbour_driven(const struct field *field, int x, int y, struct cell step)
{
    int column = x % GLYPH_WIDTH + step.column, row = y % GLYPH_HEIGHT + step.row;
    return column >= 0 && column < GLYPH_WIDTH && row >= 0 && row < GLYPH_HEIGHT &&
           dot_at(field, x + step.column, y + step.row)->driven;
}

static void surroundings(const struct field *field, int x, int y, double terms[SPILL_TERMS])
{
    terms[0] = 1;
    terms[1] = 0;
    for (int i = 0; i < (int)COUNT_OF(sides); i++) {
        terms[1] += neighbour_driven(field, x, y, (struct cell){i % 2 * 2 - 1, i / 2 * 2 - 1});
        terms[2 + i] = neighbour_driven(field, x, y, sides[i]);
    }
}

static double expected_share(const struct field *field, int x, int y, bool driven)
{
    double terms[SPILL_TERMS], share = 0;
    surroundings(field, x, y, terms);
    for (int i = 0; i < SPILL_TERMS; i++)
        share += field->spill[driven][i] * terms[i];
    return share;
}

static void learn_spill(struct field *field)
{
    struct least_squares fits[2] = {{.terms = SPILL_TERMS}, {.terms = SPILL_TERMS}};
    for (int y = 0; y < field->height; y++) {
        for (int x = 0; x < field->width; x++) {
            const struct dot *dot = dot_at(field, x, y);
            double terms[SPILL_TERMS];
            surroundings(field, x, y, terms);
            /* Nothing is learnt from a dot that is unlike the state that it is taken to have. */
            double error = dot->share - expected_share(field, x, y, dot->driven);
            least_squares_add(&fits[dot->driven], terms, dot->share,
                              dot->taught ? outlier_weight(error, 0.9) : 0);
        }
    }
    for (int driven = 0; driven < 2; driven++) {
        least_squares_hold(&fits[driven], 0, driven, 0.5);
        for (int i = 1; i < SPILL_TERMS; i++)
            least_squares_hold(&fits[driven], i, 0, SPILL_DOUBT * (i == 1 ? 16 : 1));
        double spill[SPILL_TERMS];
        if (least_squares_solve(&fits[driven], spill))
            for (int i = 0; i < SPILL_TERMS; i++)
                field->spill[driven][i] = spill[i];
    }
}

static void judge_dots(struct field *field, struct plane *drive)
{
    const double least_separation = 0.25;
    for (int y = 0; y < field->height; y++) {
        for (int x = 0; x < field->width; x++) {
            struct dot *dot = dot_at(field, x, y);
            double low = expected_share(field, x, y, false);
            double high = expected_share(field, x, y, true);
            double level =
                0.5 + (dot->share - (low + high) / 2) / fmax(high - low, least_separation);
            plane_row(drive, y)[x] = (float)level;
            dot->driven = level > 0.5;
            dot->taught = true;
        }
    }
}

struct plane *dots_measure(const struct photo *photo, const struct panel *panel)
{
    struct field field = {.width = panel->grid.columns * GLYPH_WIDTH,
                          .height = panel->grid.rows * GLYPH_HEIGHT,
                          .spill = {{0}, {1}}};
    struct plane *drive = plane_new(field.width, field.height);
    double contrast = usual_contrast(panel);
    if (!(contrast > 0))
        return drive;
    field.dots = xcalloc((size_t)field.width * (size_t)field.height, sizeof *field.dots);
    for (int i = 0; i < panel_cell_count(panel); i++)
        sample_cell(&field, photo, panel, i, contrast_near(panel, i, contrast));
    for (int round = 0; round < ROUNDS; round++) {
        learn_spill(&field);
        judge_dots(&field, drive);
    }
    free(field.dots);
    return drive;
}
