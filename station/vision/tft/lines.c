#include "station/vision/tft/lines.h"

#include "base/text/text.h"
#include "station/vision/view/numeric.h"

#define SEGMENT_PIXELS 32
#define LEAST_RUN 4      /* segments; longer than any straight scratch keeps to one line */
#define LEAST_EDGE_RUN 2 /* for a break, which darkens a line from there to its end */
#define NOISE_SIGMAS 7
#define OUTERMOST_SLACK 0.33   /* an outermost line's light depends on the bezel and the view */
#define BEZEL_STRIPE_LOSS 0.72 /* and the very last stripe may be half hidden */
#define MISSING_BELOW (-0.6)
#define STUCK_ABOVE 0.5
#define MOST_FINDINGS 16 /* each way */

/* The panel's columns, or its rows. A track is one colour of one line: 3 * line + channel. */
struct direction {
    bool upright;
    int lines;
    int length;
    int segments;
    int line_step; /* in a map */
    int pixel_step;
};

struct track {
    bool faulty;
    int first; /* segments */
    int end;
    float departures[STATE_COUNT];
};

static int segment_start(const struct direction *direction, int segment)
{
    return segment * direction->length / direction->segments;
}

static float *pixel_at(const struct direction *direction, const struct map *map, int line, int at)
{
    return &map->departure->values[line * direction->line_step + at * direction->pixel_step];
}

static float segment_median(const struct direction *direction, const struct map *map, int line,
                            int segment)
{
    float values[2 * SEGMENT_PIXELS];
    int first = segment_start(direction, segment), end = segment_start(direction, segment + 1);
    for (int at = first; at < end; at++)
        values[at - first] = *pixel_at(direction, map, line, at);
    return median_of(values, (size_t)(end - first));
}

/* A row of the plane to each segment, and a column to each line. */
static struct plane *segment_means(const struct direction *direction, const struct map *map)
{
    struct plane *means = plane_new(direction->lines, direction->segments);
    for (int segment = 0; segment < direction->segments; segment++) {
        int first = segment_start(direction, segment), end = segment_start(direction, segment + 1);
        float *out = plane_row(means, segment), share = 1 / (float)(end - first);
        for (int at = first; at < end && direction->upright; at++) {
            const float *row = plane_row(map->departure, at);
            for (int line = 0; line < direction->lines; line++)
                out[line] += row[line] * share;
        }
        for (int line = 0; line < direction->lines && !direction->upright; line++) {
            const float *row = plane_row(map->departure, line);
            float sum = 0;
#pragma omp simd reduction(+ : sum)
            for (int at = first; at < end; at++)
                sum += row[at];
            out[line] = sum * share;
        }
    }
    return means;
}

static bool is_outermost(const struct direction *direction, int line)
{
    return line == 0 || line == direction->lines - 1;
}

static void note_run(const struct direction *direction, struct track *track, enum state state,
                     int first, int end, float sum)
{
    int length = end - first;
    bool at_edge = first == 0 || end == direction->segments;
    if (length < (at_edge ? LEAST_EDGE_RUN : LEAST_RUN) && length < direction->segments)
        return;
    track->first = track->faulty && track->first < first ? track->first : first;
    track->end = track->end > end ? track->end : end;
    track->faulty = true;
    track->departures[state] = sum / (float)length;
}

