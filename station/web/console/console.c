#include "station/web/console/console.h"

#include "base/json_fields.h"
#include "base/text/text.h"
#include "db/lots/lots.h"
#include "station/web/console/numbering.h"
#include "station/web/console/worker.h"
#include "station/web/reply.h"

#define NO_VERSION (-1)

extern const struct feature console_feature;

struct console {
    struct shared_state *shared;
    struct preview *preview;
    struct worker *worker; /* NULL where no jig is set */
};

static void interrupt_console(void *state)
{
    shared_state_stop(((struct console *)state)->shared);
}

static void close_console(void *state)
{
    struct console *console = state;
    worker_join(console->worker);
    preview_free(console->preview);
    shared_state_free(console->shared);
    free(console);
}

static void *open_console(const struct server_options *options, struct error *err)
{
    struct console *console = xcalloc(1, sizeof *console);
    console->shared = shared_state_new();
    console->preview = preview_new();
    if (!options->jig ||
        (console->worker = worker_start(options, console->shared, console->preview, err)))
        return console;
    close_console(console);
    return NULL;
}

static struct console *console_of(const struct exchange *exchange)
{
    return exchange_state(exchange, &console_feature);
}

static struct shared_state *shared_of(const struct exchange *exchange)
{
    return console_of(exchange)->shared;
}

/* How every request about the jig ends. */
static bool reply_state(struct exchange *exchange, bool ok, const struct error *err)
{
    if (!ok)
        return err->kind == ERROR_ABORTED && reply_refuse(exchange, HTTP_CONFLICT);
    return reply_json(exchange, shared_state_await(shared_of(exchange), NO_VERSION));
}

static bool check_jig(struct exchange *exchange, struct error *err)
{
    return console_of(exchange)->worker ||
           reply_error(exchange, HTTP_CONFLICT, err,
                       "no jig is set: start 'lcdqc serve' with --jig FILE, or --jig virtual");
}

static bool get_state(struct exchange *exchange, struct error *err)
{
    int64_t seen = NO_VERSION;
    return exchange_query_integer(exchange, "after", 0, INT64_MAX, &seen, err) &&
           reply_json(exchange, shared_state_await(shared_of(exchange), seen));
}

static bool get_frame(struct exchange *exchange, struct error *err)
{
    struct bytes jpeg = {0};
    if (preview_get(console_of(exchange)->preview, &jpeg, err))
        return reply_bytes(exchange, "image/jpeg", &jpeg);
    bytes_free(&jpeg);
    return reply_not_found(exchange, err);
}

/* Fills in the lot's own name and module, and the next serial where there is none. */
static bool follow_lot(struct exchange *exchange, struct job *job, struct error *err)
{
    struct inspection *inspection = &job->inspection;
    struct db *db = exchange_db(exchange, err);
    struct lot *lot = db ? lot_load(db, inspection->lot, err) : NULL;
    if (!lot)
        return false;
    bool ours = text_equal(lot->station, db_station(db));
    TEXT_COPY(inspection->lot, lot->details.name);
    TEXT_COPY(job->module, lot->module);
    if (!*inspection->serial)
        numbering_next(lot, inspection->serial);
    lot_free(lot);
    return ours || error_set(err, ERROR_INPUT, "lot %s is another station's", inspection->lot);
}

static bool read_subject(struct exchange *exchange, struct job *job, struct error *err)
{
    const json_t *body = exchange_body(exchange);
    return field_name(body, "lot", job->inspection.lot, NAME_SIZE, err) &&
           field_name(body, "module", job->module, sizeof job->module, err) &&
           (!*job->inspection.lot || follow_lot(exchange, job, err));
}

static bool choose(struct exchange *exchange, struct error *err)
{
    struct job job = {0};
    bool numbering = false;
    if (!check_jig(exchange, err) || !read_subject(exchange, &job, err) ||
        !field_bool(exchange_body(exchange), "numbering", &numbering, err))
        return false;
    json_t *choice = json_null();
    if (*job.module) {
        struct module *module =
            module_open(job.module, exchange_options(exchange)->limits_dir, err);
        if (!module)
            return false;
        choice = json_pack("{sosssbss}", "lot", json_text(job.inspection.lot), "module", module->id,
                           "numbering", numbering && *job.inspection.lot, "operator",
                           exchange_user(exchange));
        module_close(module);
    }
    json_t *members = json_pack("{sosnsnsn}", "choice", choice, "test", "result", "failure");
    return reply_state(exchange, shared_state_publish_if_idle(shared_of(exchange), members, err),
                       err);
}

/* Units of the sample that have been tried, and must be tried again for a verdict. */
static json_t *owed_serials(const struct lot *lot)
{
    json_t *serials = json_array();
    for (size_t i = 0; i < lot->units.count; i++) {
        const struct drawn_unit *unit = &lot->units.items[i];
        if (unit->state == DRAWN_OWED && unit->place <= lot->sample_size)
            json_array_append_new(serials, json_text(unit->serial));
    }
    return serials;
}

