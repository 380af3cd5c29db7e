#include "reports/qualify/layout.h"

#include "base/text/text.h"
#include "reports/lot/wording.h"

enum tone layout_tone(const char *word)
{
    static const char *const good[] = {"pass", "passed", "approved", "acceptable", "accepted"};
    static const char *const bad[] = {"fail",         "failed", "rejected",
                                      "unacceptable", "major",  "minor"};
    if (text_index(word, good, COUNT_OF(good)) >= 0)
        return TONE_GOOD;
    if (text_index(word, bad, COUNT_OF(bad)) >= 0)
        return TONE_BAD;
    return !*word || text_equal(word, "n/a") ? TONE_MUTED : TONE_WARN;
}

static void add_figures(struct block *table, const json_t *value)
{
    if (!json_is_array(value)) {
        double figure = json_is_number(value) ? json_number_value(value) : NAN;
        char rounded[32];
        TEXT_FORMAT(rounded, "%.5g", figure);
        block_figure(table, TONE_PLAIN, json_is_integer(value) ? figure : strtod(rounded, NULL),
                     json_is_integer(value) ? 0 : AS_MEASURED);
        return;
    }
    char list[256] = "";
    for (size_t i = 0; i < json_array_size(value); i++)
        TEXT_APPEND(list, "%s%.5g", i ? "; " : "", json_number_value(json_array_get(value, i)));
    block_cell(table, TONE_PLAIN, "%s", list);
}

static void add_cell(struct block *table, const json_t *row, const struct json_column *column)
{
    const char *text = json_get_text(row, column->key);
    switch (column->look) {
    case LOOK_TEXT:
        block_cell(table, TONE_PLAIN, "%s", text);
        break;
    case LOOK_FIGURE:
        add_figures(table, json_object_get(row, column->key));
        break;
    case LOOK_PERCENT:
        block_figure(table, TONE_PLAIN, 100 * json_get_figure(row, column->key), 1);
        break;
    case LOOK_STATUS:
        block_cell(table, layout_tone(text), "%s", text);
        break;
    case LOOK_SOURCE:
        block_cell(table, TONE_MUTED, "%s", source_phrase(text).text);
        break;
    case LOOK_TIME:
        block_cell(table, TONE_PLAIN, "%s", minute_of(text).text);
        break;
    }
}

void layout_table(struct document *document, const char *heading, const json_t *rows,
                  const struct json_column *columns, size_t count)
{
    if (!json_array_size(rows))
        return;
    struct column *titles = xcalloc(count, sizeof *titles);
    for (size_t i = 0; i < count; i++)
        titles[i] =
            (struct column){columns[i].title, columns[i].weight,
                            columns[i].look == LOOK_FIGURE || columns[i].look == LOOK_PERCENT};
    if (heading)
        document_heading(document, heading);
    struct block *table = document_table(document, heading ? heading : "Results", titles, count);
    free(titles);
    for (size_t row = 0; row < json_array_size(rows); row++)
        for (size_t i = 0; i < count; i++)
            add_cell(table, json_array_get(rows, row), &columns[i]);
}

void layout_signatures(struct document *document, const char *first_role, const char *second_role)
{
    document_heading(document, "Signatures");
    document_signatures(document, (const char *const[]){first_role, second_role}, 2);
}
