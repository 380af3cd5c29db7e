#include "station/vision/dots/dot_faults.h"

#include "base/text/text.h"

#define LEAST_LINE_DOTS 4
#define MAX_FINDINGS 40

enum extent {
    EXTENT_DOTS,
    EXTENT_ROW,
    EXTENT_COLUMN,
    EXTENT_CHARACTER,
    EXTENT_COUNT,
};

static const struct {
    enum plain shown_by;
    enum finding_kind kinds[EXTENT_COUNT];
} faults[] = {
    [DOT_MISSING] = {PLAIN_ON,
                     {FINDING_MISSING_DOT, FINDING_MISSING_ROW, FINDING_MISSING_COLUMN,
                      FINDING_MISSING_CHARACTER}},
    [DOT_STUCK] = {PLAIN_OFF,
                   {FINDING_STUCK_DOT, FINDING_STUCK_ROW, FINDING_STUCK_COLUMN,
                    FINDING_STUCK_CHARACTER}},
    [DOT_WEAK] = {PLAIN_ON,
                  {FINDING_WEAK_DOT, FINDING_WEAK_ROW, FINDING_WEAK_COLUMN,
                   FINDING_WEAK_CHARACTER}},
    [DOT_SHORTED] = {PLAIN_CHECKER,
                     {FINDING_SHORTED_DOTS, FINDING_SHORTED_ROWS, FINDING_SHORTED_COLUMNS,
                      FINDING_WRONG_PICTURE}},
};

struct merging {
    const struct panel *panel;
    const struct dots *dots;
    bool *reported;
};

/* How many of a box's dots are in this state and not yet reported; -1 if one is sound. */
static int explained(const struct merging *merging, struct box box, enum dot_state state)
{
    const struct panel *panel = merging->panel;
    if (box.left < 0 || box.top < 0 || box.left + box.width > panel->columns ||
        box.top + box.height > panel->rows)
        return -1;
    int count = 0;
    for (int y = box.top; y < box.top + box.height; y++) {
        for (int x = box.left; x < box.left + box.width; x++) {
            int dot = y * panel->columns + x;
            if (merging->dots->states[dot] == DOT_SOUND)
                return -1;
            count += merging->dots->states[dot] == state && !merging->reported[dot];
        }
    }
    return count;
}

/* Stretches a box by whole steps, rightward or downward, as far as that explains more dots. */
static struct box stretch(const struct merging *merging, struct box box, enum dot_state state,
                          int across, int down)
{
    struct box next = {box.left + (across ? box.width : 0), box.top + (down ? box.height : 0),
                       across ? across : box.width, down ? down : box.height};
    for (int count; (count = explained(merging, next, state)) >= 0;) {
        if (count)
            box = box_around(box, next);
        next.left += across;
        next.top += down;
    }
    return box;
}

static struct box largest_from(const struct merging *merging, struct box unit, enum dot_state state)
{
    struct box wide = stretch(merging, unit, state, unit.width, 0);
    struct box tall = stretch(merging, unit, state, 0, unit.height);
    /* Only a line as long as the first is part of the same fault. */
    wide = stretch(merging, wide, state, 0, unit.height);
    tall = stretch(merging, tall, state, unit.width, 0);
    return explained(merging, wide, state) >= explained(merging, tall, state) ? wide : tall;
}

static enum extent extent_of(struct box box)
{
    if (box.width > box.height)
        return box.width >= LEAST_LINE_DOTS ? EXTENT_ROW : EXTENT_DOTS;
    return box.height >= LEAST_LINE_DOTS ? EXTENT_COLUMN : EXTENT_DOTS;
}

static void append_span(struct finding *finding, const char *noun, int first, int count)
{
    if (count == 1)
        TEXT_APPEND(finding->detail, "%s %d", noun, first);
    else
        TEXT_APPEND(finding->detail, "%ss %d to %d", noun, first, first + count - 1);
}

static void describe(struct finding *finding, const struct geometry *layout, struct box box,
                     enum extent extent)
{
    if (extent == EXTENT_CHARACTER) {
        append_span(finding, "character", box.left / layout->cell_columns,
                    box.width / layout->cell_columns);
        append_span(finding, " of line", box.top / layout->cell_rows,
                    box.height / layout->cell_rows);
    } else if (box.width * box.height == 1) {
        TEXT_FORMAT(finding->detail, "dot %d,%d", box.left, box.top);
    } else if (extent == EXTENT_ROW) {
        append_span(finding, "dot row", box.top, box.height);
        append_span(finding, ", column", box.left, box.width);
    } else {
        append_span(finding, "dot column", box.left, box.width);
        append_span(finding, ", row", box.top, box.height);
    }
}

static void report(struct merging *merging, struct box box, enum dot_state state,
                   enum extent extent, struct findings *findings)
{
    struct finding *finding = findings_add(findings, faults[state].kinds[extent], "%s", "");
    describe(finding, &merging->panel->layout, box, extent);
    finding_cover_dots(finding, &merging->panel->layout, box, plain_names[faults[state].shown_by]);
    for (int y = box.top; y < box.top + box.height; y++) {
        for (int x = box.left; x < box.left + box.width; x++) {
            int dot = y * merging->panel->columns + x;
            merging->reported[dot] |= merging->dots->states[dot] == state;
        }
    }
}

static void report_characters(struct merging *merging, struct findings *findings)
{
    const struct geometry *layout = &merging->panel->layout;
    for (int y = 0; y < merging->panel->rows; y += layout->cell_rows) {
        for (int x = 0; x < merging->panel->columns; x += layout->cell_columns) {
            struct box cell = {x, y, layout->cell_columns, layout->cell_rows};
            for (enum dot_state state = DOT_MISSING; state <= DOT_SHORTED; state++)
                if (explained(merging, cell, state) > layout->cell_columns * layout->cell_rows / 2)
                    report(merging, largest_from(merging, cell, state), state, EXTENT_CHARACTER,
                           findings);
        }
    }
}

void dot_faults_report(const struct panel *panel, const struct dots *dots,
                       struct findings *findings)
{
    struct merging merging = {panel, dots, xcalloc(panel_dot_count(panel), sizeof(bool))};
    size_t most = findings->count + MAX_FINDINGS, unlisted = 0;
    report_characters(&merging, findings);
    for (int dot = 0; dot < (int)panel_dot_count(panel); dot++) {
        enum dot_state state = dots->states[dot];
        if (!dot_is_faulty(state) || merging.reported[dot])
            continue;
        if (findings->count >= most) {
            unlisted++;
            continue;
        }
        struct box box = {dot % panel->columns, dot / panel->columns, 1, 1};
        box = largest_from(&merging, box, state);
        report(&merging, box, state, extent_of(box), findings);
    }
    if (unlisted)
        findings_add(findings, FINDING_WRONG_PICTURE, "%zu more dots are faulty", unlisted);
    free(merging.reported);
}
