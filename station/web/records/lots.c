/* Routes for lots: from opening to the report, and the switching rules that they stand under. */
#include "station/actions/lots.h"
#include "base/json_fields.h"
#include "base/text/text.h"
#include "db/lots/search.h"
#include "fixtures/jig.h"
#include "reports/lot/lot_report.h"
#include "station/web/exchange.h"
#include "station/web/reply.h"

#define DEFAULT_LIMIT 50
#define MAX_LIMIT 500

/* Frees the lot, or passes on the failure to get one. */
static bool reply_lot(struct exchange *exchange, struct lot *lot)
{
    json_t *json = lot ? lot_to_json(lot) : NULL;
    lot_free(lot);
    return reply_json(exchange, json);
}

/* Calls `act` on the lot that the path names. */
static bool with_lot(struct exchange *exchange,
                     bool (*act)(struct exchange *, struct db *, const struct lot *,
                                 struct error *),
                     struct error *err)
{
    struct db *db = exchange_db(exchange, err);
    struct lot *lot = db ? lot_load(db, exchange_param(exchange, "lot"), err) : NULL;
    bool ok = lot ? act(exchange, db, lot, err) : reply_not_found(exchange, err);
    lot_free(lot);
    return ok;
}

static bool list_lots(struct exchange *exchange, struct error *err)
{
    struct lot_search search = {
        .filter = {exchange_query(exchange, "supplier"), exchange_query(exchange, "module")},
        .limit = DEFAULT_LIMIT,
    };
    int decision = -1;
    int64_t is_virtual = -1, own = 0;
    struct db *db = exchange_db(exchange, err);
    if (!db ||
        !exchange_query_choice(exchange, "decision", decision_names, DECISION_COUNT, &decision,
                               err) ||
        !exchange_query_integer(exchange, "virtual", 0, 1, &is_virtual, err) ||
        !exchange_query_integer(exchange, "own", 0, 1, &own, err) ||
        !exchange_query_integer(exchange, "offset", 0, INT32_MAX, &search.offset, err) ||
        !exchange_query_integer(exchange, "limit", 1, MAX_LIMIT, &search.limit, err))
        return false;
    search.decision = decision < 0 ? NULL : decision_names[decision];
    search.station = own ? db_station(db) : NULL;
    if (is_virtual >= 0)
        search.nature = is_virtual ? NATURE_VIRTUAL : NATURE_REAL;
    return reply_json(exchange, lot_search_json(db, &search, err));
}

static bool read_sampling(struct exchange *exchange, struct lot_details *details, struct error *err)
{
    const json_t *body = exchange_body(exchange);
    int scheme = (int)details->scheme, level = (int)details->level;
    if (!field_choice(body, "scheme", scheme_names, SCHEME_COUNT, &scheme, err) ||
        !field_choice(body, "level", level_names, LEVEL_COUNT, &level, err))
        return false;
    bool differs = scheme != (int)details->scheme || level != (int)details->level;
    if (differs && exchange_role(exchange) < ROLE_ENGINEER)
        return reply_error(exchange, HTTP_FORBIDDEN, err,
                           "only an engineer may depart from the module's sampling plan");
    details->scheme = (enum sampling_scheme)scheme;
    details->level = (enum sampling_level)level;
    return true;
}

static bool read_details(struct exchange *exchange, struct lot_details *details, struct error *err)
{
    const json_t *body = exchange_body(exchange);
    const char *jig = exchange_options(exchange)->jig;
    if (jig)
        details->nature = text_equal(jig, VIRTUAL_JIG) ? NATURE_VIRTUAL : NATURE_REAL;
    TEXT_COPY(details->opened_by, exchange_user(exchange));
    return field_required(body, "id", err) && field_required(body, "supplier", err) &&
           field_required(body, "size", err) &&
           field_name(body, "id", details->name, NAME_SIZE, err) &&
           field_name(body, "supplier", details->supplier, NAME_SIZE, err) &&
           field_integer(body, "size", 1, LOT_MAX_SIZE, &details->size, err) &&
           field_name(body, "order", details->order_number, NAME_SIZE, err) &&
           field_name(body, "date_code", details->date_code, NAME_SIZE, err) &&
           field_name(body, "received", details->received, DATE_SIZE, err) &&
           field_number(body, "temperature_c", &details->temperature_c, err) &&
           field_number(body, "humidity_pct", &details->humidity_pct, err) &&
           field_name(body, "resubmits", details->resubmits, NAME_SIZE, err) &&
           read_sampling(exchange, details, err);
}

static bool open_lot(struct exchange *exchange, struct error *err)
{
    const json_t *body = exchange_body(exchange);
    struct db *db = exchange_db(exchange, err);
    if (!db || !field_required(body, "module", err))
        return false;
    struct module *module =
        module_open(json_get_text(body, "module"), exchange_options(exchange)->limits_dir, err);
    struct lot_details details;
    struct opened_lot opened;
    bool ok = module && lot_details_default(&details, module, err) &&
              read_details(exchange, &details, err) &&
              action_open_lot(db, &details, module, &opened, err);
    module_close(module);
    if (!ok)
        return false;
    reply_json(exchange, json_incref(opened.json));
    opened_lot_clear(&opened);
    return true;
}

