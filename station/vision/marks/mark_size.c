/*
 * Sizes a mark. Blur spreads the light that a mark takes, but keeps its sum, which is area times
 * contrast. The depth at the centre then tells a small, deep mark from a large, faint one, as far
 * as the blur allows; where it cannot, the mark is taken to be of full contrast.
 */
#include <string.h>

#include "station/vision/marks/mark_region.h"
#include "station/vision/part.h"
#include "station/vision/view/numeric.h"

#define BAR_SHARE 0.866 /* of an ellipse's length: that of the bar with the same spread */
#define LINE_LEAST_BLURS 7.0
#define COMPOUND_SHARE 1.15 /* of the mass that a line of its usual section would have */
#define GATHERED_SHARE 0.6
#define SECOND_LINE_SHARE 0.4 /* of the first's length: less is only the first's unevenness */
#define RESOLVED_BLURS 5.0
#define OUTLINE_RAMP 0.3 /* of the depth: a soft threshold, for an outline finer than a pixel */
#define OUTSIDE_BLURS                                                                              \
    2.0 /* these two fit the share of a blurred disc that lies outside, to 2 %                     \
         */
#define OUTSIDE_POWER 4.0
#define PLATEAU_BLURS2 60.0 /* a core of this many blurs squared has a flat bottom */
#define SOFT_SHARE 0.45     /* of the steepest slope that the blur allows */
#define ONE_PIXEL_SHARE 0.6
#define SLOPE_SIGMAS 2.5 /* that noise adds to the steepest slope of a large mark */
#define PIXEL_VARIANCE (1 / 12.0)
#define PLAIN_ELONGATION 2.0
#define ELONGATION_SIGMAS 5.0
#define LEAST_MASS_SIGMAS 3.0

#define LEAST_CONTRAST 0.03
#define MOST_DARK_CONTRAST 1.3 /* stray light is only estimated, and so is full contrast */
#define MOST_BRIGHT_CONTRAST 4.0
#define CONTRAST_STEP 1.01
#define CONTRAST_SPREAD 0.25 /* of the logarithm about full contrast, with heavy tails */
#define BLUR_DOUBT 1.2
#define MASS_SIGMAS 1.5  /* more than 1, since compression makes neighbours' noise alike */
#define DEPTH_DOUBT 0.06 /* no lens blurs exactly as a bell does */
#define PLAUSIBLE_COST 2.0
#define LEAST_ERROR_PX 0.2
#define LEAST_ERROR_SHARE 0.02

/* What the pixels say, in pixels and in shares of full contrast. */
struct evidence {
    double mass;
    double mass_error;
    struct xy centre;
    double long_variance; /* with the blur taken out */
    struct xy outline;    /* its length and width; 0 where it is not known */
    double angle;
    double elongation; /* of the smoothed core: the ratio of its variances */
    double depth;
    double depth_error;
    double blur; /* of the smoothed map */
    double doubtful_blur;
    double steepest;
    struct xy ends[2];
    struct xy middle;
    double line_length; /* 0 for a spot */
};

struct moments {
    double sum;
    struct xy centre;
    double long_variance;
    double short_variance;
    double angle;
};

static double inside_share(const struct mark_pixel *pixel, double depth)
{
    return clamp(0.5 + (pixel->smooth / depth - 0.5) / OUTLINE_RAMP, 0, 1);
}

enum mark_part {
    PART_WHOLE,  /* as it was seen */
    PART_CORE,   /* smoothed, and above its rim, which is less noisy */
    PART_INSIDE, /* its outline at half of `depth` */
};

static struct moments moments_of(const struct mark_region *region, enum mark_part part,
                                 double depth)
{
    double sum = 0, x = 0, y = 0, xx = 0, yy = 0, xy = 0;
    const struct mark_pixel *seed = region->items;
    for (size_t i = 0; i < (part == PART_WHOLE ? region->count : region->core_count); i++) {
        const struct mark_pixel *pixel = &region->items[i];
        double u = pixel->x - seed->x, v = pixel->y - seed->y;
        double weight = part == PART_WHOLE  ? pixel->raw
                        : part == PART_CORE ? pixel->smooth - region->rim
                                            : inside_share(pixel, depth);
        sum += weight;
        x += weight * u;
        y += weight * v;
        xx += weight * u * u;
        yy += weight * v * v;
        xy += weight * u * v;
    }
    x /= sum;
    y /= sum;
    xx = xx / sum - x * x;
    yy = yy / sum - y * y;
    xy = xy / sum - x * y;
    double mean = (xx + yy) / 2, half_difference = hypot((xx - yy) / 2, xy);
    return (struct moments){sum,
                            {seed->x + x, seed->y + y},
                            mean + half_difference,
                            mean - half_difference,
                            atan2(2 * xy, xx - yy) / 2};
}

