#include "station/vision/tft/flaws.h"

#include "station/vision/part.h"
#include "station/vision/tft/closeup.h"
#include "station/vision/tft/subpixels.h"
#include "station/vision/view/numeric.h"

#define NOISE_SIGMAS 6
#define MOST_CLUSTERS 200

#define NOISIEST_DARK 0.1 /* a spot of 0.1 mm on the corner of four pixels takes 0.13 from each */

/* What passes for whole sub-pixels. Black shows no grid, so bright ones may be seen off centre. */

#define DARK_MISFIT 0.1
#define MOST_DOUBT 0.05
#define BRIGHT_LEVEL 0.35
#define BRIGHT_MISFIT 0.4
#define GRAY_LEVEL 1.0
#define SHOWS_ON_WHITE 0.08 /* of what it adds to black */

#define SHOWS_AS_WELL 0.7
#define PINHOLE_PIXELS 0.5 /* less light than this is no pixel's, unless it fits one */

#define ROUND_ASPECT 2.0
#define MURA_FADE 1.5     /* times a sharp edge's */
#define MURA_CONTRAST 0.5 /* a soft mark that is deeper is dirt out of focus */
#define PLAIN_PIXELS 4.0  /* so much light lost or gained is never noise */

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

static double pitch_px_at(const struct flaw_search *search, const struct cluster *cluster)
{
    struct xy pitch = search->setup->geometry.dot_pitch_mm;
    struct xy mm = {cluster->box.left * pitch.x, cluster->box.top * pitch.y};
    return pitch.x / view_mm_per_px(search->view, mm);
}

static struct subpixels fit(const struct pass *pass, const struct cluster *cluster,
                            enum state state, float sign)
{
    const struct flaw_search *search = pass->search;
    return subpixels_fit(&pass->clusters, cluster, search->maps->of[state], sign,
                         cells_leak(search->blur_px, pitch_px_at(search, cluster)));
}

static bool is_mura(const struct flaw_search *search, const struct cluster *cluster,
                    const struct mark *mark)
{
    bool fades =
        !mark->line && mark->length_mm < ROUND_ASPECT * mark->width_mm &&
        mark->width_mm > search->setup->negligible_mura_mm / 2 &&
        cluster->fade > MURA_FADE * cells_blur(search->blur_px, pitch_px_at(search, cluster));
    return (mark->soft || fades) && !mark->bright && mark->contrast < MURA_CONTRAST;
}

/* What the cluster adds in a state, in whole pixels' light. */
static double light_added(const struct pass *pass, const struct cluster *cluster, enum state state)
{
    double sum = 0;
    for (enum channel c = 0; c < CHANNEL_COUNT; c++)
        sum += cluster_sum(&pass->clusters, cluster, &pass->search->maps->of[state][c]);
    return sum / CHANNEL_COUNT;
}

/* Where the closeup cannot make sense of a large mark, its pixels alone size it. */
static void report_extent(const struct pass *pass, const struct cluster *cluster)
{
    struct xy pitch = pass->search->setup->geometry.dot_pitch_mm;
    struct box box = cluster->box;
    struct xy size = {fmax(box.width - 2, 1) * pitch.x, fmax(box.height - 2, 1) * pitch.y};
    struct mark mark = {.bright = pass->closeup.bright,
                        .centre_mm = {(box.left + box.width / 2.0) * pitch.x,
                                      (box.top + box.height / 2.0) * pitch.y},
                        .length_mm = fmax(size.x, size.y),
                        .width_mm = fmin(size.x, size.y),
                        .angle_deg = size.y > size.x ? 90 : 0,
                        .length_error_mm = 2 * pitch.x,
                        .width_error_mm = 2 * pitch.x};
    mark_report(&mark, FINDING_SPOT, mark.bright ? "black" : "white", pass->findings);
}

/* False if the cluster is only mura. */
static bool report_marks(const struct pass *pass, const struct cluster *cluster,
                         enum finding_kind kind)
{
    bool bright = pass->closeup.bright;
    struct marks marks = closeup_measure(&pass->closeup, &pass->clusters, cluster);
    size_t soft = 0;
    for (size_t i = 0; i < marks.count; i++) {
        struct mark *mark = &marks.items[i];

        if (is_mura(pass->search, cluster, mark))
            soft++;
        else
            mark_report(mark, mark->line ? FINDING_LINE : kind, bright ? "black" : "white",
                        pass->findings);
    }
    free(marks.items);
    if (!marks.count && cluster->peak > MURA_CONTRAST &&
        fabs(light_added(pass, cluster, bright ? STATE_BLACK : STATE_WHITE)) > PLAIN_PIXELS) {
        report_extent(pass, cluster);
        return true;
    }
    return marks.count > soft;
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
    double on_white = light_added(pass, cluster, STATE_WHITE);
    double on_black = light_added(pass, cluster, STATE_BLACK);
    double shows = SHOWS_ON_WHITE * on_black +
                   2 * white[CHANNEL_GREEN].sigma * sqrt(cluster->box.width * cluster->box.height);
    bool fits;
    struct subpixels subpixels = fit_bright(pass, cluster, &fits);
    bool pinhole = subpixels.level < GRAY_LEVEL && on_black < PINHOLE_PIXELS;

