/* The dashboards' routes. docs/dashboards.md describes them. */
#include "base/text/text.h"
#include "reports/dashboard/scorecard.h"
#include "reports/dashboard/views.h"
#include "station/web/exchange.h"
#include "station/web/reply.h"

#define MOST_ROWS 50000

static const char *query_or_any(const struct exchange *exchange, const char *name)
{
    const char *text = exchange_query(exchange, name);
    return text ? text : "";
}

/* Takes over from the query whatever it gives. */
static bool read_scope(const struct exchange *exchange, struct db *db, struct scope *scope,
                       struct error *err)
{
    int by = BY_LOT, show = UNITS_ALL;
    int64_t is_virtual = -1;
    if (!exchange_query_integer(exchange, "virtual", 0, 1, &is_virtual, err) ||
        !exchange_query_integer(exchange, "limit", 1, MOST_ROWS, &scope->limit, err) ||
        !exchange_query_choice(exchange, "by", grouping_names, GROUPING_COUNT, &by, err) ||
        !exchange_query_choice(exchange, "show", unit_choice_names, UNIT_CHOICE_COUNT, &show, err))
        return false;
    scope->supplier = query_or_any(exchange, "supplier");
    scope->module = query_or_any(exchange, "module");
    scope->from = query_or_any(exchange, "from");
    scope->to = query_or_any(exchange, "to");
    scope->is_virtual = is_virtual == 1;
    scope->measurement = query_or_any(exchange, "measurement");
    scope->by = (enum grouping)by;
    scope->show = (enum unit_choice)show;
    scope->item = query_or_any(exchange, "item");
    scope->class = query_or_any(exchange, "class");
    scope->lot = query_or_any(exchange, "lot");
    scope->date_code = query_or_any(exchange, "date_code");
    scope->station = query_or_any(exchange, "station");
    scope->serial = query_or_any(exchange, "serial");
    return is_virtual >= 0 || scope_usual_history(db, &scope->is_virtual, err);
}

static bool reply_csv(struct exchange *exchange, const struct view *view, const struct scope *scope,
                      json_t *figures, struct error *err)
{
    /* A file cannot say that it was cut short, so it is whole unless a limit was asked for. */
    bool cut = json_is_true(json_object_get(figures, "more")) && !exchange_query(exchange, "limit");
    struct bytes csv = {0};
    if (!cut)
        view_to_csv(view, figures, &csv);
    json_decref(figures);
    if (cut)
        return error_set(err, ERROR_INPUT,
                         "there are more than %d rows; narrow the dates, or use 'lcdqc export'",
                         MOST_ROWS);
    char name[64];
    TEXT_FORMAT(name, "%s%s.csv", scope->is_virtual ? "virtual-" : "", view->name);
    return reply_download(exchange, "text/csv; charset=utf-8", name, &csv);
}

static bool show_view(struct exchange *exchange, struct error *err)
{
    static const char *const formats[] = {"json", "csv"};
    const struct view *view = view_named(exchange_param(exchange, "view"));
    if (!view)
        return reply_error(exchange, HTTP_NOT_FOUND, err, "there is no such dashboard");
    int as_csv = false;
    if (!exchange_query_choice(exchange, "format", formats, COUNT_OF(formats), &as_csv, err))
        return false;
    struct scope scope = scope_of_everything(false);
    if (as_csv)
        scope.limit = MOST_ROWS;
    struct db *db = exchange_db(exchange, err);
    json_t *figures =
        db && read_scope(exchange, db, &scope, err) ? view_figures(view, db, &scope, err) : NULL;
    return figures && as_csv ? reply_csv(exchange, view, &scope, figures, err)
                             : reply_json(exchange, figures);
}

static bool show_scorecard(struct exchange *exchange, struct error *err)
{
    int format = DOCUMENT_PDF;
    struct scope scope = scope_of_everything(false);
    struct db *db = exchange_db(exchange, err);
    if (!db || !read_scope(exchange, db, &scope, err) ||
        !exchange_query_choice(exchange, "format", document_format_names, DOCUMENT_FORMAT_COUNT,
                               &format, err))
        return false;
    char name[2 * NAME_SIZE];
    TEXT_FORMAT(name, "%sscorecard-%s", scope.is_virtual ? "virtual-" : "", scope.supplier);
    struct document *scorecard = scorecard_make(db, &scope, err);
    return scorecard &&
           reply_document(exchange, scorecard, (enum document_format)format, name, err);
}

static const struct route routes[] = {
    {"GET", "/api/v1/dashboards/scorecard", ROLE_VIEWER, show_scorecard},
    {"GET", "/api/v1/dashboards/:view", ROLE_VIEWER, show_view},
    {0},
};

const struct feature dashboards_feature = {.routes = routes};
