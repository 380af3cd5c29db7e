#include "station/vision/tft/flaws.h"

#include "station/vision/numeric.h"
#include "station/vision/part.h"
#include "station/vision/tft/closeup.h"
#include "station/vision/tft/subpixels.h"

#define NOISE_SIGMAS 6
#define MOST_CLUSTERS 200

/* The least departure that is looked into. */
#define LEAST_BRIGHT 0.05
#define LEAST_DARK 0.035
#define LEAST_IN_ONE_STATE 0.35
#define NOISIEST_DARK 0.1 /* a spot of 0.1 mm on the corner of four pixels takes 0.13 from each */

/* What passes for whole sub-pixels. Black shows no grid, so bright ones may be seen off centre. */
#define DEAD_LEVEL 0.8
#define DARK_MISFIT 0.14
#define BRIGHT_LEVEL 0.15
#define BRIGHT_MISFIT 0.4
#define GRAY_LEVEL 1.0
#define SHOWS_ON_WHITE 0.08 /* of what it adds to black */

struct pass {
    const struct flaw_search *search;
    struct closeup closeup;
    struct clusters clusters;
    struct findings *findings;
};

static bool has_state(const struct maps *maps, enum state state)
{
    return maps->of[state][CHANNEL_RED].departure && maps->of[state][CHANNEL_GREEN].departure &&
           maps->of[state][CHANNEL_BLUE].departure;
}

static struct subpixels fit(const struct pass *pass, const struct cluster *cluster,
                            enum state state, float sign)
{
    return subpixels_fit(&pass->clusters, cluster, pass->search->maps->of[state], sign);
}

/* The grey frame is locked to the grid and black is not, so grey names them where it shows them. */
static struct subpixels fit_bright(const struct pass *pass, const struct cluster *cluster,
                                   bool *fits)
{
    if (has_state(pass->search->maps, STATE_GRAY)) {
        struct subpixels on_gray = fit(pass, cluster, STATE_GRAY, 1);
        *fits = on_gray.misfit < BRIGHT_MISFIT;
        if (on_gray.level > GRAY_LEVEL)
            return on_gray;
        free(on_gray.wrong);
    }
    struct subpixels on_black = fit(pass, cluster, STATE_BLACK, 1);
    *fits = on_black.level > BRIGHT_LEVEL && on_black.misfit < BRIGHT_MISFIT;
    return on_black;
}

/* A pixel that is stuck on looks like any other in white; a leak in the glass still shows. */
static void explain_bright(const struct pass *pass, const struct cluster *cluster)
{
    const struct flaw_search *search = pass->search;
    const struct map *white = search->maps->of[STATE_WHITE];
    if (closeup_is_hot_pixel(&pass->closeup, cluster))
        return;
    double on_white = cluster_sum(&pass->clusters, cluster, white);
    double shows =
        SHOWS_ON_WHITE * cluster_sum(&pass->clusters, cluster, search->maps->of[STATE_BLACK]) +
        2 * white[CHANNEL_GREEN].sigma * sqrt(cluster->box.width * cluster->box.height);
    bool fits;
    struct subpixels subpixels = fit_bright(pass, cluster, &fits);
    if (fits && on_white < shows) {
        subpixels_report(&subpixels, &search->setup->geometry, "bright", "black", pass->findings);
    } else {
        struct marks marks = closeup_measure(&pass->closeup, &pass->clusters, cluster);
        for (size_t i = 0; i < marks.count; i++) {
            const struct mark *mark = &marks.items[i];
            bool speck = mark->length_mm < search->setup->geometry.dot_pitch_mm.x / 2;
            enum finding_kind kind =
                fabs(on_white) < shows && !speck ? FINDING_DISPLAY_SPOT : FINDING_SPOT;
            mark_report(mark, mark->line ? FINDING_LINE : kind, "black", pass->findings);
        }
        free(marks.items);
    }
    free(subpixels.wrong);
}

/* A hair may lie along a line of pixels for a while, but no fault of the picture is like that. */
static bool could_be_hair(const struct pass *pass, const struct cluster *cluster)
{
    struct box box = cluster->box;
    bool at_edge = box.left == 0 || box.top == 0 ||
                   box.left + box.width == pass->clusters.columns ||
                   box.top + box.height == pass->clusters.rows;
    return !at_edge && (box.width > 3 * box.height || box.height > 3 * box.width);
}

/* A dead sub-pixel is dark to its very borders and no further; dirt knows nothing of the grid. */
static void explain_dark(const struct pass *pass, const struct cluster *cluster)
{
    const struct flaw_search *search = pass->search;
    struct subpixels subpixels =
        fit(pass, cluster, has_state(search->maps, STATE_PURE) ? STATE_PURE : STATE_WHITE, -1);
    bool dead = subpixels.level > DEAD_LEVEL;
    if (subpixels.misfit < DARK_MISFIT && !could_be_hair(pass, cluster) &&
        (dead || subpixels_are_one_pixel(&subpixels))) {
        subpixels_report(&subpixels, &search->setup->geometry, dead ? "dead" : "dim", "white",
                         pass->findings);
    } else {
        struct marks marks = closeup_measure(&pass->closeup, &pass->clusters, cluster);
        for (size_t i = 0; i < marks.count; i++)
            mark_report(&marks.items[i], marks.items[i].line ? FINDING_LINE : FINDING_SPOT, "white",
                        pass->findings);
        free(marks.items);
    }
    free(subpixels.wrong);
}

