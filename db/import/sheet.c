#include "db/import/sheet.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "base/text/text.h"

#define NO_BREAK_SPACE "\u00A0" /* two bytes */

static const char *const date_columns[] = {"received", "tested_at"};
static const char *const known_columns[] = {
    "lot",          "serial",          "verdict",          "class",         "item",     "tested_at",
    "operator",     "supplier",        "module",           "lot_size",      "received", "order",
    "date_code",    "resubmits",       "virtual",          "voided_by",     "purpose",  "uid",
    "order_number", "sampling_scheme", "inspection_level", "supplier_class"};

struct sheet_reader {
    struct sheet *sheet;
    unsigned orders; /* of dates, that the file allows */
    json_t *lot_indexes;
};

bool sheet_knows_column(const char *column)
{
    return text_index(column, known_columns, COUNT_OF(known_columns)) >= 0;
}

/* 1.23457E+11: what a spreadsheet leaves of a long number. */
static bool is_rounded_number(const char *text)
{
    double number;
    return text[0] && text[1] && strchr(".,", text[1]) && strcasestr(text, "e+") &&
           text_to_number(text + 2, &number);
}

bool sheet_name(struct row row, const char *column, char name[NAME_SIZE], struct error *err)
{
    const char *text = row_text(row, column);
    struct error cause;
    name[0] = '\0';
    if (is_rounded_number(text))
        return row_error(row, err,
                         "the %s %s has lost digits in a spreadsheet; format the column as text",
                         column, text);
    if (*text && !text_clean_name(name, NAME_SIZE, text, column, &cause))
        return row_error(row, err, "%s", cause.message);
    for (char *at = name; (at = strstr(at, NO_BREAK_SPACE));) {
        *at++ = ' ';
        memmove(at, at + 1, strlen(at));
    }
    return true;
}

/* One date such as 25/03/2026 settles all the others. */
static bool find_date_orders(struct sheet_reader *reader, struct error *err)
{
    const struct table *table = reader->sheet->table;
    reader->orders = DATE_ANY_ORDER;
    for (size_t i = 0; i < table_row_count(table) * COUNT_OF(date_columns); i++) {
        struct row row = table_row(table, i / COUNT_OF(date_columns));
        const char *column = date_columns[i % COUNT_OF(date_columns)];
        const char *text = row_text(row, column);
        unsigned orders = *text ? date_orders(text) : 0;
        if (orders && !(reader->orders &= orders))
            return row_error(row, err,
                             "%s '%s' has its day and month in another order than the dates above "
                             "it; write them all as YYYY-MM-DD",
                             column, text);
    }
    return true;
}

static bool read_date(const struct sheet_reader *reader, struct row row, const char *column,
                      struct written_date *date, struct error *err)
{
    const char *text = row_text(row, column);
    bool found = false;
    for (enum date_order order = 0; order < DATE_ORDER_COUNT; order++) {
        struct written_date other;
        if (!(reader->orders & 1U << order) || !date_read(text, order, &other))
            continue;
        if (found && other.wall_s != date->wall_s) {
            char first[TIMESTAMP_SIZE];
            char second[TIMESTAMP_SIZE];
            timestamp_format(date->wall_s, first);
            timestamp_format(other.wall_s, second);
            return row_error(row, err,
                             "%s '%s' is ambiguous: the date may be %.10s or %.10s; give "
                             "--date-order dmy, mdy or ymd",
                             column, text, first, second);
        }
        *date = other;
        found = true;
    }
    return found ||
           row_error(row, err, "%s '%s' is not a date; write it as 2026-03-01 08:30", column, text);
}

static bool contradiction(struct row row, const char *column, const char *earlier,
                          struct error *err)
{
    return row_error(row, err, "lot %s has the %s '%s' here, and '%s' above", row_text(row, "lot"),
                     column, row_text(row, column), earlier);
}

static bool agree_on_name(struct row row, const char *column, char kept[NAME_SIZE],
                          struct error *err)
{
    char name[NAME_SIZE];
    if (!sheet_name(row, column, name, err))
        return false;
    size_t length = strlen(name);
    if (text_equal(column, "module") && length && name[length - 1] == '#')
        name[length - 1] = '\0';
    if (!kept[0])
        text_copy(kept, NAME_SIZE, name);
    return !name[0] || text_same_name(name, kept) || contradiction(row, column, kept, err);
}

static bool agree_on_size(struct row row, struct sheet_lot *lot, struct error *err)
{
    int64_t size;
    if (!*row_text(row, "lot_size"))
        return true;
    if (!row_integer(row, "lot_size", &size, err))
        return false;
    if (size < 1 || size > LOT_MAX_SIZE)
        return row_error(row, err, "lot_size is 1 to %d, not %" PRId64, LOT_MAX_SIZE, size);
    if (lot->size && lot->size != size) {
        char earlier[32];
        TEXT_FORMAT(earlier, "%" PRId64, lot->size);
        return contradiction(row, "lot_size", earlier, err);
    }
    lot->size = size;
    return true;
}