/* Means are quick to get; the median then tells a faulty line from one that a spot lies on. */
static void judge_map(const struct direction *direction, const struct map *map, enum state state,
                      enum channel channel, double least_departure, struct track *tracks)
{
    struct plane *means = segment_means(direction, map);
    double least = fmax(least_departure, NOISE_SIGMAS * plane_sigma(means));
    for (int line = 0; line < direction->lines; line++) {
        bool outermost = is_outermost(direction, line) && state != STATE_BLACK;
        float lack =
            outermost ? (float)(direction->upright ? map->edge_lack.x : map->edge_lack.y) : 0;
        bool by_bezel =
            outermost && direction->upright && channel == (line ? CHANNEL_BLUE : CHANNEL_RED);
        double limit = fmax(least, by_bezel    ? BEZEL_STRIPE_LOSS - lack
                                   : outermost ? OUTERMOST_SLACK
                                               : 0);
        float sum = 0;
        for (int segment = 0, first = 0; segment <= direction->segments; segment++) {
            float departure = 0;
            if (segment < direction->segments &&
                fabsf(plane_row(means, segment)[line] + lack) > limit)
                departure = segment_median(direction, map, line, segment) + lack;
            if (fabsf(departure) > limit) {
                sum += departure;
                continue;
            }
            note_run(direction, &tracks[CHANNEL_COUNT * line + (int)channel], state, first, segment,
                     sum);
            first = segment + 1;
            sum = 0;
        }
    }
    plane_free(means);
}

static void level_outermost(const struct direction *direction, const struct map *map)
{
    for (int side = 0; side < 2; side++) {
        int line = side * (direction->lines - 1);
        for (int segment = 0; segment < direction->segments; segment++) {
            float level = (float)clamp(segment_median(direction, map, line, segment),
                                       -2 * OUTERMOST_SLACK, OUTERMOST_SLACK);
            for (int at = segment_start(direction, segment);
                 at < segment_start(direction, segment + 1); at++) {
                float *departure = pixel_at(direction, map, line, at);
                *departure = (1 + *departure) / (1 + level) - 1;
            }
        }
    }
}

/* How wrong a track is, as a share of full light, and the state that shows it. */
static double track_error(const struct track *track, enum state *state)
{
    static const double gray_share = 0.216; /* code 128 */
    double worst = 0;
    for (enum state s = 0; s < STATE_COUNT; s++) {
        double error = fabsf(track->departures[s]) * (s == STATE_GRAY ? gray_share : 1);
        if (error > worst) {
            worst = error;
            *state = s;
        }
    }
    return worst;
}

/* The tracks that are at fault in a run, without those that only blur spills onto. */
struct fault {
    int worst;
    enum state state;
    int first_line;
    int last_line;
    unsigned channels;
};

static struct fault fault_among(const struct track *tracks, int first, int end)
{
    struct fault fault = {.worst = first, .first_line = end};
    enum state state = STATE_WHITE;
    double worst = 0;
    for (int i = first; i < end; i++) {
        double error = track_error(&tracks[i], &state);
        if (error > worst) {
            worst = error;
            fault.worst = i;
            fault.state = state;
        }
    }
    for (int i = end - 1; i >= first; i--) {
        if (track_error(&tracks[i], &state) < 0.6 * worst)
            continue;
        fault.first_line = i / CHANNEL_COUNT;
        fault.last_line = fault.channels ? fault.last_line : fault.first_line;
        fault.channels |= 1u << i % CHANNEL_COUNT;
    }
    return fault;
}

static enum finding_kind kind_of(const struct track *track, bool upright)
{
    if (track->departures[STATE_BLACK] > STUCK_ABOVE &&
        track->departures[STATE_WHITE] > MISSING_BELOW / 2)
        return upright ? FINDING_STUCK_COLUMN : FINDING_STUCK_ROW;
    if (fminf(track->departures[STATE_PURE], track->departures[STATE_WHITE]) < MISSING_BELOW)
        return upright ? FINDING_MISSING_COLUMN : FINDING_MISSING_ROW;
    return upright ? FINDING_WEAK_COLUMN : FINDING_WEAK_ROW;
}

