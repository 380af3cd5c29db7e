#include "station/vision/light/edge_light.h"

#include <math.h>

#include "base/alloc.h"
#include "limits/geometry.h"

/* The frame is read as a grid of this many cells along its longer side, which hides the pixels. */
#define CELLS 128
#define DIMMEST_PANEL 0.02F /* in linear light */
#define LIT_SHARE 0.2F      /* of the middle's light */
/* As shares of a side: how far inside an edge the light is read, and how much of each end is left
 * out. */
#define INSET 0.03
#define END 0.08
#define STRETCHES 24

struct cells {
    int columns;
    int rows;
    float light[CELLS][CELLS];
};

static void read_cells(const struct image *frame, struct cells *cells)
{
    int side = ((frame->width > frame->height ? frame->width : frame->height) + CELLS - 1) / CELLS;
    cells->columns = frame->width / side;
    cells->rows = frame->height / side;
    for (int y = 0; y < cells->rows * side; y++)
        for (int x = 0; x < cells->columns * side; x++)
            cells->light[y / side][x / side] +=
                image_luminance_at(frame, x, y) / (float)(side * side);
}

/* Clockwise from the top left: the lit cell that lies furthest toward each corner of the frame. */
static void find_corners(const struct cells *cells, float least, struct xy corners[4])
{
    static const struct xy toward[4] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    for (int i = 0; i < 4; i++) {
        double furthest = -INFINITY;
        for (int y = 0; y < cells->rows; y++)
            for (int x = 0; x < cells->columns; x++)
                if (cells->light[y][x] > least && toward[i].x * x + toward[i].y * y > furthest) {
                    furthest = toward[i].x * x + toward[i].y * y;
                    corners[i] = (struct xy){x, y};
                }
    }
}

static struct xy between(struct xy a, struct xy b, double share)
{
    return (struct xy){a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share};
}

static double evenness_along(const struct cells *cells, const struct xy corners[4], int edge)
{
    struct xy from = between(corners[edge], corners[(edge + 3) % 4], INSET);
    struct xy to = between(corners[(edge + 1) % 4], corners[(edge + 2) % 4], INSET);
    float dimmest = INFINITY, brightest = 0;
    for (int i = 0; i <= STRETCHES; i++) {
        struct xy at = between(from, to, END + (1 - 2 * END) * i / STRETCHES);
        float light = cells->light[lround(at.y)][lround(at.x)];
        dimmest = fminf(dimmest, light);
        brightest = fmaxf(brightest, light);
    }
    return dimmest / brightest;
}

double edge_light_evenness(const struct image *frame)
{
    struct cells *cells = xcalloc(1, sizeof *cells);
    read_cells(frame, cells);
    float middle = cells->light[cells->rows / 2][cells->columns / 2];
    double evenness = NAN;
    if (middle > DIMMEST_PANEL) {
        struct xy corners[4] = {0};
        find_corners(cells, LIT_SHARE * middle, corners);
        for (int edge = 0; edge < 4; edge++)
            evenness = fmin(evenness, evenness_along(cells, corners, edge));
    }
    free(cells);
    return evenness;
}