static void weigh(const struct mark_search *search, const struct mark_region *region, double full,
                  struct evidence *seen)
{
    struct moments whole = moments_of(region, PART_WHOLE, 0),
                   core = moments_of(region, PART_CORE, 0);
    double pixel_noise = region->noise * 2 * sqrt(M_PI) * region->smoothing_px;
    seen->mass = whole.sum / full;
    seen->mass_error = pixel_noise * sqrt((double)region->count) / full;
    seen->long_variance = fmax(whole.long_variance - search->blur_px * search->blur_px, 0);
    seen->centre = seen->middle = seen->ends[0] = seen->ends[1] = core.centre;
    seen->angle = core.angle;
    double ratio = (core.long_variance + PIXEL_VARIANCE) / (core.short_variance + PIXEL_VARIANCE);
    /* Noise can only make a round mark seem long, so what it might have added is taken off. */
    double doubt = ELONGATION_SIGMAS * region->noise / region->items[0].smooth;
    seen->elongation = exp(sqrt(fmax(log(ratio) * log(ratio) - doubt * doubt, 0)));
}

/* The ellipse with the spread of what lies deeper than half, which the blur draws in a little. */
static struct xy outline_of(const struct mark_region *region, double depth, double blur)
{
    struct moments inside = moments_of(region, PART_INSIDE, depth);
    return (struct xy){2 * sqrt(4 * inside.long_variance + blur * blur),
                       2 * sqrt(4 * inside.short_variance + blur * blur)};
}

/*
 * A round spot's mass, from the part within its outline. The rest is spread thinly over the grain
 * around it, and is better worked out than added up: it is half of a point's, and less of a disc's.
 */
static double round_mass(const struct mark_region *region, double full, const struct evidence *seen)
{
    double inside = 0;
    for (size_t i = 0; i < region->core_count; i++)
        inside +=
            inside_share(&region->items[i], seen->depth * full) * region->items[i].smooth / full;

    double blurs = sqrt(seen->mass / M_PI) / seen->blur;
    return inside /
           (1 - 0.5 / pow(1 + pow(blurs / OUTSIDE_BLURS, OUTSIDE_POWER), 1 / OUTSIDE_POWER));
}

static double steepest_slope(const struct mark_region *region)
{
    double steepest2 = 0;
    for (size_t i = 0; i < region->count; i++) {
        int x = region->items[i].x, y = region->items[i].y;
        const struct plane *map = region->smooth;
        double across = plane_sample(map, x + 1, y) - plane_sample(map, x - 1, y);
        double down = plane_sample(map, x, y + 1) - plane_sample(map, x, y - 1);
        steepest2 = fmax(steepest2, across * across + down * down);
    }
    return sqrt(steepest2) / 2 - SLOPE_SIGMAS * region->noise / (M_SQRT2 * region->smoothing_px);
}

static double spot_depth(const struct mark_region *region, double blur)
{
    if ((double)region->core_count < PLATEAU_BLURS2 * blur * blur)
        return region->items[0].smooth;
    float *depths = xcalloc(region->core_count, sizeof *depths);
    for (size_t i = 0; i < region->core_count; i++)
        depths[i] = region->items[i].smooth;
    double depth = quantile_of(depths, region->core_count, 0.85);
    free(depths);
    return depth;
}

/* Length and width in pixels, if the mark has this contrast. */
static struct xy size_at(const struct evidence *seen, double contrast)
{
    double area = seen->mass / contrast;
    if (seen->line_length > 0)
        return (struct xy){seen->line_length, area / seen->line_length};
    double product = 4 * area / M_PI, ratio = seen->elongation;
    double length = fmax(4 * sqrt(seen->long_variance), sqrt(product));
    if (ratio > PLAIN_ELONGATION && length > LINE_LEAST_BLURS * seen->blur)
        return (struct xy){length, product / length};
    /* The ellipse of that area which the blur would give the elongation seen. */
    double half = 8 * (ratio - 1) * seen->blur * seen->blur;
    double width = sqrt(product * product / (sqrt(half * half + ratio * product * product) + half));
    return (struct xy){product / width, width};
}

/* The share of its contrast that the mark's centre keeps under a blur. */
static double depth_share(const struct evidence *seen, struct xy size, double blur)
{
    double reach = 2 * M_SQRT2 * blur;
    if (seen->line_length > 0)
        return erf(size.x / reach) * erf(size.y / reach);
    return sqrt(expm1(-size.x * size.x / (reach * reach)) *
                expm1(-size.y * size.y / (reach * reach)));
}

