#include "db/import.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "db/import_row.h"
#include "db/lot_read.h"
#include "db/query.h"

struct import {
    struct db *db;
    const struct import_options *options;
    struct import_result *result;
    struct sheet sheet;
    struct {
        LIST_OF(struct sheet_module);
    } modules;
    /* Kept, so that a long history is not read again for each of its lots. */
    struct {
        LIST_OF(struct standing);
    } standings;
    int64_t doubtful_passes;
    size_t first_doubtful_line;
};

static void warn(struct import *import, char *sentence)
{
    json_array_append_new(import->result->warnings, json_text(sentence));
    free(sentence);
}

/* The pointer holds until the next call. */
static const struct sheet_module *module_named(struct import *import, const char *id,
                                               struct error *err)
{
    for (size_t i = 0; i < import->modules.count; i++)
        if (text_equal_nocase(import->modules.items[i].module->id, id))
            return &import->modules.items[i];
    struct module *module = module_open(id, import->options->limits_dir, err);
    if (!module)
        return NULL;
    struct sheet_module *added = LIST_APPEND(&import->modules);
    *added = sheet_module_make(module, import->sheet.table);
    return added;
}

static struct standing *kept_standing(struct import *import, const char *supplier,
                                      const char *module, bool is_virtual)
{
    for (size_t i = import->standings.count; i-- > 0;) {
        struct standing *kept = &import->standings.items[i];
        if (text_equal_nocase(kept->supplier, supplier) && text_equal(kept->module, module) &&
            kept->is_virtual == is_virtual)
            return kept;
    }
    struct standing *added = LIST_APPEND(&import->standings);
    TEXT_COPY(added->supplier, supplier);
    TEXT_COPY(added->module, module);
    added->is_virtual = is_virtual;
    return added;
}

static bool standing_now(struct import *import, const char *supplier, const char *module,
                         bool is_virtual, struct standing *standing, struct error *err)
{
    struct standing *kept = kept_standing(import, supplier, module, is_virtual);
    if (!standing_update(import->db, kept, err))
        return false;
    *standing = *kept;
    for (int i = 0; import->options->past_stop && i < LOT_CLASS_COUNT; i++)
        standing->classes[i].stopped = false;
    if (standing_check(standing, err))
        return true;
    TEXT_APPEND(err->message, ", or give --past-stop for lots that were inspected regardless");
    return false;
}

static bool open_new_lot(struct import *import, const struct sheet_lot *from, struct error *err)
{
    if (!from->supplier[0] || !from->module[0] || !from->size)
        return error_set(err, ERROR_INPUT,
                         "there is no such lot, and no row gives its %s; open it with 'lcdqc lot "
                         "open', or give the columns supplier, module, lot_size and received",
                         !from->supplier[0] ? "supplier"
                         : from->size       ? "module"
                                            : "lot_size");
    const struct sheet_module *known = module_named(import, from->module, err);
    struct lot_details details;
    struct standing standing;
    if (!known || !lot_details_default(&details, known->module, err) ||
        !standing_now(import, from->supplier, known->module->id, from->is_virtual, &standing, err))
        return false;
    TEXT_COPY(details.name, from->name);
    TEXT_COPY(details.supplier, from->supplier);
    TEXT_COPY(details.order_number, from->order_number);
    TEXT_COPY(details.date_code, from->date_code);
    TEXT_COPY(details.resubmits, from->resubmits);
    if (from->received[0])
        TEXT_COPY(details.received, from->received);
    details.size = from->size;
    details.nature = from->is_virtual ? NATURE_VIRTUAL : NATURE_REAL;
    import->result->lots_opened++;
    return lot_open_under(import->db, &details, known->module, &standing, err);
}

