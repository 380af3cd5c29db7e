#include "station/vision/tft/closeup.h"

#include "station/vision/numeric.h"

#define MARGIN_PIXELS 5 /* the panel's, of clean glass about a cluster */
#define PHASE_BINS 16
#define FULL_DARK 0.95 /* dirt lets a little light by */
#define LEAST_DEPARTURE 0.05
#define EDGE_SIGMAS 3.0
#define HOT_PIXEL_RATIO 0.25 /* of its light, in the brightest neighbour */
#define HOT_PIXEL_CLUSTER 5

enum role {
    ROLE_NONE, /* off the panel, or explained by something else */
    ROLE_CLEAN,
    ROLE_MARK,
};

/* Where one of the frame's pixels falls on the panel. */
struct place {
    uint8_t role;
    uint8_t phase_x;
    uint8_t phase_y;
};

struct window {
    const struct closeup *closeup;
    const struct clusters *clusters;
    const struct cluster *cluster;
    struct box box;
    struct plane *light;
    struct place *places;
};

static struct box frame_box(const struct closeup *closeup, struct box pixels, int margin)
{
    struct xy pitch = closeup->setup->geometry.dot_pitch_mm;
    struct box box = view_box(
        closeup->view,
        (struct xy){(pixels.left - margin) * pitch.x, (pixels.top - margin) * pitch.y},
        (struct xy){(pixels.width + 2 * margin) * pitch.x, (pixels.height + 2 * margin) * pitch.y});
    return box_within(box, closeup->frame->width, closeup->frame->height);
}

/* The ground's light over the pixels about the cluster, from `origin` on. */
static struct plane *ground_about(const struct map maps[CHANNEL_COUNT], struct box pixels)
{
    struct plane *ground = plane_new(pixels.width, pixels.height);
    for (int y = 0; y < pixels.height; y++)
        for (int x = 0; x < pixels.width; x++)
            for (enum channel c = 0; c < CHANNEL_COUNT && maps[c].ground; c++)
                plane_row(ground, y)[x] +=
                    map_ground_at(&maps[c], pixels.left + x, pixels.top + y) / CHANNEL_COUNT;
    return ground;
}

/* The share of full light that the blur leaves so far inside the panel's edge. */
static double edge_cover(double inside_mm, double blur_mm)
{
    return inside_mm > EDGE_SIGMAS * blur_mm ? 1 : erfc(-inside_mm / blur_mm / M_SQRT2) / 2;
}

static enum role role_of(const struct window *window, int column, int row)
{
    int at = row * window->clusters->columns + column, label = window->clusters->labels[at];
    if (label == window->cluster->label)
        return ROLE_MARK;
    return label || window->closeup->taken[at] ? ROLE_NONE : ROLE_CLEAN;
}

/* Turns the light into a share of the way from black's ground to white's. */
static void place_pixels(struct window *window)
{
    const struct closeup *closeup = window->closeup;
    const struct geometry *geometry = &closeup->setup->geometry;
    struct box box = window->box, near = window->cluster->box;
    near = box_within((struct box){near.left - MARGIN_PIXELS, near.top - MARGIN_PIXELS,
                                   near.width + 2 * MARGIN_PIXELS, near.height + 2 * MARGIN_PIXELS},
                      geometry->columns, geometry->rows);
    struct plane *white = ground_about(closeup->maps->of[STATE_WHITE], near);
    struct plane *black = ground_about(closeup->maps->of[STATE_BLACK], near);
    double blur_mm = closeup->blur_px * view_mm_per_px(closeup->view, (struct xy){0, 0});
    float *x_mm = xcalloc(2 * (size_t)box.width, sizeof *x_mm), *y_mm = x_mm + box.width;
    for (int y = 0; y < box.height; y++) {
        view_row_to_mm(closeup->view, box.left, box.top + y, box.width, x_mm, y_mm);
        for (int x = 0; x < box.width; x++) {
            double across = x_mm[x] / geometry->dot_pitch_mm.x - near.left;
            double down = y_mm[x] / geometry->dot_pitch_mm.y - near.top;
            if (!(across >= 0 && across < near.width && down >= 0 && down < near.height))
                continue;
            int column = (int)across, row = (int)down;
            double cover = edge_cover(fmin(x_mm[x], geometry->active_mm.x - x_mm[x]), blur_mm) *
                           edge_cover(fmin(y_mm[x], geometry->active_mm.y - y_mm[x]), blur_mm);
            enum role role = role_of(window, near.left + column, near.top + row);
            window->places[y * box.width + x] = (struct place){
                (uint8_t)(role == ROLE_CLEAN && cover < 1 ? ROLE_NONE : role),
                (uint8_t)((across - column) * PHASE_BINS), (uint8_t)((down - row) * PHASE_BINS)};
            float low = plane_row(black, row)[column], *light = &plane_row(window->light, y)[x];
            double span = fmax(plane_row(white, row)[column] - low, 1e-4);
            *light = (float)((*light - low) / (span * (closeup->bright ? 1 : cover)));
        }
    }
    free(x_mm);
    plane_free(white);
    plane_free(black);
}