static bool get_lot(struct exchange *exchange, struct error *err)
{
    json_t *choice = shared_state_member(shared_of(exchange), "choice");
    char name[NAME_SIZE], serial[NAME_SIZE];
    TEXT_COPY(name, json_get_text(choice, "lot"));
    json_decref(choice);
    if (!*name)
        return reply_error(exchange, HTTP_NOT_FOUND, err, "no lot is chosen");
    struct db *db = exchange_db(exchange, err);
    struct lot *lot = db ? lot_load(db, name, err) : NULL;
    if (!lot)
        return false;
    numbering_next(lot, serial);
    json_t *json = lot_summary_to_json(lot);
    json_put(json, "next_position", lot->next_position ? json_integer(lot->next_position) : NULL);
    json_put_text(json, "doubt", lot->doubt);
    json_put_text(json, "next_serial", serial);
    json_put(json, "owed", owed_serials(lot));
    lot_free(lot);
    return reply_json(exchange, json);
}

bool console_read_faults(const struct exchange *exchange, struct job *job, struct error *err)
{
    const json_t *faults = json_object_get(exchange_body(exchange), "faults");
    if (faults && (!json_is_array(faults) || json_array_size(faults) > JOB_MAX_FAULTS))
        return error_set(err, ERROR_INPUT, "'faults' must be a list of at most %d", JOB_MAX_FAULTS);
    for (; job->fault_count < json_array_size(faults); job->fault_count++) {
        const char *fault = json_string_value(json_array_get(faults, job->fault_count));
        if (!text_clean_name(job->faults[job->fault_count], FAULT_SIZE, fault ? fault : "", "fault",
                             err))
            return false;
    }
    return true;
}

bool console_start(struct exchange *exchange, struct job *job, struct error *err)
{
    TEXT_COPY(job->inspection.operator_name, exchange_user(exchange));
    return check_jig(exchange, err) &&
           reply_state(exchange, shared_state_start(shared_of(exchange), job, err), err);
}

static bool start_test(struct exchange *exchange, struct error *err)
{
    const json_t *body = exchange_body(exchange);
    struct job job = {.activity = ACTIVITY_TEST};
    int purpose = PURPOSE_INSPECTION;
    if (!field_name(body, "serial", job.inspection.serial, NAME_SIZE, err) ||
        !field_choice(body, "purpose", purpose_names, PURPOSE_COUNT, &purpose, err) ||
        !console_read_faults(exchange, &job, err) || !read_subject(exchange, &job, err))
        return false;
    if (!*job.module || !*job.inspection.serial)
        return error_set(err, ERROR_INPUT, "give a 'lot', or a 'module' and a 'serial'");
    job.inspection.purpose = (enum purpose)purpose;
    return console_start(exchange, &job, err);
}

static bool start_setup(struct exchange *exchange, enum activity activity, struct error *err)
{
    struct job job = {.activity = activity};
    const json_t *body = exchange_body(exchange);
    return field_required(body, "module", err) &&
           field_name(body, "module", job.module, sizeof job.module, err) &&
           console_read_faults(exchange, &job, err) && console_start(exchange, &job, err);
}

static bool start_camera(struct exchange *exchange, struct error *err)
{
    return start_setup(exchange, ACTIVITY_CAMERA, err);
}

static bool start_doctor(struct exchange *exchange, struct error *err)
{
    return start_setup(exchange, ACTIVITY_DOCTOR, err);
}

static bool abort_job(struct exchange *exchange, struct error *err)
{
    shared_state_abort(shared_of(exchange));
    return reply_state(exchange, true, err);
}

static bool read_question(const json_t *body, int64_t *question, struct error *err)
{
    return field_required(body, "question", err) &&
           field_integer(body, "question", 0, INT64_MAX, question, err);
}

static bool answer(struct exchange *exchange, struct error *err)
{
    const json_t *body = exchange_body(exchange);
    int64_t question = 0;
    bool yes = false;
    return read_question(body, &question, err) && field_required(body, "yes", err) &&
           field_bool(body, "yes", &yes, err) &&
           reply_state(exchange, shared_state_answer(shared_of(exchange), question, yes, err), err);
}

static bool note_findings(struct exchange *exchange, struct error *err)
{
    const json_t *body = exchange_body(exchange);
    const json_t *entries = json_object_get(body, "findings");
    int64_t question = 0;
    return read_question(body, &question, err) &&
           reply_state(exchange,
                       shared_state_note_findings(shared_of(exchange), question, entries, err),
                       err);
}

static const struct route routes[] = {
    {"GET", "/api/v1/console", ROLE_VIEWER, get_state},
    {"GET", "/api/v1/console/frame", ROLE_VIEWER, get_frame},
    {"GET", "/api/v1/console/lot", ROLE_VIEWER, get_lot},
    {"POST", "/api/v1/console/choice", ROLE_OPERATOR, choose},
    {"POST", "/api/v1/console/test", ROLE_OPERATOR, start_test},
    {"POST", "/api/v1/console/answer", ROLE_OPERATOR, answer},
    {"POST", "/api/v1/console/findings", ROLE_OPERATOR, note_findings},
    {"POST", "/api/v1/console/abort", ROLE_OPERATOR, abort_job},
    {"POST", "/api/v1/console/camera", ROLE_OPERATOR, start_camera},
    {"POST", "/api/v1/console/doctor", ROLE_OPERATOR, start_doctor},
    {0},
};

const struct feature console_feature = {
    .routes = routes,
    .open = open_console,
    .interrupt = interrupt_console,
    .close = close_console,
};
