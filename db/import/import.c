#include "db/import/import.h"

#include <inttypes.h>
#include <string.h>

#include "base/text/text.h"
#include "db/import/doubts.h"
#include "db/import/feed.h"
#include "db/import/serials.h"
#include "db/lots/agreements.h"
#include "db/query.h"

struct import {
    struct db *db;
    const struct import_options *options;
    struct import_result *result;
    struct sheet sheet;
    struct {
        LIST_OF(struct sheet_module *);
    } modules;
    struct feed *feed;
    /* Kept, so that a long history is not read again for each of its lots. */
    struct {
        LIST_OF(struct standing);
    } standings;
    struct doubts doubts;
    int64_t unclosed_rejections;
    char today[DATE_SIZE];
};

static void warn(struct import *import, char *sentence)
{
    json_array_append_new(import->result->warnings, json_text(sentence));
    free(sentence);
}

static const struct sheet_module *module_named(struct import *import, const char *id,
                                               struct error *err)
{
    for (size_t i = 0; i < import->modules.count; i++)
        if (text_equal_nocase(import->modules.items[i]->module->id, id))
            return import->modules.items[i];
    struct module *module = module_open(id, import->options->limits_dir, err);
    if (!module)
        return NULL;
    struct sheet_module *added = sheet_module_new(module, import->sheet.table);
    *LIST_APPEND(&import->modules) = added;
    return added;
}