    if (fits && on_white < shows)
        subpixels_report(&subpixels, &search->setup->geometry, "bright", "black", pass->findings);
    else
        report_marks(pass, cluster,
                     fabs(on_white) < shows && !pinhole ? FINDING_DISPLAY_SPOT : FINDING_SPOT);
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
static bool explain_dark(const struct pass *pass, const struct cluster *cluster)
{
    const struct flaw_search *search = pass->search;
    enum state state = has_state(search->maps, STATE_PURE) ? STATE_PURE : STATE_WHITE;
    struct subpixels subpixels = fit(pass, cluster, state, -1);
    /* Noise stands in for all that a camera does to fine colour, such as compression. */
    double doubt = fmin(search->maps->of[state][CHANNEL_BLUE].sigma, MOST_DOUBT);
    bool dead = subpixels.level > search->setup->thresholds->tft_dead - 3 * doubt;
    bool fits = subpixels.misfit < DARK_MISFIT + (dead ? 1.5 * doubt : 0) &&
                (dead || subpixels_are_one_pixel(&subpixels)) && !could_be_hair(pass, cluster);
    if (fits)
        subpixels_report(&subpixels, &search->setup->geometry, dead ? "dead" : "dim", "white",
                         pass->findings);
    free(subpixels.wrong);
    return fits || report_marks(pass, cluster, FINDING_SPOT);
}

/* What shows in neither black nor white can only be the picture's. */
static bool explain_in_state(const struct pass *pass, const struct cluster *cluster,
                             enum state state)
{
    double added = light_added(pass, cluster, state);
    if (light_added(pass, cluster, STATE_WHITE) / added > SHOWS_AS_WELL)
        return false;
    bool bright = added > 0;
    struct subpixels subpixels = fit(pass, cluster, state, bright ? 1 : -1);
    enum channel channel = CHANNEL_RED;
    for (int i = 0; i < subpixels.box.width * subpixels.box.height; i++)
        channel = subpixels.wrong[i] ? (enum channel)(i % CHANNEL_COUNT) : channel;
    subpixels_report(&subpixels, &pass->search->setup->geometry, bright ? "bright" : "dim",
                     state_pattern(state, channel), pass->findings);
    free(subpixels.wrong);
    return true;
}

/* False leaves the cluster to the search for mura. */
static bool explain(const struct pass *pass, const struct cluster *cluster, enum state state)
{
    if (state == STATE_WHITE)
        return (!cluster->soft || cluster->peak > MURA_CONTRAST) && explain_dark(pass, cluster);
    if (state != STATE_BLACK)
        return !cluster->soft && explain_in_state(pass, cluster, state);
    explain_bright(pass, cluster);
    return true;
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
    double sigma = state == STATE_WHITE ? plane_sigma(evidence)
                                        : fmax(maps[0].sigma, fmax(maps[1].sigma, maps[2].sigma));
    const struct thresholds *thresholds = pass->search->setup->thresholds;
    double least = fmax(NOISE_SIGMAS * sigma, state == STATE_WHITE   ? thresholds->tft_dark
                                              : state == STATE_BLACK ? thresholds->tft_bright
                                                                     : thresholds->tft_one_picture);
    if ((state == STATE_WHITE || state == STATE_BLACK) && least > NOISIEST_DARK)
        grading_not_done(grading, CHECK_SPOTS,
                         "the %s frame is too noisy to show the smallest spot that counts: lower "
                         "the camera's gain and lengthen the exposure",
                         state_pattern(state, CHANNEL_RED));
    if (state == STATE_WHITE) {
        /* At the worst, a spot lies on the corner of four pixels and a line between two. */
        double pitch_mm = pass->search->setup->geometry.dot_pitch_mm.x;
        grading->glass.texture = sigma;
        grading->glass.smallest_spot_mm =
            fmax(4 * pitch_mm * sqrt(least / M_PI), pass->search->setup->negligible_spot_mm / 3);
        grading->glass.smallest_line_mm =
            fmax(2 * pitch_mm * least, pass->search->setup->negligible_line_mm / 3);
    }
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
    for (size_t i = 0; i < pass.clusters.count; i++)
        if (i >= MOST_CLUSTERS || explain(&pass, &pass.clusters.items[i], state))
            take_pixels(&pass.clusters, &pass.clusters.items[i], search->taken);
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
