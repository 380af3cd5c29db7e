#include "db/import/serials.h"

#include <string.h>

#include "base/text/text.h"

/* Rows that are further apart than this show a retest. */
#define ONE_INSPECTION_S 600
#define SPREADSHEET_DIGITS 15

static bool is_long_number(const char *serial)
{
    return strlen(serial) > SPREADSHEET_DIGITS && !serial[strspn(serial, DECIMAL_DIGITS)];
}

static bool ends_in_zeros(const char *serial)
{
    return !serial[SPREADSHEET_DIGITS + strspn(serial + SPREADSHEET_DIGITS, "0")];
}

static bool all_long_numbers_are_zeroed(const struct sheet_lot *lot)
{
    for (size_t i = 0; i < lot->rows.count; i++) {
        const char *serial = row_text(lot->rows.items[i].row, "serial");
        if (is_long_number(serial) && !ends_in_zeros(serial))
            return false;
    }
    return true;
}

/* An export has a uid for each attempt, so its rows are never one inspection. */
static bool is_one_inspection(const struct sheet_row *first, const struct sheet_row *later)
{
    return !*row_text(later->row, "uid") &&
           (!first->has_time || !later->has_time ||
            llabs(later->tested_s - first->tested_s) <= ONE_INSPECTION_S);
}

/* Above 0 for a fail, and higher for a worse one. A row that cannot be read is reported later. */
static int gravity_of(const struct sheet_lot *lot, const struct sheet_module *module,
                      const struct sheet_row *row)
{
    struct error err;
    struct lot_reader reader = lot_reader_start(lot, module, "");
    struct record *record = lot_reader_record(&reader, row, &err);
    int gravity = record ? (int)record->class * CLASS_COUNT + (int)record->supplier_class : 0;
    record_free(record);
    lot_reader_end(&reader);
    return gravity;
}

static void take_caution(struct sheet_lot *lot, const struct sheet_row *row, const char *why)
{
    if (lot->caution)
        return;
    lot->caution = why;
    lot->caution_line = row_line(row->row);
}

/* The unit has a verdict on one item, and on another item it has none. */
static bool leaves_check_undone(const struct sheet_row *first, const struct sheet_row *later)
{
    const char *first_item = row_text(first->row, "item"),
               *later_item = row_text(later->row, "item");
    return is_one_inspection(first, later) && *first_item && *later_item &&
           !text_equal(first_item, later_item) &&
           row_has_verdict(first->row) != row_has_verdict(later->row);
}

static bool settle_repeat(struct sheet_lot *lot, const struct sheet_module *module,
                          struct sheet_row *first, struct sheet_row *later, struct error *err)
{
    const char *serial = row_text(later->row, "serial");
    if (is_long_number(serial) && !*row_text(later->row, "uid") && all_long_numbers_are_zeroed(lot))
        return row_error(
            later->row, err,
            "the serial %s is there twice, and a spreadsheet has turned its last digits into "
            "zeros; format the column as text, and enter the serials again",
            serial);
    if (!strpbrk(serial, "123456789"))
        take_caution(lot, later,
                     "several rows share a serial that has no number in it, and count as one unit");
    if (leaves_check_undone(first, later))
        take_caution(lot, later, "a unit has a verdict, although one of its checks was not done");
    if (is_one_inspection(first, later) &&
        gravity_of(lot, module, later) > gravity_of(lot, module, first)) {
        struct sheet_row milder = *first;
        *first = *later;
        *later = milder;
    }
    return true;
}

bool serials_settle(struct sheet_lot *lot, const struct sheet_module *module, struct error *err)
{
    json_t *first_rows = json_object();
    bool ok = true;
    for (size_t i = 0; ok && i < lot->rows.count; i++) {
        const char *serial = row_text(lot->rows.items[i].row, "serial");
        const json_t *first = json_object_get(first_rows, serial);
        if (first)
            ok = settle_repeat(lot, module, &lot->rows.items[json_integer_value(first)],
                               &lot->rows.items[i], err);
        else if (!serial_is_placeholder(serial))
            json_object_set_new_nocheck(first_rows, serial, json_integer((json_int_t)i));
        else if (lot->is_known)
            take_caution(lot, &lot->rows.items[i],
                         "rows without a serial cannot be told from those of an earlier import");
    }
    json_decref(first_rows);
    return ok;
}