static double contrast_cost(const struct evidence *seen, double contrast)
{
    struct xy size = size_at(seen, contrast);
    double share = depth_share(seen, size, seen->blur);
    double misfit = log(seen->depth / (contrast * share));
    double blur_doubt = log(share / depth_share(seen, size, seen->doubtful_blur));
    /* The mass's error tells only where the depth still follows from it. */
    double noise = hypot(seen->depth_error / seen->depth,
                         (1 - share) * MASS_SIGMAS * seen->mass_error / seen->mass);
    double unusual = log(contrast) / CONTRAST_SPREAD;
    return misfit * misfit / (blur_doubt * blur_doubt + noise * noise + DEPTH_DOUBT * DEPTH_DOUBT) +
           2 * log1p(unusual * unusual);
}

/* The likeliest contrast, and the plausible one that is farthest from it. */
static double choose_contrast(const struct evidence *seen, double most, double *other)
{
    int count = (int)(log(most / LEAST_CONTRAST) / log(CONTRAST_STEP)), best = 0;
    double *costs = xcalloc((size_t)count, sizeof *costs);
    for (int i = 0; i < count; i++) {
        costs[i] = contrast_cost(seen, most * pow(CONTRAST_STEP, -i));
        best = costs[i] < costs[best] ? i : best;
    }
    int low = best, high = best;
    while (low > 0 && costs[low - 1] < costs[best] + PLAUSIBLE_COST)
        low--;
    while (high + 1 < count && costs[high + 1] < costs[best] + PLAUSIBLE_COST)
        high++;
    free(costs);
    *other = most * pow(CONTRAST_STEP, -(high - best > best - low ? high : low));
    return most * pow(CONTRAST_STEP, -best);
}

/* Makes the evidence that of a line, if it is one. Gives the mass that the line leaves over. */
static double try_as_line(const struct mark_region *region, double full, struct evidence *seen)
{
    struct mark_spine spine = mark_trace(region);
    if (spine.length_px <= 0 || spine.depth <= 0) {
        spine = (struct mark_spine){.length_px = sqrt(12 * seen->long_variance),
                                    .depth = seen->depth * full,
                                    .middle_px = seen->centre};
        for (int i = 0; i < 2; i++)
            spine.ends_px[i] =
                (struct xy){seen->centre.x + (i - 0.5) * spine.length_px * cos(seen->angle),
                            seen->centre.y + (i - 0.5) * spine.length_px * sin(seen->angle)};
    }
    double depth = spine.depth / full, length = spine.length_px, own = seen->mass;
    if (length < LINE_LEAST_BLURS * seen->blur)
        return 0;
    if (spine.loops && spine.section > 0)
        length = fmax(length, seen->mass * full / spine.section);
    if (spine.section > 0 && seen->mass > COMPOUND_SHARE * length * spine.section / full)
        own = length * spine.section / full;
    double apparent = own / depth / length, blur_width2 = 2 * M_PI * seen->blur * seen->blur;
    double width =
        fmax(sqrt(fmax(apparent * apparent - blur_width2, 0)), fmin(own / length, apparent));
    if (length < LINE_ASPECT * width)
        return 0;
    double left_over = seen->mass - own;
    seen->mass = own;
    seen->line_length = length;
    seen->depth = depth;
    seen->middle = spine.middle_px;
    memcpy(seen->ends, spine.ends_px, sizeof seen->ends);
    return left_over;
}

/* What lies on a line: a spot if its mass is gathered at the deepest place, else more line. */
static struct evidence rest_of(const struct mark_region *region, double full,
                               const struct evidence *line, double mass)
{
    const struct mark_pixel *deepest = region->items;
    double radius = sqrt(mass / M_PI), reach = radius + 2 * line->blur, near = 0;
    for (size_t i = 0; i < region->count; i++)
        if (hypot(region->items[i].x - deepest->x, region->items[i].y - deepest->y) <= reach)
            near += region->items[i].raw / full;
    double section = line->mass / line->line_length;
    struct evidence rest = *line;
    rest.mass = mass;
    rest.line_length = mass / section;
    rest.centre = rest.middle = rest.ends[0] = rest.ends[1] = (struct xy){deepest->x, deepest->y};
    if (near - 2 * reach * section > GATHERED_SHARE * mass) {
        rest.mass += 2 * radius * section;
        rest.line_length = rest.long_variance = 0;
        rest.outline = (struct xy){0, 0};
        rest.elongation = 1;
        rest.depth = deepest->smooth / full;
    }
    return rest;
}