static bool agree_on_receipt(const struct sheet_reader *reader, struct row row,
                             struct sheet_lot *lot, struct error *err)
{
    struct written_date date;
    if (!*row_text(row, "received"))
        return true;
    if (!read_date(reader, row, "received", &date, err))
        return false;
    char day[TIMESTAMP_SIZE];
    timestamp_format(date.wall_s, day);
    day[DATE_SIZE - 1] = '\0';
    if (lot->received[0] && !text_equal(lot->received, day))
        return contradiction(row, "received", lot->received, err);
    if (!lot->received[0])
        lot->received_s = date.wall_s % S_PER_DAY;
    TEXT_COPY(lot->received, day);
    return true;
}

static bool agree_on_nature(struct row row, struct sheet_lot *lot, struct error *err)
{
    static const char *const truths[] = {"0", "1", "no", "yes", "false", "true"};
    int index = 0;
    if (*row_text(row, "virtual") &&
        !row_choice(row, "virtual", truths, COUNT_OF(truths), &index, err))
        return false;
    if (lot->rows.count && lot->is_virtual != index % 2)
        return row_error(row, err, "lot %s has both virtual and real units", lot->name);
    lot->is_virtual = index % 2;
    return true;
}

static struct sheet_lot *lot_of(struct sheet_reader *reader, struct row row, struct error *err)
{
    char name[NAME_SIZE];
    if (!sheet_name(row, "lot", name, err))
        return NULL;
    if (!name[0]) {
        row_format_error(row, err, "the lot is missing");
        return NULL;
    }
    struct sheet *sheet = reader->sheet;
    const json_t *index = json_object_get(reader->lot_indexes, name);
    if (index)
        return &sheet->lots.items[json_integer_value(index)];
    json_put_integer(reader->lot_indexes, name, (int64_t)sheet->lots.count);
    struct sheet_lot *lot = LIST_APPEND(&sheet->lots);
    TEXT_COPY(lot->name, name);
    lot->first_row = row;
    return lot;
}

static bool add_row(struct sheet_reader *reader, struct row row, struct error *err)
{
    const char *purpose = row_text(row, "purpose");
    if (*row_text(row, "voided_by") ||
        text_index(purpose, purpose_names, PURPOSE_COUNT) > PURPOSE_INSPECTION) {
        reader->sheet->rows_left_out++;
        return true;
    }
    struct sheet_lot *lot = lot_of(reader, row, err);
    struct written_date tested = {0};
    bool has_time = *row_text(row, "tested_at");
    if (!lot || !agree_on_name(row, "supplier", lot->supplier, err) ||
        !agree_on_name(row, "module", lot->module, err) ||
        !agree_on_name(row, "order", lot->order_number, err) ||
        !agree_on_name(row, "order_number", lot->order_number, err) ||
        !agree_on_name(row, "sampling_scheme", lot->scheme, err) ||
        !agree_on_name(row, "inspection_level", lot->level, err) ||
        !agree_on_name(row, "date_code", lot->date_code, err) ||
        !agree_on_name(row, "resubmits", lot->resubmits, err) || !agree_on_size(row, lot, err) ||
        !agree_on_receipt(reader, row, lot, err) || !agree_on_nature(row, lot, err) ||
        (has_time && !read_date(reader, row, "tested_at", &tested, err)))
        return false;
    *LIST_APPEND(&lot->rows) = (struct sheet_row){.row = row,
                                                  .has_time = has_time,
                                                  .tested_s = date_to_unix(&tested),
                                                  .wall_s = tested.wall_s};
    return true;
}

static int compare_rows(const void *left, const void *right)
{
    const struct sheet_row *a = left;
    const struct sheet_row *b = right;
    if (a->tested_s != b->tested_s)
        return a->tested_s < b->tested_s ? -1 : 1;
    return a->row.index < b->row.index ? -1 : 1;
}

static void put_in_test_order(struct sheet_lot *lot)
{
    for (size_t i = 0; i < lot->rows.count; i++)
        if (!lot->rows.items[i].has_time)
            return;
    qsort(lot->rows.items, lot->rows.count, sizeof *lot->rows.items, compare_rows);
}

bool sheet_read(struct sheet *sheet, const char *path, const char *encoding, int date_order,
                struct error *err)
{
    struct table_format format = {.required = (const char *[]){"lot", "serial", "verdict", NULL},
                                  .encoding = encoding};
    *sheet = (struct sheet){.table = table_read(path, &format, err)};
    if (!sheet->table)
        return false;
    if (!table_row_count(sheet->table))
        return error_set(err, ERROR_INPUT, "%s has no rows below its header", path);

    struct sheet_reader reader = {.sheet = sheet, .lot_indexes = json_object()};
    bool ok = true;
    if (date_order < 0)
        ok = find_date_orders(&reader, err);
    else
        reader.orders = 1U << date_order;
    for (size_t i = 0; ok && i < table_row_count(sheet->table); i++)
        ok = add_row(&reader, table_row(sheet->table, i), err);
    json_decref(reader.lot_indexes);
    for (size_t i = 0; ok && i < sheet->lots.count; i++)
        put_in_test_order(&sheet->lots.items[i]);
    return ok;
}

void sheet_clear(struct sheet *sheet)
{
    for (size_t i = 0; i < sheet->lots.count; i++) {
        free(sheet->lots.items[i].rows.items);
        free(sheet->lots.items[i].terms.agreements.items);
    }
    free(sheet->lots.items);
    table_close(sheet->table);
    *sheet = (struct sheet){0};
}