static bool check_same_lot(const struct lot *lot, const struct sheet_lot *from, struct error *err)
{
    if ((from->supplier[0] && !text_equal_nocase(from->supplier, lot->details.supplier)) ||
        (from->module[0] && !text_equal_nocase(from->module, lot->module)) ||
        (from->size && from->size != lot->details.size))
        return error_set(err, ERROR_INPUT,
                         "it is already there as %" PRId64 " units of %s from %s, which the file "
                         "contradicts",
                         lot->details.size, lot->module, lot->details.supplier);
    return true;
}

/* Leaves `received` as it is, and `known` false, if the station has no such lot. */
static bool look_up(struct db *db, const char *name, bool *known, char received[DATE_SIZE],
                    struct error *err)
{
    struct query *row =
        query_start(db, "lots/own", SQL_VALUES(sql_text(name), sql_text(db_station(db))));
    *known = query_next(row);
    if (*known)
        text_copy(received, DATE_SIZE, query_text(row, "received"));
    return query_finish(row, err);
}

static struct lot *find_or_open(struct import *import, const struct sheet_lot *from,
                                struct error *err)
{
    if (!from->is_known && !open_new_lot(import, from, err))
        return NULL;
    struct lot *lot = lot_read(import->db, from->name, err);
    if (lot && check_same_lot(lot, from, err))
        return lot;
    lot_free(lot);
    return NULL;
}

static void note_doubtful_pass(struct import *import, const struct record *record, struct row row)
{
    bool out_of_limits = false;
    for (size_t i = 0; i < record->measurements.count; i++)
        out_of_limits |= record->measurements.items[i].verdict == VERDICT_FAIL;
    if (out_of_limits && record->verdict == VERDICT_PASS && !import->doubtful_passes++)
        import->first_doubtful_line = row_line(row);
}

static bool store_if_new(struct import *import, struct record *record, const struct module *module,
                         struct row row, struct error *err)
{
    int64_t found;
    if (!query_number(import->db, "records/exists",
                      SQL_VALUES(sql_text(record->uid), sql_text(row_text(row, "uid"))), &found,
                      err))
        return false;
    if (found) {
        import->result->already_there++;
        return true;
    }
    import->result->imported++;
    note_doubtful_pass(import, record, row);
    return records_store(import->db, record, module, err) ||
           error_prefix(err, "%s, line %zu", table_name(row.table), row_line(row));
}

static bool store_rows(struct import *import, const struct sheet_lot *from, const struct lot *lot,
                       const struct sheet_module *module, struct error *err)
{
    bool ok = true;
    json_t *seen = json_object();
    for (size_t i = 0; ok && i < from->rows.count; i++) {
        const struct sheet_row *row = &from->rows.items[i];
        struct record *record = import_record(row, lot, module, seen, err);
        if (record)
            record->is_virtual = from->is_virtual;
        ok = record && store_if_new(import, record, module->module, row->row, err);
        record_free(record);
    }
    json_decref(seen);
    return ok;
}

static bool check_units_fit(const struct lot *lot, struct error *err)
{
    int64_t judged = 0;
    for (size_t i = 0; i < lot->units.count; i++)
        judged += lot->units.items[i].state == DRAWN_JUDGED;
    return judged <= lot->details.size ||
           error_set(err, ERROR_INPUT,
                     "%" PRId64 " different serials have a verdict, but the lot's size is %" PRId64,
                     judged, lot->details.size);
}

static bool finish_lot(struct import *import, const struct sheet_lot *from, bool has_new_rows,
                       struct error *err)
{
    struct db *db = import->db;
    struct standing standing;
    struct lot *lot = lot_read(db, from->name, err);
    bool ok = lot && (!has_new_rows || standing_now(import, lot->details.supplier, lot->module,
                                                    lot->is_virtual, &standing, err));
    lot_free(lot);
    if (!ok)
        return false;
    lot =
        import->options->close ? lot_close(db, from->name, "", err) : lot_load(db, from->name, err);
    ok = lot && check_units_fit(lot, err);
    if (ok) {
        if (import->options->close && !lot->closed_at[0])
            warn(import, xasprintf("lot %s stays open: its sample is short by %" PRId64, from->name,
                                   lot_units_needed(lot)));
        struct lot *summary = LIST_APPEND(&import->result->lots);
        *summary = *lot;
        memset(&summary->draw, 0, sizeof summary->draw);
        memset(&summary->units, 0, sizeof summary->units);
    }
    lot_free(lot);
    return ok;
}

