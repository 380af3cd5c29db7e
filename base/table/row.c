#include <math.h>
#include <string.h>

#include "base/table/cells.h"
#include "base/text/text.h"

#define LARGEST_EXACT 9e15

size_t row_line(struct row row)
{
    return row.table->rows.items[row.index].number;
}

const char *row_text(struct row row, const char *column)
{
    const struct table *table = row.table;
    const struct table_column *found = table_find_column(table, column);
    if (!found)
        return "";
    return table_cell(table, &table->rows.items[row.index], (size_t)(found - table->columns.items));
}

void row_format_error(struct row row, struct error *err, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    error_vformat_at(err, row.table->name, row_line(row), format, args);
    va_end(args);
}

static bool is_nothing(const char *cell)
{
    static const char *const dashes[] = {"", "-", "--", "---", "\u2013", "\u2014", "n/a"};
    return text_index(cell, dashes, COUNT_OF(dashes)) >= 0;
}

static bool read_cell(struct row row, const char *column, struct written_number *number,
                      struct error *err)
{
    const char *cell = row_text(row, column), *unit = strrchr(column, '_');
    char bare[128];
    TEXT_COPY(bare, cell);
    size_t length = strlen(bare), unit_length = unit ? strlen(unit + 1) : 0;
    if (unit && length > unit_length && text_equal_nocase(bare + length - unit_length, unit + 1))
        bare[length - unit_length] = '\0';
    return number_read(text_trim(bare), number) ||
           row_error(row, err, "%s is '%.60s', which is not a number", column, cell);
}

/* The decimal mark of the column's other numbers, or failing that of the whole file's. */
static enum decimal_mark mark_in_use(struct row row, const char *column)
{
    const struct table *table = row.table;
    enum decimal_mark marks = table_find_column(table, column)->marks;
    if (marks == MARK_UNKNOWN)
        for (size_t i = 0; i < table->columns.count; i++)
            marks |= table->columns.items[i].marks;
    return marks;
}

static bool ambiguous(struct row row, const char *column, double value, struct error *err)
{
    return row_error(row, err,
                     "%s is '%s', which could be %.10g or %.10g: write it without a thousands "
                     "separator, or with one more decimal",
                     column, row_text(row, column), value, value * 1000);
}

bool row_number(struct row row, const char *column, double *value, struct error *err)
{
    *value = NAN;
    if (is_nothing(row_text(row, column)))
        return true;
    struct written_number number;
    if (!read_cell(row, column, &number, err))
        return false;
    *value = number.value;
    if (!number.doubtful)
        return true;
    /* A spreadsheet that writes decimal commas does not also separate cells with commas. */
    enum decimal_mark marks = mark_in_use(row, column);
    bool usual = number.mark == MARK_POINT || row.table->delimiter != ',';
    bool decimal = marks == number.mark || (usual && (marks == MARK_UNKNOWN || marks == MARK_BOTH));
    return decimal || ambiguous(row, column, number.value, err);
}

bool row_required_number(struct row row, const char *column, double *value, struct error *err)
{
    return row_number(row, column, value, err) &&
           (!isnan(*value) || row_error(row, err, "%s is empty", column));
}

bool row_integer(struct row row, const char *column, int64_t *value, struct error *err)
{
    struct written_number number;
    if (is_nothing(row_text(row, column)))
        return row_error(row, err, "%s is empty", column);
    if (!read_cell(row, column, &number, err))
        return false;
    if (number.doubtful) {
        /* 1,250 is whole only as thousands; 1,000 is whole either way. */
        enum decimal_mark marks = mark_in_use(row, column);
        if (marks == MARK_UNKNOWN && row.table->delimiter == ',')
            marks = MARK_POINT;
        if (number.value == floor(number.value) && marks != (MARK_BOTH ^ number.mark))
            return ambiguous(row, column, number.value, err);
        number.value = round(number.value * 1000);
    }
    if (number.value != floor(number.value) || fabs(number.value) > LARGEST_EXACT)
        return row_error(row, err, "%s is '%.60s', which is not a whole number", column,
                         row_text(row, column));
    *value = (int64_t)number.value;
    return true;
}

bool row_choice(struct row row, const char *column, const char *const *names, size_t count,
                int *index, struct error *err)
{
    *index = text_index(row_text(row, column), names, count);
    if (*index >= 0)
        return true;
    char choices[400];
    text_join_choices(choices, sizeof choices, names, count);
    return row_error(row, err, "%s is '%.60s'; it must be %s", column, row_text(row, column),
                     choices);
}
