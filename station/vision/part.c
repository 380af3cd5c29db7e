#include "station/vision/part.h"

#include <string.h>

#include "base/text/text.h"

struct pattern *patterns_add(struct patterns *patterns, const char *name)
{
    struct pattern *pattern = LIST_APPEND(patterns);
    TEXT_COPY(pattern->name, name);
    pattern->exposure = 1;
    pattern->shrink = 1;
    return pattern;
}

void grading_add_figure(struct grading *grading, const char *name, double value, double error)
{
    struct figure *figure = LIST_APPEND(&grading->figures);
    TEXT_COPY(figure->name, name);
    figure->value = value;
    figure->error = error;
}

void grading_measured(struct grading *grading, enum check check)
{
    if (grading->checks[check].status != CHECK_NOT_DONE)
        grading->checks[check] = (struct check_result){.status = CHECK_MEASURED};
}

void grading_not_done(struct grading *grading, enum check check, const char *format, ...)
{
    struct check_result *result = &grading->checks[check];
    if (result->status == CHECK_NOT_DONE)
        return;
    result->status = CHECK_NOT_DONE;
    va_list args;
    va_start(args, format);
    text_vformat(result->reason, sizeof result->reason, format, args);
    va_end(args);
}

void grading_not_applicable(struct grading *grading, enum check check, const char *needs)
{
    grading->checks[check].status = CHECK_NOT_APPLICABLE;
    TEXT_COPY(grading->checks[check].reason, needs);
}

void finding_cover_dots(struct finding *finding, const struct geometry *layout, struct box dots,
                        const char *pattern)
{
    struct xy first = geometry_dot_centre(layout, dots.left, dots.top);
    struct xy last =
        geometry_dot_centre(layout, dots.left + dots.width - 1, dots.top + dots.height - 1);
    struct xy size = {last.x - first.x + layout->dot_mm.x, last.y - first.y + layout->dot_mm.y};
    bool upright = size.y > size.x;
    finding->placed = true;
    finding->x_mm = (first.x + last.x) / 2;
    finding->y_mm = (first.y + last.y) / 2;
    finding->length_mm = upright ? size.y : size.x;
    finding->width_mm = upright ? size.x : size.y;
    finding->angle_deg = upright ? 90 : 0;
    TEXT_COPY(finding->pattern, pattern);
}

bool finding_could_be_dust(const struct finding *finding)
{
    enum finding_kind kind = finding->kind;
    return (kind == FINDING_SPOT || kind == FINDING_LINE || kind == FINDING_MURA ||
            kind == FINDING_DISPLAY_SPOT || kind == FINDING_DEFORMED_DOT) &&
           !strstr(finding->detail, "bright");
}
