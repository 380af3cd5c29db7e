#include "limits/judge/defect_list.h"

#include <string.h>

#include "base/text/text.h"
#include "limits/judge/judge.h"

static bool read_kind(struct row row, enum finding_kind *kind, struct error *err)
{
    char name[64];
    TEXT_COPY(name, row_text(row, "kind"));
    for (char *gap; (gap = strpbrk(name, " _"));)
        *gap = '-';
    int index = text_index(name, finding_kind_names, FINDING_KIND_COUNT);
    if (index < 0)
        return row_error(row, err,
                         "kind is '%.40s'; it must be spot, display-spot, line, scratch, bubble, "
                         "mura, chip, or another that 'lcdqc judge --help' lists",
                         row_text(row, "kind"));
    *kind = (enum finding_kind)index;
    return true;
}

static bool read_size(struct row row, const char *column, double *mm, struct error *err)
{
    if (!row_number(row, column, mm, err))
        return false;
    if (isnan(*mm))
        *mm = 0;
    return *mm >= 0 || row_error(row, err, "%s is negative", column);
}

static bool read_defect(const struct module *module, struct row row, struct finding *finding,
                        struct error *err)
{
    if (!read_kind(row, &finding->kind, err) || !row_number(row, "x_mm", &finding->x_mm, err) ||
        !row_number(row, "y_mm", &finding->y_mm, err) ||
        !read_size(row, "length_mm", &finding->length_mm, err) ||
        !read_size(row, "width_mm", &finding->width_mm, err) ||
        !read_size(row, "depth_mm", &finding->depth_mm, err))
        return false;
    finding->by_operator = true;
    finding->placed = !isnan(finding->x_mm + finding->y_mm);
    TEXT_COPY(finding->item, row_text(row, "item"));
    TEXT_COPY(finding->detail, row_text(row, "note"));
    if (!finding->placed && judge_needs_size(module, finding->kind) && !finding_is_chip(finding))
        return row_error(row, err,
                         "x_mm and y_mm are needed, for the rules on density and spacing");
    if (!finding->placed)
        finding->x_mm = finding->y_mm = 0;
    struct error cause;
    return judge_can_judge(module, finding, &cause) || row_error(row, err, "%s", cause.message);
}

bool defect_list_read(const char *path, const char *encoding, const struct module *module,
                      struct findings *findings, struct error *err)
{
    static const char *const columns[] = {"kind", "x_mm", "y_mm", "length_mm", "width_mm", NULL};
    struct table *table = table_read(path, &(struct table_format){columns, encoding}, err);
    bool ok = table != NULL;
    if (ok && table_row_count(table) > DEFECT_LIST_MAX_ROWS)
        ok = row_error(table_row(table, DEFECT_LIST_MAX_ROWS), err,
                       "there are more defects than the limit of %d", DEFECT_LIST_MAX_ROWS);
    for (size_t i = 0; ok && i < table_row_count(table); i++)
        ok = read_defect(module, table_row(table, i), LIST_APPEND(findings), err);
    table_close(table);
    return ok;
}