static void report_fault(const struct direction *direction, const struct geometry *geometry,
                         const struct track *tracks, struct fault fault, struct findings *findings)
{
    const struct track *worst = &tracks[fault.worst];
    enum channel channel = (enum channel)(fault.worst % CHANNEL_COUNT);
    bool upright = direction->upright, one = fault.first_line == fault.last_line;
    struct finding *finding =
        findings_add(findings, kind_of(worst, upright), "%s%s %d", upright ? "column" : "row",
                     one ? "" : "s", fault.first_line);
    if (!one)
        TEXT_APPEND(finding->detail, " to %d", fault.last_line);
    bool one_color = fault.channels == 1u << channel, stripe = upright && one && one_color;
    if (one_color)
        TEXT_APPEND(finding->detail, ", %s", channel_names[channel]);
    int from = segment_start(direction, worst->first), to = segment_start(direction, worst->end);
    if (to - from < direction->length)
        TEXT_APPEND(finding->detail, ", in part");
    struct xy pitch = geometry->dot_pitch_mm;
    double across = (fault.first_line + fault.last_line + 1) / 2.0, along = (from + to) / 2.0;
    double width = stripe ? 1.0 / CHANNEL_COUNT : fault.last_line - fault.first_line + 1;
    finding->placed = true;
    finding->x_mm = (upright ? across + stripe * stripe_offset(channel) : along) * pitch.x;
    finding->y_mm = (upright ? along : across) * pitch.y;
    finding->length_mm = (to - from) * (upright ? pitch.y : pitch.x);
    finding->width_mm = width * (upright ? pitch.x : pitch.y);
    finding->angle_deg = upright ? 90 : 0;
    TEXT_COPY(finding->pattern, state_pattern(fault.state, channel));
}

static void report_tracks(const struct direction *direction, const struct geometry *geometry,
                          const struct track *tracks, uint8_t *faulty, struct findings *findings)
{
    int count = CHANNEL_COUNT * direction->lines, reported = 0;
    for (int first = 0; first < count; first++) {
        if (!tracks[first].faulty)
            continue;
        int last = first;
        for (int i = first; i < count && i <= last + CHANNEL_COUNT; i++)
            last = tracks[i].faulty ? i : last;
        if (reported++ < MOST_FINDINGS)
            report_fault(direction, geometry, tracks, fault_among(tracks, first, last + 1),
                         findings);
        for (int line = clamp_int(first / CHANNEL_COUNT - 1, 0, count);
             line <= last / CHANNEL_COUNT + 1 && line < direction->lines; line++)
            for (int at = 0; at < direction->length; at++)
                faulty[line * direction->line_step + at * direction->pixel_step] = 1;
        first = last;
    }
}

void lines_find(struct maps *maps, const struct geometry *geometry,
                const struct thresholds *thresholds, uint8_t *faulty, struct findings *findings)
{
    const double least[STATE_COUNT] = {[STATE_WHITE] = thresholds->tft_line,
                                       [STATE_PURE] = thresholds->tft_line,
                                       [STATE_GRAY] = thresholds->tft_gray_line,
                                       [STATE_BLACK] = thresholds->tft_black_line};
    int columns = geometry->columns, rows = geometry->rows;
    const struct direction directions[] = {
        {true, columns, rows, clamp_int(rows / SEGMENT_PIXELS, 1, rows), 1, columns},
        {false, rows, columns, clamp_int(columns / SEGMENT_PIXELS, 1, columns), columns, 1},
    };
    for (size_t d = 0; d < COUNT_OF(directions); d++) {
        const struct direction *direction = &directions[d];
        struct track *tracks = xcalloc(CHANNEL_COUNT * (size_t)direction->lines, sizeof *tracks);
        for (enum state state = 0; state < STATE_COUNT; state++) {
            for (enum channel c = 0; c < CHANNEL_COUNT && maps->of[state][c].departure; c++) {
                judge_map(direction, &maps->of[state][c], state, c, least[state], tracks);
                if (state != STATE_BLACK)
                    level_outermost(direction, &maps->of[state][c]);
            }
        }
        report_tracks(direction, geometry, tracks, faulty, findings);
        free(tracks);
    }
}