/* What shows in neither black nor white can only be the picture's. */
static void explain_in_state(const struct pass *pass, const struct cluster *cluster,
                             enum state state)
{
    bool bright = cluster_sum(&pass->clusters, cluster, pass->search->maps->of[state]) > 0;
    struct subpixels subpixels = fit(pass, cluster, state, bright ? 1 : -1);
    enum channel channel = CHANNEL_RED;
    for (int i = 0; i < subpixels.box.width * subpixels.box.height; i++)
        channel = subpixels.wrong[i] ? (enum channel)(i % CHANNEL_COUNT) : channel;
    subpixels_report(&subpixels, &pass->search->setup->geometry, bright ? "bright" : "dim",
                     state_pattern(state, channel), pass->findings);
    free(subpixels.wrong);
}

static struct plane *evidence_of(const struct map maps[CHANNEL_COUNT], enum state state)
{
    struct plane *evidence = plane_new(maps[0].departure->width, maps[0].departure->height);
    float *restrict out = evidence->values;
    int size = evidence->width * evidence->height;
    for (enum channel c = 0; c < CHANNEL_COUNT; c++) {
        const float *in = maps[c].departure->values;
        float either_way = state == STATE_BLACK ? 0 : -1;
        for (int i = 0; i < size && state == STATE_WHITE; i++)
            out[i] -= in[i] / CHANNEL_COUNT;
        for (int i = 0; i < size && state != STATE_WHITE; i++) {
            float value = in[i] > 0 ? in[i] : either_way * in[i];
            out[i] = value > out[i] ? value : out[i];
        }
    }
    return evidence;
}

static void take_pixels(const struct clusters *clusters, const struct cluster *cluster,
                        uint8_t *taken)
{
    for (int y = cluster->box.top; y < cluster->box.top + cluster->box.height; y++)
        for (int x = cluster->box.left; x < cluster->box.left + cluster->box.width; x++)
            taken[y * clusters->columns + x] |= cluster_holds(clusters, cluster, x, y);
}

static void find_clusters(struct pass *pass, enum state state, struct grading *grading)
{
    const struct map *maps = pass->search->maps->of[state];
    struct plane *evidence = evidence_of(maps, state);
    double sigma = state == STATE_WHITE ? cells_sigma(evidence)
                                        : fmax(maps[0].sigma, fmax(maps[1].sigma, maps[2].sigma));
    double least = fmax(NOISE_SIGMAS * sigma, state == STATE_WHITE   ? LEAST_DARK
                                              : state == STATE_BLACK ? LEAST_BRIGHT
                                                                     : LEAST_IN_ONE_STATE);
    if ((state == STATE_WHITE || state == STATE_BLACK) && least > NOISIEST_DARK)
        grading_not_done(grading, CHECK_SPOTS,
                         "the %s frame is too noisy to show the smallest spot that counts: lower "
                         "the camera's gain and lengthen the exposure",
                         state_pattern(state, CHANNEL_RED));
    pass->clusters = clusters_find(evidence, least, sigma, pass->search->taken);
    plane_free(evidence);
}

static void search_state(const struct flaw_search *search, enum state state,
                         struct grading *grading)
{
    bool black = state == STATE_BLACK;
    struct pass pass = {.search = search,
                        .closeup = {search->setup, search->maps, search->view, search->blur_px,
                                    black ? search->black : search->white, black, search->taken},
                        .findings = &grading->findings};
    find_clusters(&pass, state, grading);
    if (pass.clusters.count > MOST_CLUSTERS)
        grading_not_done(grading, CHECK_SPOTS,
                         "there are too many marks to list: wipe the glass and test again");
    for (size_t i = 0; i < pass.clusters.count; i++) {
        const struct cluster *cluster = &pass.clusters.items[i];
        if (cluster->soft)
            continue;
        if (i < MOST_CLUSTERS && black)
            explain_bright(&pass, cluster);
        else if (i < MOST_CLUSTERS && state == STATE_WHITE)
            explain_dark(&pass, cluster);
        else if (i < MOST_CLUSTERS)
            explain_in_state(&pass, cluster, state);
        take_pixels(&pass.clusters, cluster, search->taken);
    }
    clusters_clear(&pass.clusters);
}

void flaws_find(const struct flaw_search *search, struct grading *grading)
{
    /* A pixel that is stuck half on shows in every state, and is reported from the first. */
    static const enum state order[] = {STATE_BLACK, STATE_WHITE, STATE_PURE, STATE_GRAY};
    for (size_t i = 0; i < COUNT_OF(order); i++)
        if (has_state(search->maps, order[i]))
            search_state(search, order[i], grading);
}