static struct standing *kept_standing(struct import *import, const char *supplier,
                                      const char *module, bool is_virtual)
{
    for (size_t i = import->standings.count; i-- > 0;) {
        struct standing *kept = &import->standings.items[i];
        if (text_same_name(kept->supplier, supplier) && text_equal(kept->module, module) &&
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
    if ((!kept->turn && !supplier_adopt_spelling(import->db, kept->supplier, err)) ||
        !standing_update(import->db, kept, err))
        return false;
    *standing = *kept;
    for (int i = 0; import->options->past_stop && i < LOT_CLASS_COUNT; i++)
        standing->classes[i].stopped = false;
    if (standing_check(standing, err))
        return true;
    TEXT_APPEND(err->message, ", or give --past-stop for lots that were inspected regardless");
    return false;
}

static bool read_sampling(const struct sheet_lot *from, struct lot_details *details,
                          struct error *err)
{
    int scheme =
        *from->scheme ? text_index(from->scheme, scheme_names, SCHEME_COUNT) : SCHEME_STANDARD;
    if (scheme < 0) {
        char choices[64];
        text_join_choices(choices, sizeof choices, scheme_names, SCHEME_COUNT);
        return error_set(err, ERROR_INPUT, "sampling_scheme is %s, not '%s'", choices,
                         from->scheme);
    }
    details->scheme = (enum sampling_scheme)scheme;
    return !*from->level || sampling_level_parse(from->level, &details->level, err);
}

static bool open_new_lot(struct import *import, const struct sheet_lot *from,
                         const struct module *module, struct error *err)
{
    struct lot_details details;
    struct standing standing;
    if (!lot_details_default(&details, module, err) || !read_sampling(from, &details, err) ||
        !standing_now(import, from->supplier, module->id, from->is_virtual, &standing, err))
        return false;
    TEXT_COPY(details.name, from->name);
    TEXT_COPY(details.supplier, from->supplier);
    TEXT_COPY(details.order_number, from->order_number);
    TEXT_COPY(details.date_code, from->date_code);
    TEXT_COPY(details.resubmits, from->resubmits);
    TEXT_COPY(details.received, from->received);
    details.size = from->size;
    details.nature = from->is_virtual ? NATURE_VIRTUAL : NATURE_REAL;
    import->result->lots_opened++;
    return lot_open_under(import->db, &details, module, &standing, err);
}

/* Suppliers use a lot number again. A date of receipt that is only the day of opening proves
 * nothing. */
static bool check_same_delivery(const struct sheet_lot *lot, const struct query *row,
                                struct error *err)
{
    const char *order = query_text(row, "order_number"), *received = query_text(row, "received");
    int64_t received_s, opened_s;
    bool date_was_given = timestamp_parse(received, &received_s) &&
                          timestamp_parse(query_text(row, "opened_at"), &opened_s) &&
                          llabs(opened_s - received_s - S_PER_DAY / 2) > S_PER_DAY;
    if ((*order && *lot->order_number && !text_equal_nocase(order, lot->order_number)) ||
        (date_was_given && *lot->received && !text_equal(received, lot->received)))
        return error_set(err, ERROR_INPUT,
                         "it is already there as received on %s%s%s, so this is another delivery; "
                         "give it a lot name of its own",
                         received, *order ? " for order " : "", order);
    return true;
}

static bool complete_known_lot(struct sheet_lot *lot, const struct query *row, struct error *err)
{
    const char *supplier = query_text(row, "supplier");
    const char *module = query_text(row, "module");
    int64_t size = query_integer(row, "size");
    if ((lot->supplier[0] && !text_same_name(lot->supplier, supplier)) ||
        (lot->module[0] && !text_equal_nocase(lot->module, module)) ||
        (lot->size && lot->size != size))
        return error_set(err, ERROR_INPUT,
                         "it is already there as %" PRId64 " units of %s from %s, which the file "
                         "contradicts",
                         size, module, supplier);
    if (!check_same_delivery(lot, row, err))
        return false;
    TEXT_COPY(lot->supplier, supplier);
    TEXT_COPY(lot->module, module);
    TEXT_COPY(lot->received, query_text(row, "received"));
    lot->terms.room_is_off = *query_text(row, "room_warning");
    return true;
}

static bool complete_new_lot(struct sheet_lot *lot, struct error *err)
{
    if (!lot->supplier[0] || !lot->module[0] || !lot->size)
        return error_set(err, ERROR_INPUT,
                         "there is no such lot, and no row gives its %s; open it with 'lcdqc lot "
                         "open', or give the columns supplier, module, lot_size and received",
                         !lot->supplier[0] ? "supplier"
                         : lot->size       ? "module"
                                           : "lot_size");
    if (!lot->received[0])
        date_today(lot->received);
    return true;
}

/* Fills in what the rows leave unsaid. */
static bool complete_lot(struct db *db, struct sheet_lot *lot, struct error *err)
{
    struct query *row =
        query_start(db, "lots/own", SQL_VALUES(sql_text(lot->name), sql_text(db_station(db))));
    lot->is_known = query_next(row);
    bool ok = lot->is_known ? complete_known_lot(lot, row, err) : complete_new_lot(lot, err);
    return query_finish(row, err) && ok;
}

/* `lot_uid` is "" until one of the lot's rows has been stored. */
static bool store_if_new(struct import *import, const struct sheet_lot *from,
                         const struct module *module, const struct sheet_row *next,
                         char lot_uid[UID_SIZE], struct error *err)
{
    struct row row = next->row;
    const struct fed_row *fed = feed_next(import->feed, err);
    if (!fed)
        return false;
    const char *exported_uid = row_text(row, "uid");
    int64_t found = 0;
    if ((from->is_known || *exported_uid) &&
        !query_number(import->db, "records/exists",
                      SQL_VALUES(sql_text(fed->record->uid), sql_text(exported_uid)), &found, err))
        return false;
    if (found) {
        import->result->already_there++;
        return true;
    }
    import->result->imported++;
    doubts_note_row(&import->doubts, module, fed->record, next);
    return ((*lot_uid || records_make_way(import->db, fed->record, module, lot_uid, err)) &&
            journal_append_body(import->db, ENTRY_RECORD, lot_uid, &fed->body, err)) ||
           error_prefix(err, "%s, line %zu", table_name(row.table), row_line(row));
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

static void warn_of_open_lot(struct import *import, const struct lot *lot)
{
    const char *name = lot->details.name;
    if (*lot->doubt)
        warn(import, xasprintf("lot %s cannot be accepted without a name and a reason: %s", name,
                               lot->doubt));
    else if (import->options->close && lot_units_needed(lot))
        warn(import, xasprintf("lot %s stays open: its sample is short by %" PRId64, name,
                               lot_units_needed(lot)));
    import->unclosed_rejections += lot->supplier_decision == DECISION_REJECTED;
}

static struct lot *close_if_asked(struct import *import, const struct sheet_lot *from,
                                  struct error *err)
{
    bool closes = import->options->close;
    if (closes && !from->caution)
        return lot_close(import->db, from->name, "", err);
    struct lot *lot = lot_load(import->db, from->name, err);
    if (!lot || !closes || lot->decision != DECISION_REJECTED)
        return lot;
    lot_free(lot);
    return lot_close(import->db, from->name, "", err);
}

static bool finish_lot(struct import *import, const struct sheet_lot *from, struct error *err)
{
    struct lot *lot = close_if_asked(import, from, err);
    bool ok = lot && check_units_fit(lot, err);
    if (ok) {
        if (from->caution)
            warn(import,
                 xasprintf("lot %s, line %zu: %s%s", from->name, from->caution_line, from->caution,
                           lot->closed_at[0] ? "" : "; check its units before you close it"));
        if (!lot->closed_at[0])
            warn_of_open_lot(import, lot);
        doubts_tell_of_serials(lot, import->result->warnings);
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

static bool import_lot(struct import *import, const struct sheet_lot *from,
                       const struct module *module, struct error *err)
{
    if (!doubts_start_lot(&import->doubts, import->db, from, err) ||
        (!from->is_known && !open_new_lot(import, from, module, err)))
        return blame_lot(from, err);
    char stored_in[UID_SIZE] = "";
    if (strcmp(from->received, import->today) > 0)
        warn(import, xasprintf("lot %s was received on %s, which is in the future", from->name,
                               from->received));
    for (size_t i = 0; i < from->rows.count; i++)
        if (!store_if_new(import, from, module, &from->rows.items[i], stored_in, err))
            return false;
    struct standing standing;
    if (*stored_in &&
        !standing_now(import, from->supplier, module->id, from->is_virtual, &standing, err))
        return blame_lot(from, err);
    return finish_lot(import, from, err) || blame_lot(from, err);
}

static int compare_lots(const void *left, const void *right)
{
    const struct sheet_lot *a = left;
    const struct sheet_lot *b = right;
    int order = strcmp(a->received, b->received);
    if (order)
        return order;
    if (a->received_s != b->received_s)
        return a->received_s < b->received_s ? -1 : 1;
    return a->first_row.index < b->first_row.index ? -1 : 1;
}

static bool import_lots(struct import *import, struct error *err)
{
    struct sheet_lot *lots = import->sheet.lots.items;
    size_t count = import->sheet.lots.count;
    if (!count)
        return true;
    for (size_t i = 0; i < count; i++)
        if (!complete_lot(import->db, &lots[i], err))
            return blame_lot(&lots[i], err);
    qsort(lots, count, sizeof *lots, compare_lots);

    const struct sheet_module **modules = xcalloc(count, sizeof(const struct sheet_module *));
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        modules[i] = module_named(import, lots[i].module, err);
        ok = (modules[i] &&
              terms_load(import->db, lots[i].supplier, modules[i]->module, &lots[i].terms, err)) ||
             blame_lot(&lots[i], err);
        ok = ok && serials_settle(&lots[i], modules[i], err);
    }
    import->feed = ok ? feed_open(&import->sheet, modules, db_station(import->db), err) : NULL;
    ok = import->feed;
    for (size_t i = 0; ok && i < count; i++)
        ok = import_lot(import, &lots[i], modules[i]->module, err);
    feed_close(import->feed);
    free(modules);
    return ok;
}

static void warn_of_the_unread(struct import *import)
{
    const struct table *table = import->sheet.table;
    struct bytes unread = {0};
    for (size_t i = 0; i < table_column_count(table); i++) {
        const char *column = table_column_name(table, i);
        bool read = !*column || sheet_knows_column(column);
        for (size_t m = 0; !read && m < import->modules.count; m++)
            read = module_spec(import->modules.items[m]->module, column);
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
    date_today(import.today);
    int date_order = options->has_date_order ? (int)options->date_order : -1;
    bool ok = sheet_read(&import.sheet, path, options->encoding, date_order, err) &&
              db_begin(db, err) && db_end(db, import_lots(&import, err), err);
    if (ok) {
        warn_of_the_unread(&import);
        doubts_tell(&import.doubts, result->warnings);
        if (import.unclosed_rejections)
            warn(
                &import,
                xasprintf(
                    "rejected lots that are not closed do not count toward switching yet: %" PRId64,
                    import.unclosed_rejections));
    }
    doubts_clear(&import.doubts);
    result->left_out = import.sheet.rows_left_out;
    for (size_t i = 0; i < import.modules.count; i++)
        sheet_module_free(import.modules.items[i]);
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
