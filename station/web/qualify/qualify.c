/* Routes for studies, the shift check and questions about limits. */
#include "base/json_fields.h"
#include "base/text/text.h"
#include "db/lots/lots.h"
#include "limits/qualify/tables.h"
#include "station/actions/studies.h"
#include "station/actions/what_if.h"
#include "station/qualify/approval.h"
#include "station/qualify/shift.h"
#include "station/qualify/turn.h"
#include "station/web/console/console.h"
#include "station/web/reply.h"

/* The database, for a route whose path names a kind of study. */
static struct db *db_and_kind(struct exchange *exchange, enum qualification *kind,
                              struct error *err)
{
    int index = text_index(exchange_param(exchange, "kind"), qualification_names, QUALIFY_COUNT);
    if (index < 0) {
        (void)reply_error(exchange, HTTP_NOT_FOUND, err, "there is no such kind of study");
        return NULL;
    }
    *kind = (enum qualification)index;
    return exchange_db(exchange, err);
}

/* The body, signed by whoever is signed in. The caller releases it. */
static json_t *signed_fields(const struct exchange *exchange)
{
    json_t *fields = json_deep_copy(exchange_body(exchange));
    json_put_text(fields, "by", exchange_user(exchange));
    return fields;
}

static bool list_studies(struct exchange *exchange, struct error *err)
{
    enum qualification kind;
    struct db *db = db_and_kind(exchange, &kind, err);
    json_t *studies = db ? study_summaries(db, kind, err) : NULL;
    return studies && reply_json(exchange, json_pack("{so}", "studies", studies));
}

static bool open_study(struct exchange *exchange, struct error *err)
{
    enum qualification kind;
    struct db *db = db_and_kind(exchange, &kind, err);
    json_t *fields = signed_fields(exchange);
    const char *limits_dir = exchange_options(exchange)->limits_dir;
    bool ok = db && reply_json(exchange, qualify_open(db, kind, fields, limits_dir, err));
    json_decref(fields);
    return ok;
}

static json_t *result_of(struct exchange *exchange, enum qualification *kind, struct error *err)
{
    struct db *db = db_and_kind(exchange, kind, err);
    json_t *result = db ? study_result(db, *kind, exchange_param(exchange, "id"), err) : NULL;
    if (!result)
        reply_not_found(exchange, err);
    return result;
}

static bool get_study(struct exchange *exchange, struct error *err)
{
    enum qualification kind;
    return reply_json(exchange, result_of(exchange, &kind, err));
}

/* Frees the report. */
static bool reply_report(struct exchange *exchange, struct document *report, const char *kind,
                         const char *subject, struct error *err)
{
    int format = DOCUMENT_PDF;
    char name[2 * NAME_SIZE];
    TEXT_FORMAT(name, "%s-%s", kind, subject);
    if (exchange_query_choice(exchange, "format", document_format_names, DOCUMENT_FORMAT_COUNT,
                              &format, err))
        return reply_document(exchange, report, (enum document_format)format, name, err);
    document_free(report);
    return false;
}

static bool get_report(struct exchange *exchange, struct error *err)
{
    enum qualification kind;
    json_t *result = result_of(exchange, &kind, err);
    bool ok = result && reply_report(exchange, study_report(kind, result),
                                     qualification_names[kind], json_get_text(result, "id"), err);
    json_decref(result);
    return ok;
}

static bool act(struct exchange *exchange, enum qualification kind, study_action *action,
                struct error *err)
{
    struct db *db = exchange_db(exchange, err);
    json_t *fields = signed_fields(exchange);
    const char *name = exchange_param(exchange, "id");
    bool ok = db && reply_json(exchange, qualify_act(db, kind, name, action, fields, err));
    json_decref(fields);
    return ok;
}

static bool enter(struct exchange *exchange, struct error *err)
{
    return act(exchange, QUALIFY_FIRST_ARTICLE, qualify_enter, err);
}

static bool approve(struct exchange *exchange, struct error *err)
{
    return act(exchange, QUALIFY_FIRST_ARTICLE, qualify_approve, err);
}

