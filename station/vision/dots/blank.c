#include "station/vision/dots/blank.h"

#include <string.h>

#include "station/vision/view/numeric.h"

#define SHRINK 6          /* again, to about a dot a sample */
#define DARK_ON_JIG 0.03f /* where the usual exposure puts the lit glass above a half */
#define DARK_ANYWHERE 0.012f
#define CLIPPED_LIGHT 0.97f
#define LIT_SHARE 0.5f /* of the middle's light */
#define CHANGED_SHARE 0.06f
#define INSIDE_SHARE 0.8
#define WINDOW_STEP 0.3f

/* The middle of a plane, without this share of each side. */
static struct box middle_of(const struct plane *plane, double border_share)
{
    int left = (int)(plane->width * border_share), top = (int)(plane->height * border_share);
    return (struct box){left, top, plane->width - 2 * left, plane->height - 2 * top};
}

static struct plane *blocks_of(const struct plane *small, double border_share)
{
    struct plane *middle = plane_cropped(small, middle_of(small, border_share));
    struct plane *blocks = plane_shrunk(middle, SHRINK);
    plane_free(middle);
    return blocks;
}

static float middle_light(const struct plane *small, double share)
{
    return plane_box_quantile(small, middle_of(small, 0.3), share);
}

/* Whether more than a few of the lit blocks change, beyond what a drifting exposure would do. */
static bool differ(const struct plane *first, const struct plane *second, float lit)
{
    struct plane *a = blocks_of(first, 0.2), *b = blocks_of(second, 0.2);
    size_t count = 0;
    for (int i = 0; i < a->width * a->height; i++)
        if (fmaxf(a->values[i], b->values[i]) > lit)
            a->values[count++] = (a->values[i] - b->values[i]) / (a->values[i] + b->values[i]);
    float spread = quantile_of(a->values, count, 0.93) - quantile_of(a->values, count, 0.07);
    plane_free(b);
    plane_free(a);
    return spread > CHANGED_SHARE;
}

/* Whether the frame's top and bottom are unlike its middle, as a bezel is unlike lit glass. */
static bool shows_window(const struct plane *small)
{
    float middle = middle_light(small, 0.5);
    bool framed = true;
    for (int side = 0; side < 2; side++) {
        struct box row = {0, side * (small->height - 1), small->width, 1};
        framed &= fabsf(plane_box_quantile(small, row, 0.5) - middle) > WINDOW_STEP * middle;
    }
    return framed;
}

/* No two exposures are, for their noise. */
static bool identical(const struct image *a, const struct image *b)
{
    size_t size = (size_t)a->width * (size_t)a->height * (size_t)a->channels;
    return a->channels == b->channels && memcmp(a->pixels, b->pixels, size) == 0;
}

/* Why these frames cannot show that nothing is displayed; NULL if they do. */
static const char *doubt_about(const struct panel *panel)
{
    const struct panel_frame *off = &panel->frames[PLAIN_OFF];
    float light = middle_light(off->light, 0.5);
    for (enum plain plain = PLAIN_CHECKER; plain < PLAIN_COUNT; plain++) {
        const struct panel_frame *other = &panel->frames[plain];
        if (middle_light(other->light, 0.5) > CLIPPED_LIGHT)
            return "the frames are overexposed: shorten the exposure";
        if (identical(off->image, other->image))
            return "two of the frames are the same picture: take one of each pattern";
        if (differ(off->light, other->light, LIT_SHARE * light))
            return "no checkerboard can be made out: focus, keep the unit still and upright, and "
                   "bring the camera close enough for 0.03 mm a pixel";
    }
    if (!panel->setup->from_jig && !shows_window(off->light))
        return "no display can be found: centre the whole of it in the frames";
    return NULL;
}

bool blank_is_washed_out(const struct panel *panel)
{
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++)
        if (panel->frames[plain].image &&
            middle_light(panel->frames[plain].light, 0.5) <= CLIPPED_LIGHT)
            return false;
    return true;
}

bool blank_outside(const struct panel *panel, struct box box)
{
    const struct panel_frame *off = &panel->frames[PLAIN_OFF], *on = &panel->frames[PLAIN_ON];
    if (!off->image || !on->image)
        return false;
    struct plane *a = blocks_of(off->light, 0), *b = blocks_of(on->light, 0);
    size_t count = (size_t)a->width * (size_t)a->height;
    for (size_t i = 0; i < count; i++)
        a->values[i] = b->values[i] = fabsf(a->values[i] - b->values[i]);
    float changed = quantile_of(b->values, count, 0.99) / 2;
    double inside = 0, all = 0, step = SHRINK * off->shrink;
    for (int y = 0; y < a->height; y++) {
        for (int x = 0; x < a->width; x++) {
            double across = (x + 0.5) * step - box.left, down = (y + 0.5) * step - box.top;
            bool differs = plane_row(a, y)[x] > changed;
            all += differs;
            inside +=
                differs && across >= 0 && across <= box.width && down >= 0 && down <= box.height;
        }
    }
    plane_free(b);
    plane_free(a);
    return inside > INSIDE_SHARE * all;
}

void blank_explain(const struct panel *panel, struct grading *grading)
{
    float peak = 0;
    size_t count = 0;
    for (enum plain plain = PLAIN_OFF; plain < PLAIN_COUNT; plain++) {
        if (panel->frames[plain].image) {
            peak = fmaxf(peak, middle_light(panel->frames[plain].light, 0.9));
            count++;
        }
    }
    grading->dark = count && peak < (panel->setup->from_jig ? DARK_ON_JIG : DARK_ANYWHERE);
    const char *doubt = grading->dark         ? "the frames are dark: light the backlight, uncover "
                                                "the lens, or lengthen the exposure"
                        : count < PLAIN_COUNT ? "no checkerboard can be made out"
                                              : doubt_about(panel);
    if (!doubt) {
        findings_add(&grading->findings, FINDING_NO_DISPLAY,
                     "the glass is lit, but no dot changes");
        grading_measured(grading, CHECK_PICTURE);
    }
    panel_not_done(grading, "%s", doubt ? doubt : "the display shows nothing");
}
