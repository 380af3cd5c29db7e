#include <string.h>

#include "base/text/text.h"
#include "reports/charts/plot.h"

#define MAX_BARS 14
#define ROW_HEIGHT 22
#define BAR_HEIGHT 12
#define LABEL_SHARE 0.48
#define FIGURES_WIDTH 128
#define INK_MINOR 0xe9a23bU

static size_t length_of(const struct pareto_bar *bar)
{
    return bar->major + bar->minor;
}

static int longest_first(const void *a, const void *b)
{
    const struct pareto_bar *first = a, *second = b;
    if (length_of(first) != length_of(second))
        return length_of(first) > length_of(second) ? -1 : 1;
    if (first->major != second->major)
        return first->major > second->major ? -1 : 1;
    return strverscmp(first->label, second->label);
}

static void draw_heads(const struct plot *plot)
{
    static const char *const heads[] = {"Major", "Minor", "Cumulative"};
    static const uint32_t inks[] = {INK_BAD, INK_WARN, INK_MUTED};
    static const double from_right[] = {82, 50, 0};
    for (size_t i = 0; i < COUNT_OF(heads); i++)
        drawing_text(plot->drawing, plot->drawing->width - CHART_PADDING - from_right[i],
                     CHART_TOP - 4, LABEL(inks[i], ANCHOR_END), "%s", heads[i]);
}

static void draw_bar(const struct plot *plot, const struct pareto_bar *bar, double top,
                     double cumulative_share)
{
    struct drawing *drawing = plot->drawing;
    double left = plot->x.from, right = drawing->width - CHART_PADDING, baseline = top + 13.5;
    double middle = axis_at(&plot->x, (double)bar->major);
    double end = axis_at(&plot->x, (double)length_of(bar));
    double bar_top = top + (ROW_HEIGHT - BAR_HEIGHT) / 2.0;
    struct lettering figure = {INK_TEXT, 7, .anchor = ANCHOR_END};
    drawing_line(drawing, CHART_PADDING, top, right, top, PEN(INK_RULE, 0.4));
    double room = left - 2 * CHART_PADDING;
    drawing_text(drawing, CHART_PADDING, *bar->detail ? baseline - 4 : baseline,
                 (struct lettering){INK_TEXT, 7, .max_width = room}, "%s", bar->label);
    drawing_text(drawing, CHART_PADDING, baseline + 4.5,
                 (struct lettering){INK_MUTED, 6, .max_width = room}, "%s", bar->detail);
    drawing_box(drawing, left, bar_top, middle - left, BAR_HEIGHT, INK_BAD, NO_PEN);
    drawing_box(drawing, middle, bar_top, end - middle, BAR_HEIGHT, INK_MINOR, NO_PEN);
    drawing_text(drawing, right - 82, baseline, figure, "%zu", bar->major);
    drawing_text(drawing, right - 50, baseline, figure, "%zu", bar->minor);
    drawing_text(drawing, right, baseline, figure, "%.0f %%", 100 * cumulative_share);
}

struct drawing *chart_pareto(const struct chart_frame *frame, struct pareto_bar *bars, size_t count)
{
    if (count)
        qsort(bars, count, sizeof *bars, longest_first);
    struct pareto_bar shown[MAX_BARS] = {0};
    size_t rows = count < MAX_BARS ? count : MAX_BARS, total = 0;
    for (size_t i = 0; i < count; i++) {
        struct pareto_bar *bar = &shown[i < rows ? i : rows - 1];
        total += length_of(&bars[i]);
        if (i < rows) {
            *bar = bars[i];
        } else {
            *bar = (struct pareto_bar){.major = bar->major + bars[i].major,
                                       .minor = bar->minor + bars[i].minor};
            TEXT_FORMAT(bar->label, "%zu others", i + 2 - rows);
        }
    }
    struct plot plot = {.drawing = plot_frame(frame, CHART_TOP + ROW_HEIGHT * (double)rows + 4)};
    double width = plot.drawing->width;
    plot.x = (struct axis){0, 1, .from = width * LABEL_SHARE, .to = width - FIGURES_WIDTH};
    for (size_t i = 0; i < rows; i++)
        axis_include(&plot.x, (double)length_of(&shown[i]));
    draw_heads(&plot);
    size_t so_far = 0;
    for (size_t i = 0; i < rows; i++) {
        so_far += length_of(&shown[i]);
        draw_bar(&plot, &shown[i], CHART_TOP + ROW_HEIGHT * (double)i,
                 total ? (double)so_far / (double)total : 0);
    }
    return plot.drawing;
}