static bool reject(struct exchange *exchange, struct error *err)
{
    return act(exchange, QUALIFY_FIRST_ARTICLE, qualify_reject, err);
}

static bool expose(struct exchange *exchange, struct error *err)
{
    return act(exchange, QUALIFY_RELIABILITY, qualify_expose, err);
}

static const char *jig_of(struct exchange *exchange, struct error *err)
{
    const char *jig = exchange_options(exchange)->jig;
    if (!jig)
        (void)reply_error(exchange, HTTP_CONFLICT, err,
                          "no jig is set: start 'lcdqc serve' with --jig FILE, or --jig virtual");
    return jig;
}

static bool start_run(struct exchange *exchange, struct db *db, enum qualification kind,
                      const char *name, struct error *err)
{
    const json_t *body = exchange_body(exchange);
    const char *jig = jig_of(exchange, err);
    char serial[NAME_SIZE] = "", appraiser[NAME_SIZE] = "";
    if (!jig || !field_name(body, "serial", serial, sizeof serial, err) ||
        !field_name(body, "appraiser", appraiser, sizeof appraiser, err))
        return false;
    struct turn turn;
    struct turn_wish wish = {serial, appraiser, text_equal(jig, VIRTUAL_JIG)};
    bool ok = turn_next(db, kind, name, wish, &turn, err) &&
              (turn.left || reply_refuse(exchange, HTTP_CONFLICT));
    struct job job = {
        .activity = ACTIVITY_TEST, .inspection = turn.inspection, .seating = turn.seating};
    TEXT_COPY(job.module, turn.module);
    ok = ok && console_read_faults(exchange, &job, err);
    if (*turn.fault && job.fault_count < JOB_MAX_FAULTS)
        text_copy(job.faults[job.fault_count++], FAULT_SIZE, turn.fault);
    ok = ok && console_start(exchange, &job, err);
    turn_clear(&turn);
    return ok;
}

static bool start_soak(struct exchange *exchange, struct db *db, const char *name,
                       struct error *err)
{
    struct study *study = study_load(db, QUALIFY_SOAK, name, err);
    if (!study)
        return reply_not_found(exchange, err);
    struct job job = {.activity = ACTIVITY_SOAK};
    TEXT_COPY(job.soak, study->uid);
    TEXT_COPY(job.module, study->module->id);
    TEXT_COPY(job.inspection.serial,
              json_string_value(json_array_get(json_object_get(study->plan, "serials"), 0)));
    study_free(study);
    return console_read_faults(exchange, &job, err) && console_start(exchange, &job, err);
}

static bool test_next(struct exchange *exchange, struct error *err)
{
    enum qualification kind;
    struct db *db = db_and_kind(exchange, &kind, err);
    const char *name = exchange_param(exchange, "id");
    return db && (kind == QUALIFY_SOAK ? start_soak(exchange, db, name, err)
                                       : start_run(exchange, db, kind, name, err));
}

static bool get_shift(struct exchange *exchange, struct error *err)
{
    const char *jig = jig_of(exchange, err);
    struct db *db = jig ? exchange_db(exchange, err) : NULL;
    return db && reply_json(exchange, shift_status(db, jig, err));
}

static bool begin_shift_check(struct exchange *exchange, struct error *err)
{
    char reason[2 * NAME_SIZE] = "";
    const char *jig = jig_of(exchange, err);
    struct db *db = jig ? exchange_db(exchange, err) : NULL;
    if (!db || !field_name(exchange_body(exchange), "new_baseline", reason, sizeof reason, err))
        return false;
    if (*reason && exchange_role(exchange) < ROLE_ENGINEER)
        return reply_error(exchange, HTTP_FORBIDDEN, err,
                           "only an engineer may order a new baseline");
    struct shift_order order = {jig, exchange_options(exchange)->limits_dir,
                                exchange_user(exchange), reason};
    char *uid = shift_begin(db, order, err);
    bool ok = uid && reply_json(exchange, study_result(db, QUALIFY_SHIFT_CHECK, uid, err));
    free(uid);
    return ok;
}

