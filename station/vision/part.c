#include "station/vision/part.h"

#include "base/text.h"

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