static bool get_lot(struct exchange *exchange, struct error *err)
{
    struct db *db = exchange_db(exchange, err);
    return db && (reply_lot(exchange, lot_load(db, exchange_param(exchange, "lot"), err)) ||
                  reply_not_found(exchange, err));
}

static bool close_it(struct exchange *exchange, struct db *db, const struct lot *lot,
                     struct error *err)
{
    const struct server_options *options = exchange_options(exchange);
    struct hook hook;
    const char *reason = json_get_text(exchange_body(exchange), "reason");
    if (*lot->doubt && *reason && exchange_role(exchange) < ROLE_ENGINEER)
        return reply_error(exchange, HTTP_FORBIDDEN, err,
                           "only an engineer may accept a lot that has a doubt");
    if (!hook_load(&hook, options->hook_file, options->jig, err))
        return false;
    struct lot *after = action_close_lot(db, &hook, lot->uid, exchange_user(exchange), reason, err);
    if (!after || *after->closed_at)
        return reply_lot(exchange, after);
    lot_free(after);
    return reply_refuse(exchange, HTTP_CONFLICT);
}

static bool dispose_of(struct exchange *exchange, struct db *db, const struct lot *lot,
                       struct error *err)
{
    const json_t *body = exchange_body(exchange);
    int disposition = DISPOSITION_NONE;
    return field_required(body, "disposition", err) &&
           field_choice(body, "disposition", disposition_names, DISPOSITION_COUNT, &disposition,
                        err) &&
           reply_lot(exchange,
                     lot_dispose(db, lot->uid, (enum disposition)disposition,
                                 exchange_user(exchange), json_get_text(body, "reason"), err));
}

static bool report_on(struct exchange *exchange, struct db *db, const struct lot *lot,
                      struct error *err)
{
    int format = DOCUMENT_PDF;
    if (!exchange_query_choice(exchange, "format", document_format_names, DOCUMENT_FORMAT_COUNT,
                               &format, err))
        return false;
    char name[2 * NAME_SIZE];
    TEXT_FORMAT(name, "lot-%s", lot->details.name);
    struct document *document = lot_report(db, lot->uid, NULL, err);
    return document && reply_document(exchange, document, (enum document_format)format, name, err);
}

static bool load_standing(struct db *db, const struct lot *lot, struct standing *standing,
                          struct error *err)
{
    return standing_load(db, lot->details.supplier, lot->module,
                         lot->is_virtual ? NATURE_VIRTUAL : NATURE_REAL, standing, err);
}

static bool show_standing(struct exchange *exchange, struct db *db, const struct lot *lot,
                          struct error *err)
{
    struct standing standing;
    return load_standing(db, lot, &standing, err) &&
           reply_json(exchange, standing_to_json(&standing, lot->classes[LOT_TOTAL].used));
}

static bool take_step(struct exchange *exchange, struct db *db, const struct lot *lot,
                      struct error *err)
{
    const json_t *body = exchange_body(exchange);
    struct standing standing;
    int step = 0;
    return field_required(body, "step", err) &&
           field_choice(body, "step", standing_step_names, STEP_COUNT, &step, err) &&
           load_standing(db, lot, &standing, err) &&
           standing_take_step(db, &standing, (enum standing_step)step, exchange_user(exchange),
                              json_get_text(body, "reason"), err) &&
           show_standing(exchange, db, lot, err);
}

static bool close_lot(struct exchange *exchange, struct error *err)
{
    return with_lot(exchange, close_it, err);
}

static bool dispose_lot(struct exchange *exchange, struct error *err)
{
    return with_lot(exchange, dispose_of, err);
}

static bool get_report(struct exchange *exchange, struct error *err)
{
    return with_lot(exchange, report_on, err);
}

static bool get_switching(struct exchange *exchange, struct error *err)
{
    return with_lot(exchange, show_standing, err);
}

static bool post_switching(struct exchange *exchange, struct error *err)
{
    return with_lot(exchange, take_step, err);
}

static const struct route routes[] = {
    {"GET", "/api/v1/lots", ROLE_VIEWER, list_lots},
    {"POST", "/api/v1/lots", ROLE_OPERATOR, open_lot},
    {"GET", "/api/v1/lots/:lot", ROLE_VIEWER, get_lot},
    {"POST", "/api/v1/lots/:lot/close", ROLE_OPERATOR, close_lot},
    {"POST", "/api/v1/lots/:lot/disposition", ROLE_ENGINEER, dispose_lot},
    {"GET", "/api/v1/lots/:lot/report", ROLE_VIEWER, get_report},
    {"GET", "/api/v1/lots/:lot/switching", ROLE_VIEWER, get_switching},
    {"POST", "/api/v1/lots/:lot/switching", ROLE_ENGINEER, post_switching},
    {0},
};

const struct feature lots_feature = {.routes = routes};