static bool try_shift_check(struct exchange *exchange, struct error *err)
{
    const char *id = json_get_text(exchange_body(exchange), "module");
    struct db *db = exchange_db(exchange, err);
    struct module *module =
        db && *id ? module_open(id, exchange_options(exchange)->limits_dir, err) : NULL;
    bool ok = db && (module || !*id) && shift_try_virtual(db, module ? module->id : NULL, err) &&
              reply_json(exchange, shift_status(db, VIRTUAL_JIG, err));
    module_close(module);
    return ok;
}

static bool get_approval(struct exchange *exchange, struct error *err)
{
    struct db *db = exchange_db(exchange, err);
    struct lot *lot = db ? lot_load(db, exchange_param(exchange, "lot"), err) : NULL;
    bool ok = lot ? reply_json(exchange, approval_of_lot(db, lot)) : reply_not_found(exchange, err);
    lot_free(lot);
    return ok;
}

static bool get_tests(struct exchange *exchange, struct error *err)
{
    struct module *module = module_open(exchange_param(exchange, "module"),
                                        exchange_options(exchange)->limits_dir, err);
    if (!module)
        return reply_not_found(exchange, err);
    json_t *tests = qualify_reliability_tests(module, err);
    module_close(module);
    return tests && reply_json(exchange, json_pack("{so}", "tests", tests));
}

/* As a report if the query has a format, else as JSON. */
static bool answer(struct exchange *exchange, const char *name,
                   json_t *(*ask)(struct db *, const json_t *, const char *, struct error *),
                   struct document *(*report)(const json_t *), struct error *err)
{
    struct db *db = exchange_db(exchange, err);
    const char *limits_dir = exchange_options(exchange)->limits_dir;
    json_t *result = db ? ask(db, exchange_body(exchange), limits_dir, err) : NULL;
    if (!result || !exchange_query(exchange, "format"))
        return reply_json(exchange, result);
    bool ok = reply_report(exchange, report(result), name, json_get_text(result, "module"), err);
    json_decref(result);
    return ok;
}

static bool post_rejudge(struct exchange *exchange, struct error *err)
{
    return answer(exchange, "rejudge", what_if_rejudged, rejudge_report, err);
}

static bool post_house_limits(struct exchange *exchange, struct error *err)
{
    return answer(exchange, "house-limits", what_if_house_limits, house_limits_report, err);
}

static const struct route routes[] = {
    {"GET", "/api/v1/studies/:kind", ROLE_VIEWER, list_studies},
    {"POST", "/api/v1/studies/:kind", ROLE_ENGINEER, open_study},
    {"GET", "/api/v1/studies/:kind/:id", ROLE_VIEWER, get_study},
    {"GET", "/api/v1/studies/:kind/:id/report", ROLE_VIEWER, get_report},
    {"POST", "/api/v1/studies/:kind/:id/test", ROLE_OPERATOR, test_next},
    {"POST", "/api/v1/studies/first-article/:id/enter", ROLE_OPERATOR, enter},
    {"POST", "/api/v1/studies/first-article/:id/approve", ROLE_ENGINEER, approve},
    {"POST", "/api/v1/studies/first-article/:id/reject", ROLE_ENGINEER, reject},
    {"POST", "/api/v1/studies/reliability/:id/expose", ROLE_OPERATOR, expose},
    {"GET", "/api/v1/shift-check", ROLE_VIEWER, get_shift},
    {"POST", "/api/v1/shift-check", ROLE_OPERATOR, begin_shift_check},
    {"POST", "/api/v1/shift-check/try", ROLE_ENGINEER, try_shift_check},
    {"GET", "/api/v1/lots/:lot/first-article", ROLE_VIEWER, get_approval},
    {"GET", "/api/v1/modules/:module/reliability", ROLE_VIEWER, get_tests},
    {"POST", "/api/v1/rejudge", ROLE_ENGINEER, post_rejudge},
    {"POST", "/api/v1/house-limits", ROLE_ENGINEER, post_house_limits},
    {0},
};

const struct feature qualify_feature = {.routes = routes};