static bool blame_lot(const struct sheet_lot *from, struct error *err)
{
    return error_prefix(err, "%s, line %zu: lot %s", table_name(from->first_row.table),
                        row_line(from->first_row), from->name);
}

static bool import_lot(struct import *import, const struct sheet_lot *from, struct error *err)
{
    int64_t imported_before = import->result->imported;
    struct lot *lot = find_or_open(import, from, err);
    const struct sheet_module *module = lot ? module_named(import, lot->module, err) : NULL;
    bool ok = module ? store_rows(import, from, lot, module, err) : blame_lot(from, err);
    lot_free(lot);
    return ok && (finish_lot(import, from, import->result->imported > imported_before, err) ||
                  blame_lot(from, err));
}

/* A lot with no date of receipt is received today, so after those that have one. */
static int compare_lots(const void *left, const void *right)
{
    const struct sheet_lot *a = left;
    const struct sheet_lot *b = right;
    int order = a->received[0] && b->received[0] ? strcmp(a->received, b->received)
                                                 : b->received[0] - a->received[0];
    if (order)
        return order;
    return a->first_row.index < b->first_row.index ? -1 : 1;
}

static bool import_lots(struct import *import, struct error *err)
{
    struct sheet_lot *lots = import->sheet.lots.items;
    size_t count = import->sheet.lots.count;
    for (size_t i = 0; i < count; i++)
        if (!look_up(import->db, lots[i].name, &lots[i].is_known, lots[i].received, err))
            return false;
    if (count)
        qsort(lots, count, sizeof *lots, compare_lots);
    for (size_t i = 0; i < count; i++)
        if (!import_lot(import, &lots[i], err))
            return false;
    return true;
}

static void warn_of_the_unread(struct import *import)
{
    const struct table *table = import->sheet.table;
    struct bytes unread = {0};
    for (size_t i = 0; i < table_column_count(table); i++) {
        const char *column = table_column_name(table, i);
        bool read = !*column || sheet_knows_column(column);
        for (size_t m = 0; !read && m < import->modules.count; m++)
            read = module_spec(import->modules.items[m].module, column);
        if (!read)
            bytes_printf(&unread, "%s%s", unread.size ? ", " : "", column);
    }
    if (unread.size)
        warn(import, xasprintf("these columns were not read: %s", unread.data));
    bytes_free(&unread);
}

bool import_file(struct db *db, const char *path, const struct import_options *options,
                 struct import_result *result, struct error *err)
{
    *result = (struct import_result){.warnings = json_array()};
    struct import import = {.db = db, .options = options, .result = result};
    int date_order = options->has_date_order ? (int)options->date_order : -1;
    bool ok = sheet_read(&import.sheet, path, options->encoding, date_order, err) &&
              db_begin(db, err) && db_end(db, import_lots(&import, err), err);
    if (ok)
        warn_of_the_unread(&import);
    if (ok && import.doubtful_passes)
        warn(&import, xasprintf("passes with a reading out of limits were kept as passes: %" PRId64
                                ", the first on line %zu",
                                import.doubtful_passes, import.first_doubtful_line));
    result->left_out = import.sheet.rows_left_out;
    for (size_t i = 0; i < import.modules.count; i++)
        sheet_module_clear(&import.modules.items[i]);
    free(import.modules.items);
    free(import.standings.items);
    sheet_clear(&import.sheet);
    return ok;
}

void import_result_clear(struct import_result *result)
{
    free(result->lots.items);
    json_decref(result->warnings);
    *result = (struct import_result){0};
}
