#include "station/vision/text/reading.h"

#include "station/vision/text/dots.h"

#define DOUBTFUL_WITHIN 0.2 /* of halfway */

/* In dots, each counting by how clearly it differs. */
#define MAX_GLYPH_DISTANCE 1.6
#define MIN_GLYPH_LEAD 0.3

#define LETTER_EVIDENCE 0.2
#define CONVINCING_LETTERS 3
#define CONVINCING_MERIT 1.2
#define SURE_MERIT 4.0
#define CONVINCING_DOUBT 0.08
#define HOPELESS_DOUBT 0.5
#define DOUBT_BASE_DOTS 20 /* so that one speck on a blank display is not all doubt */
#define MIN_GAP_DOTS 0.2
#define MAX_GAP_ACROSS_DOTS 2.1

static double drive_at(const struct plane *drive, struct cell cell, int x, int y)
{
    return plane_row(drive, cell.row * GLYPH_HEIGHT + y)[cell.column * GLYPH_WIDTH + x];
}

/* Gives how far the cell is from the glyph, and says whether any dot differs at all. */
static double glyph_distance(const struct plane *drive, struct cell cell, const struct glyph *glyph,
                             bool *exact)
{
    double distance = 0;
    *exact = true;
    for (int y = 0; y < GLYPH_HEIGHT; y++) {
        for (int x = 0; x < GLYPH_WIDTH; x++) {
            double level = drive_at(drive, cell, x, y);
            if ((level > 0.5) != glyph_dot(glyph, x, y)) {
                distance += fmin(2 * fabs(level - 0.5), 1);
                *exact = false;
            }
        }
    }
    return distance;
}

static void name_glyph(struct read_cell *read, const struct plane *drive, struct cell cell,
                       const struct font *font)
{
    double least = INFINITY, next = INFINITY;
    read->code = GLYPH_UNKNOWN;
    for (size_t i = 0; i < font->count && !read->exact; i++) {
        const struct font_entry *entry = &font->items[i];
        double distance = glyph_distance(drive, cell, &entry->glyph, &read->exact);
        if (entry->code != read->code)
            next = fmin(next, fmax(least, distance));
        if (distance < least || read->exact) {
            least = distance;
            read->code = entry->code;
        }
    }
    if (!read->exact && (least > MAX_GLYPH_DISTANCE || next - least < MIN_GLYPH_LEAD))
        read->code = GLYPH_UNKNOWN;
}

static struct read_cell read_cell(const struct plane *drive, struct cell cell,
                                  const struct font *font)
{
    struct read_cell read = {0};
    for (int y = 0; y < GLYPH_HEIGHT; y++) {
        for (int x = 0; x < GLYPH_WIDTH; x++) {
            double level = drive_at(drive, cell, x, y);
            read.seen.rows[y] = (uint8_t)(read.seen.rows[y] << 1 | (level > 0.5));
            read.doubtful.rows[y] =
                (uint8_t)(read.doubtful.rows[y] << 1 | (fabs(level - 0.5) < DOUBTFUL_WITHIN));
        }
    }
    name_glyph(&read, drive, cell, font);
    return read;
}

static bool gaps_are_plausible(const struct grid *grid)
{
    return grid->gaps.size.x > MIN_GAP_DOTS && grid->gaps.size.y > MIN_GAP_DOTS &&
           grid->gaps.size.x < MAX_GAP_ACROSS_DOTS;
}

static void appraise(struct text_reading *reading, const struct panel *panel)
{
    bool met[UINT8_MAX + 1] = {false};
    int driven = DOUBT_BASE_DOTS, doubtful = 0, clearest = 0;
    for (int i = 0; i < panel_cell_count(panel); i++) {
        struct cell cell = panel_cell(panel, i);
        const struct read_cell *read = &reading->cells[cell.row][cell.column];
        driven += glyph_dot_count(&read->seen);
        doubtful += glyph_dot_count(&read->doubtful);
        if (match_evidence(&panel->cells[i]) > match_evidence(&panel->cells[clearest]))
            clearest = i;
        reading->named += read->code > ' ';
        reading->unknown += read->code == GLYPH_UNKNOWN;
        if (read->exact && read->code != ' ' && !met[read->code] &&
            !match_is_block(&panel->cells[i]) &&
            match_evidence(&panel->cells[i]) > LETTER_EVIDENCE) {
            met[read->code] = true;
            reading->letters++;
        }
    }
    reading->clearest = panel_cell(panel, clearest);
    reading->ink = panel->ink;
    reading->doubt = (double)doubtful / driven;
    reading->merit = panel->evidence * fmax(1 - reading->doubt / HOPELESS_DOUBT, 0.1);
    if (!reading_convinces(reading))
        reading->merit = fmin(reading->merit / 10, CONVINCING_MERIT / 2);
}

void reading_take(struct text_reading *reading, const struct matcher *matcher,
                  const struct grid *start, double error_dots)
{
    struct panel panel;
    panel_fit(&panel, matcher, start, error_dots);
    *reading = (struct text_reading){.grid = panel.grid, .negative = panel.negative};
    struct plane *drive = dots_measure(matcher->photo, &panel);
    for (int i = 0; i < panel_cell_count(&panel); i++) {
        struct cell cell = panel_cell(&panel, i);
        reading->cells[cell.row][cell.column] = read_cell(drive, cell, matcher->font);
    }
    appraise(reading, &panel);
    plane_free(drive);
    free(panel.cells);
}

bool reading_convinces(const struct text_reading *reading)
{
    if (reading->letters >= CONVINCING_LETTERS)
        return true;
    /* A few blocks may be a connector's pins, and a few odd shapes anything at all. */
    bool legible = (reading->letters > 0 || reading->named >= reading->grid.columns) &&
                   2 * reading->unknown <= reading->named;
    return reading->merit >= (legible ? CONVINCING_MERIT : SURE_MERIT) &&
           reading->doubt <= CONVINCING_DOUBT && gaps_are_plausible(&reading->grid);
}

bool reading_is_sure(const struct text_reading *reading)
{
    return reading->merit >= SURE_MERIT ||
           (reading->letters >= CONVINCING_LETTERS && !reading->unknown);
}
