/* inspection.csv */
#include <string.h>

#include "base/text/text.h"
#include "limits/tables/load.h"

/* A spreadsheet takes an item for a number: it writes 1.5 as 1,5, and 12.10 as 12.1. */
static void mend_item(const struct module *module, char item[ITEM_SIZE])
{
    for (char *comma; (comma = strchr(item, ','));)
        *comma = '.';
    size_t length = strlen(item);
    if (!module->lines.count || length < 3 || !text_equal(item + length - 2, ".1"))
        return;
    const char *before = module->lines.items[module->lines.count - 1].item;
    if (strncmp(before, item, length - 1) == 0 && text_equal(before + length - 1, "9"))
        text_append(item, ITEM_SIZE, "0");
}

static bool any(const bool *flags, size_t count)
{
    return memchr(flags, true, count) != NULL;
}

static bool check_line(const struct module *module, const struct inspection_line *line,
                       struct row row, struct error *err)
{
    if (!*line->item || strlen(row_text(row, "item")) >= ITEM_SIZE)
        return row_error(row, err, "item must have 1 to %d characters", ITEM_SIZE - 1);
    if (module_line(module, line->item))
        return row_error(row, err, "item %s is given twice", line->item);
    if (line->checker == CHECKER_NONE && (!*line->note || any(line->checks, CHECK_COUNT)))
        return row_error(row, err, "a line that nobody checks has no checks, and says why in note");
    if (line->checker != CHECKER_NONE && !any(line->checks, CHECK_COUNT))
        return row_error(row, err, "checks is empty, so nothing would account for this line");
    if (line->checker == CHECKER_OPERATOR && !line->checks[CHECK_VISUAL])
        return row_error(row, err, "the operator's lines need the check 'visual'");
    for (size_t i = 0; i < module->lines.count; i++)
        for (enum finding_kind kind = 0; kind < FINDING_KIND_COUNT; kind++)
            if (line->kinds[kind] && module->lines.items[i].kinds[kind])
                return row_error(row, err, "the kind %s already belongs to item %s",
                                 finding_kind_names[kind], module->lines.items[i].item);
    return true;
}

static bool read_line(struct module *module, struct row row, struct error *err)
{
    struct inspection_line line = {0};
    TEXT_COPY(line.item, row_text(row, "item"));
    mend_item(module, line.item);
    TEXT_COPY(line.title, row_text(row, "title"));
    TEXT_COPY(line.criterion, row_text(row, "criterion"));
    TEXT_COPY(line.note, row_text(row, "note"));
    int checker;
    if (!load_class(row, &line.class, err) ||
        !row_choice(row, "checker", checker_names, CHECKER_COUNT, &checker, err) ||
        !load_words(row, "checks", check_names, CHECK_COUNT, line.checks, err) ||
        !load_words(row, "kinds", finding_kind_names, FINDING_KIND_COUNT, line.kinds, err) ||
        !load_source(row, "source", line.source, err))
        return false;
    line.checker = (enum checker)checker;
    if (!check_line(module, &line, row, err))
        return false;
    *LIST_APPEND(&module->lines) = line;
    return true;
}

bool load_inspection(struct module *module, struct error *err)
{
    if (!load_rows(
            module, "inspection.csv",
            COLUMNS("item", "title", "criterion", "class", "checker", "checks", "kinds", "source"),
            read_line, err))
        return false;
    return module->lines.count || error_set(err, ERROR_INPUT, "%s: the table has no lines",
                                            module_origin(module, "inspection.csv"));
}