static bool is_one_pixel(const struct mark_region *region, double sum)
{
    for (size_t i = 0; i < region->core_count; i++)
        if (region->items[i].raw > ONE_PIXEL_SHARE * sum)
            return true;
    return false;
}

static struct xy on_glass(const struct mark_search *search, struct xy px)
{
    return view_to_mm(search->view, (struct xy){px.x + search->left, px.y + search->top});
}

static void set_size(const struct evidence *seen, double other_contrast, double mm_per_px,
                     struct mark *mark)
{
    struct xy size = size_at(seen, mark->contrast), other = size_at(seen, other_contrast);
    double noise_share = 2 * seen->mass_error / seen->mass;
    struct xy error = {
        fmax(seen->blur, 1),
        hypot(other.y - size.y, size.y * (noise_share + 2 * LEAST_ERROR_SHARE)),
    };
    if (!mark->line) {
        double across = (size.x + size.y) / 2;
        error.x = error.y = hypot((other.x + other.y) / 2 - across,
                                  across * (noise_share / 2 + LEAST_ERROR_SHARE) + LEAST_ERROR_PX);
        /* A spot much wider than the blur has an outline, which needs no guess at its contrast. */
        if (fmin(size.y, seen->outline.y) > RESOLVED_BLURS * seen->blur)
            size = seen->outline;
    }
    mark->length_mm = size.x * mm_per_px;
    mark->width_mm = size.y * mm_per_px;
    mark->length_error_mm = error.x * mm_per_px;
    mark->width_error_mm = error.y * mm_per_px;
}

static struct mark mark_of(const struct mark_search *search, const struct mark_region *region,
                           const struct evidence *seen)
{
    struct mark mark = {
        .line = seen->line_length > 0,
        .bright = region->bright,
        .soft = (double)region->core_count > PLATEAU_BLURS2 * seen->blur * seen->blur &&
                seen->steepest < SOFT_SHARE * seen->depth / (sqrt(2 * M_PI) * seen->blur),
        .centre_mm = on_glass(search, seen->centre),
        .middle_mm = on_glass(search, seen->middle),
        .ends_mm = {on_glass(search, seen->ends[0]), on_glass(search, seen->ends[1])},
    };
    struct xy ahead = on_glass(
        search, (struct xy){seen->centre.x + cos(seen->angle), seen->centre.y + sin(seen->angle)});
    double angle = atan2(ahead.y - mark.centre_mm.y, ahead.x - mark.centre_mm.x), other;
    mark.angle_deg = remainder(angle * 180 / M_PI, 180);
    mark.contrast =
        choose_contrast(seen, region->bright ? MOST_BRIGHT_CONTRAST : MOST_DARK_CONTRAST, &other);
    double mm_per_px = view_mm_per_px(search->view, mark.centre_mm);
    set_size(seen, other, mm_per_px, &mark);
    /* A hair that is too short to trace is a line all the same. */
    if (!mark.line && mark.length_mm >= LINE_ASPECT * mark.width_mm) {
        mark.line = true;
        mark.width_mm *= M_PI / 4 / BAR_SHARE;
        mark.length_mm *= BAR_SHARE;
        mark.width_error_mm = mark.width_mm * mark.length_error_mm / mark.length_mm;
    }
    return mark;
}

size_t mark_measure(const struct mark_search *search, const struct mark_region *region,
                    struct mark marks[MARKS_A_REGION])
{
    double full = region->bright ? search->full_bright : search->full_dark;
    struct evidence seen = {
        .blur = hypot(search->blur_px, region->smoothing_px),
        .doubtful_blur = hypot(BLUR_DOUBT * search->blur_px, region->smoothing_px),
        .depth_error = region->noise / full,
    };
    weigh(search, region, full, &seen);
    if (seen.mass <= LEAST_MASS_SIGMAS * seen.mass_error || is_one_pixel(region, seen.mass * full))
        return 0;
    seen.depth = spot_depth(region, seen.blur) / full;
    seen.outline = outline_of(region, seen.depth * full, seen.blur);
    seen.steepest = steepest_slope(region) / full;
    double left_over = try_as_line(region, full, &seen);
    if (seen.line_length == 0 && seen.elongation < PLAIN_ELONGATION)
        seen.mass = round_mass(region, full, &seen);
    marks[0] = mark_of(search, region, &seen);
    if (left_over <= 0)
        return 1;
    struct evidence rest = rest_of(region, full, &seen, left_over);
    if (rest.line_length > 0 && rest.line_length < SECOND_LINE_SHARE * seen.line_length)
        return 1;
    marks[1] = mark_of(search, region, &rest);
    return 2;
}