/* Learns the stripes and the gaps between rows from the clean pixels, and divides them out. */
static void divide_by_grid(struct window *window, bool upright)
{
    double sums[PHASE_BINS] = {0}, counts[PHASE_BINS] = {0};
    int size = window->box.width * window->box.height;
    for (int i = 0; i < size; i++) {
        struct place place = window->places[i];
        if (place.role == ROLE_CLEAN) {
            sums[upright ? place.phase_x : place.phase_y] += window->light->values[i];
            counts[upright ? place.phase_x : place.phase_y]++;
        }
    }
    float gains[PHASE_BINS];
    for (int bin = 0; bin < PHASE_BINS; bin++)
        gains[bin] = (float)((counts[bin] + 1) / fmax(sums[bin] + 1, 1));
    for (int i = 0; i < size; i++)
        window->light->values[i] *=
            gains[upright ? window->places[i].phase_x : window->places[i].phase_y];
}

struct marks closeup_measure(const struct closeup *closeup, const struct clusters *clusters,
                             const struct cluster *cluster)
{
    struct box box = frame_box(closeup, cluster->box, MARGIN_PIXELS);
    struct window window = {closeup,
                            clusters,
                            cluster,
                            box,
                            plane_of_box(closeup->frame, MIX_EQUAL, box),
                            xcalloc((size_t)box.width * (size_t)box.height, sizeof(struct place))};
    place_pixels(&window);
    if (!closeup->bright) {
        divide_by_grid(&window, true);
        divide_by_grid(&window, false);
    }
    float expected = closeup->bright ? 0 : 1, *values = window.light->values;
    for (int i = 0; i < box.width * box.height; i++)
        values[i] = window.places[i].role == ROLE_NONE ? 0 : values[i] - expected;
    struct marks marks = marks_find(&(struct mark_search){
        .departure = window.light,
        .left = box.left,
        .top = box.top,
        .view = closeup->view,
        .blur_px = closeup->blur_px,
        .full_dark = closeup->bright ? 0 : FULL_DARK,
        .full_bright = closeup->bright ? 1 : 0,
        .least_departure = LEAST_DEPARTURE,
        .least_spot_mm = closeup->setup->negligible_spot_mm / 3,
        .least_line_mm = closeup->setup->negligible_line_mm / 3,
    });
    free(window.places);
    plane_free(window.light);
    return marks;
}

bool closeup_is_hot_pixel(const struct closeup *closeup, const struct cluster *cluster)
{
    if (cluster->box.width > HOT_PIXEL_CLUSTER || cluster->box.height > HOT_PIXEL_CLUSTER)
        return false;
    struct plane *light =
        plane_of_box(closeup->frame, MIX_EQUAL, frame_box(closeup, cluster->box, 0));
    int size = light->width * light->height, peak = 0;
    double sum = 0, second = 0;
    for (int i = 0; i < size; i++) {
        sum += light->values[i];
        peak = light->values[i] > light->values[peak] ? i : peak;
    }
    for (int i = 0; i < size; i++)
        second = i == peak ? second : fmax(second, light->values[i]);
    bool hot = size && second - sum / size < HOT_PIXEL_RATIO * (light->values[peak] - sum / size);
    plane_free(light);
    return hot;
}
