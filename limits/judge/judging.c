#include "limits/judge/judging.h"

#include <math.h>
#include <string.h>

#include "base/text/text.h"

/* To the micrometre, with at least two places as the tables have. */
static int places(double mm)
{
    return fabs(remainder(mm * 100, 1)) < 0.05 ? 2 : 3;
}

static void describe(struct finding *f)
{
    TEXT_COPY(f->reason, finding_kind_names[f->kind]);
    for (char *dash; (dash = strchr(f->reason, '-'));)
        *dash = ' ';
    if (f->kind == FINDING_VISUAL)
        TEXT_COPY(f->reason, "seen by the operator");
    if (finding_is_chip(f))
        TEXT_APPEND(f->reason, " x %g, y %g, z %g mm", f->length_mm, f->width_mm, f->depth_mm);
    else if (finding_is_round(f))
        TEXT_APPEND(f->reason, " %.*f mm", places(finding_size_mm(f)), finding_size_mm(f));
    else if (finding_is_line(f))
        TEXT_APPEND(f->reason, " %.2f x %.*f mm", f->length_mm, places(f->width_mm), f->width_mm);
    else if (*f->detail)
        TEXT_APPEND(f->reason, ": %s", f->detail);
}

void judging_file(struct finding *finding, const struct inspection_line *line, const char *source)
{
    TEXT_COPY(finding->item, line ? line->item : "");
    TEXT_COPY(finding->source, source);
    describe(finding);
}

void judging_reject(struct finding *finding, const struct inspection_line *line, const char *source,
                    const char *format, ...)
{
    bool firmer = line->class >= finding->class && basis_of(source) > basis_of(finding->source);
    if (finding->class != CLASS_NONE && !firmer)
        return;
    judging_file(finding, line, source);
    finding->class = line->class;
    size_t used = strlen(finding->reason);
    va_list args;
    va_start(args, format);
    text_vformat(finding->reason + used, sizeof finding->reason - used, format, args);
    va_end(args);
}
