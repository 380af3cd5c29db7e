#include "station/vision/dots/repeat.h"

#include <string.h>

#include "station/vision/marks/marks.h"
#include "station/vision/view/numeric.h"

#define TILES 5 /* compared at a time */
#define MARGIN_MM 0.25

struct comparison {
    const struct upright *upright;
    const struct ground *ground;
    struct plane *on;
    struct box judged;
};

static inline float lesser(float a, float b)
{
    return a < b ? a : b;
}

static inline float greater(float a, float b)
{
    return a < b ? b : a;
}

/* How far a row is from the ground toward the driven state. What is not judged gets a sound dot. */
static void drive_of_row(const struct comparison *job, int y, float *restrict drive)
{
    const struct upright *upright = job->upright;
    const float *steps = plane_row(upright->dots->step, upright->down.nearest[y]);
    const float *on = plane_row(job->on, y);
    float toward = upright->panel->layout.negative ? 1 : -1;
    ground_row(job->ground, y, job->on->width, drive);
    for (int x = 0; x < job->on->width; x++) {
        float seen = toward * (on[x] - drive[x]) / steps[upright->across.nearest[x]];
        drive[x] =
            fabsf(seen) < INFINITY ? seen : upright->across.cover[x] * upright->down.cover[y];
    }
}

/* Beyond either end, the tiles inside stand in. So they do for a last one that is cut short. */
static int mirrored(int tile, int count)
{
    return clamp_int(tile < count ? abs(tile) : 2 * (count - 1) - tile, 0, count - 1);
}

WIDE_VECTORS static void compare_rows(void *context, int first, int end)
{
    const struct comparison *job = context;
    struct box box = job->judged;
    int period = job->upright->period, right = box.left + box.width;
    float toward = job->upright->panel->layout.negative ? 1 : -1;
    float *drive = xcalloc((size_t)job->on->width, sizeof *drive);
    for (int y = first; y < end; y++) {
        float *restrict row = plane_row(job->on, y);
        if (y < box.top || y >= box.top + box.height) {
            memset(row, 0, (size_t)job->on->width * sizeof *row);
            continue;
        }
        drive_of_row(job, y, drive);
        for (int left = box.left; left < right; left += period) {
            const float *at[TILES];
            for (int i = 0; i < TILES; i++)
                at[i] = drive + box.left +
                        period * mirrored((left - box.left) / period + i - TILES / 2,
                                          box.width / period);
            for (int x = 0, count = clamp_int(right - left, 0, period); x < count; x++) {
                float low = greater(lesser(at[0][x], at[1][x]), lesser(at[2][x], at[3][x]));
                float high = lesser(greater(at[0][x], at[1][x]), greater(at[2][x], at[3][x]));
                float median = greater(lesser(low, high), lesser(greater(low, high), at[4][x]));
                row[left + x] =
                    isnan(row[left + x]) ? 0 : toward * (drive[left + x] - median) + MARK_JUDGED;
            }
        }
        memset(row, 0, (size_t)box.left * sizeof *row);
        memset(row + right, 0, (size_t)(job->on->width - right) * sizeof *row);
    }
    free(drive);
}

struct plane *repeat_departure(const struct upright *upright, const struct ground *ground)
{
    const struct panel *panel = upright->panel;
    struct box all = {0, 0, panel->columns, panel->rows};
    struct comparison job = {upright, ground, upright_sample(upright, PLAIN_ON),
                             upright_box(upright, all, MARGIN_MM)};
    /* Whole periods, from the middle of one gap to that of another. Without gaps, the outermost
     * edges have no like, and are left out. */
    double gap_mm =
        (panel->grid.gaps.size.x + 1) * panel->layout.dot_pitch_mm.x - panel->layout.dot_mm.x;
    bool gapless = panel->grid.dots.column != panel->layout.cell_columns;
    struct box across = upright_box(upright, all, gapless ? -2 * panel->blur_mm : gap_mm / 2);
    job.judged.left = across.left;
    job.judged.width =
        gapless ? across.width
                : clamp_int(panel->grid.columns * upright->period, 0, job.on->width - across.left);
    if (job.judged.width < upright->period)
        job.judged.height = 0;
    plane_for_rows(job.on->width, job.on->height, compare_rows, &job);
    return job.on;
}
