#include "station/vision/tft/closeup.h"

#include "station/vision/view/numeric.h"

#define MARGIN_PIXELS 5 /* the panel's, of clean glass about a cluster */
#define PHASE_BINS 16
#define FULL_DARK 0.95 /* dirt lets a little light by */
#define LEAST_DEPARTURE 0.05
#define EDGE_SIGMAS 3.0
#define EDGE_BINS 10
#define HOT_PIXEL_RATIO 0.25 /* of its light, in the brightest neighbour */
#define HOT_PIXEL_CLUSTER 5

enum role {
    ROLE_NONE, /* off the panel, or explained by something else */
    ROLE_CLEAN,
    ROLE_MARK,
};

/* The ways in which a good panel's light varies on a small scale. */
enum feature {
    FEATURE_STRIPES,
    FEATURE_ROWS,
    FEATURE_EDGE, /* its bin is 0 away from the panel's edge */
    FEATURE_COUNT,
};

/* Where one of the frame's pixels falls on the panel. */
struct place {
    uint8_t role;
    uint8_t bins[FEATURE_COUNT];
};

struct window {
    const struct closeup *closeup;
    const struct clusters *clusters;
    const struct cluster *cluster;
    struct box box;
    struct plane *light;
    struct place *places;
};

/* Noise is judged on the whole window, so most of it must be clean. */
static int margin_of(const struct cluster *cluster)
{
    return MARGIN_PIXELS +
           (cluster->box.width < cluster->box.height ? cluster->box.width : cluster->box.height) /
               4;
}

static struct box frame_box(const struct closeup *closeup, struct box pixels, int margin)
{
    struct xy pitch = closeup->setup->geometry.dot_pitch_mm;
    struct box box = view_box(
        closeup->view,
        (struct xy){(pixels.left - margin) * pitch.x, (pixels.top - margin) * pitch.y},
        (struct xy){(pixels.width + 2 * margin) * pitch.x, (pixels.height + 2 * margin) * pitch.y});
    return box_within(box, closeup->frame->width, closeup->frame->height);
}

/* The ground's light in each of these pixels; 0 where the frame is missing. */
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

static uint8_t edge_bin(const struct geometry *geometry, double x_mm, double y_mm, double blur_mm)
{
    double inside_mm =
        fmin(fmin(x_mm, geometry->active_mm.x - x_mm), fmin(y_mm, geometry->active_mm.y - y_mm));
    return (uint8_t)clamp(ceil((1 - inside_mm / (EDGE_SIGMAS * blur_mm)) * EDGE_BINS), 0,
                          EDGE_BINS);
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
    int margin = margin_of(window->cluster);
    near = box_within((struct box){near.left - margin, near.top - margin, near.width + 2 * margin,
                                   near.height + 2 * margin},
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
            window->places[y * box.width + x] = (struct place){
                (uint8_t)role_of(window, near.left + column, near.top + row),
                {(uint8_t)((across - column) * PHASE_BINS), (uint8_t)((down - row) * PHASE_BINS),
                 edge_bin(geometry, x_mm[x], y_mm[x], blur_mm)}};
            float low = plane_row(black, row)[column], *light = &plane_row(window->light, y)[x];
            double span = fmax(plane_row(white, row)[column] - low, 1e-4);
            *light = (float)((*light - low) / span);
        }
    }
    free(x_mm);
    plane_free(white);
    plane_free(black);
}

/* Learns a feature from the clean pixels, and divides it out. */
static void divide_out(struct window *window, enum feature feature)
{
    double sums[PHASE_BINS] = {0}, counts[PHASE_BINS] = {0};
    int size = window->box.width * window->box.height;
    for (int i = 0; i < size; i++) {
        struct place place = window->places[i];
        if (place.role == ROLE_CLEAN && (feature == FEATURE_EDGE || !place.bins[FEATURE_EDGE])) {
            sums[place.bins[feature]] += window->light->values[i];
            counts[place.bins[feature]]++;
        }
    }
    float gains[PHASE_BINS];
    for (int bin = 0; bin < PHASE_BINS; bin++)
        gains[bin] = sums[bin] > 0 ? (float)(counts[bin] / sums[bin]) : 1;
    for (int i = 0; i < size; i++)
        window->light->values[i] *= gains[window->places[i].bins[feature]];
}

struct marks closeup_measure(const struct closeup *closeup, const struct clusters *clusters,
                             const struct cluster *cluster)
{
    struct box box = frame_box(closeup, cluster->box, margin_of(cluster));
    struct window window = {closeup,
                            clusters,
                            cluster,
                            box,
                            plane_of_box(closeup->frame, MIX_EQUAL, box),
                            xcalloc((size_t)box.width * (size_t)box.height, sizeof(struct place))};
    place_pixels(&window);
    for (enum feature feature = 0; feature < FEATURE_COUNT && !closeup->bright; feature++)
        divide_out(&window, feature);
    float expected = closeup->bright ? 0 : 1, *values = window.light->values;
    for (int i = 0; i < box.width * box.height; i++) {
        struct place place = window.places[i];
        bool judged =
            place.role == ROLE_MARK || (place.role == ROLE_CLEAN && !place.bins[FEATURE_EDGE]);
        values[i] = judged ? values[i] - expected : 0;
    }
    struct marks marks = marks_find(&(struct mark_search){
        .departure = window.light,
        .left = box.left,
        .top = box.top,
        .view = closeup->view,
        .blur_px = closeup->blur_px,
        .full_dark = closeup->bright ? 0 : FULL_DARK,
        .full_bright = closeup->bright ? 1 : 0,
        .sigmas = closeup->setup->thresholds->mark_sigmas,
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
