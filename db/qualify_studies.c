#include "db/qualify_studies.h"

#include <inttypes.h>

#include "base/random.h"
#include "base/text/text.h"
#include "db/journal/journal.h"
#include "db/query.h"

#define ENTRY_STUDY_EVENT "study-event"

const char *const qualification_names[QUALIFY_COUNT] = {
    "first-article", "reliability", "soak", "gauge", "attribute", "shift-check"};

static const char *const entry_kinds[QUALIFY_COUNT] = {"study-first-article", "study-reliability",
                                                       "study-soak",          "study-gauge",
                                                       "study-attribute",     "study-shift-check"};

static bool is_like(const json_t *plan, const json_t *like)
{
    const char *key;
    const json_t *value;
    json_object_foreach ((json_t *)like, key, value)
        if (!json_equal(json_object_get(plan, key), value))
            return false;
    return true;
}

json_t *studies_list(struct db *db, enum qualification kind, const json_t *like, size_t limit,
                     struct error *err)
{
    json_t *plans = json_array();
    bool ok = true;
    struct query *rows = query_start(
        db, "qualify/studies", SQL_VALUES(sql_text(entry_kinds[kind]), sql_text(db_station(db))));
    while (ok && (!limit || json_array_size(plans) < limit) && query_next(rows)) {
        json_t *plan = journal_parse(query_text(rows, "body"), err);
        if ((ok = plan != NULL)) {
            json_put_text(plan, "uid", query_text(rows, "uid"));
            json_put_text(plan, "station", query_text(rows, "station"));
            json_put_integer(plan, "seq", query_integer(rows, "seq"));
            if (is_like(plan, like))
                json_array_append(plans, plan);
        }
        json_decref(plan);
    }
    if (query_finish(rows, err) && ok)
        return plans;
    json_decref(plans);
    return NULL;
}

/* Leaves `uid` empty if there is none. `own` looks at this station alone. */
static bool find_named(struct db *db, enum qualification kind, const char *name, bool own,
                       char uid[UID_SIZE], struct error *err)
{
    json_t *like = json_pack("{so}", "id", json_text(name));
    if (own)
        json_put_text(like, "station", db_station(db));
    json_t *found = studies_list(db, kind, like, 1, err);
    bool ok = found != NULL;
    text_copy(uid, UID_SIZE, json_get_text(json_array_get(found, 0), "uid"));
    json_decref(found);
    json_decref(like);
    return ok;
}

/* Leaves `plan` NULL if there is no study of that uid. */
static bool read_opening(struct db *db, struct study *study, struct error *err)
{
    bool ok = true;
    struct query *row = query_start(
        db, "qualify/study", SQL_VALUES(sql_text(entry_kinds[study->kind]), sql_text(study->uid)));
    if (query_next(row)) {
        TEXT_COPY(study->station, query_text(row, "station"));
        TEXT_COPY(study->opened_at, query_text(row, "stored_at"));
        study->seq = query_integer(row, "seq");
        ok = (study->plan = journal_parse(query_text(row, "body"), err)) != NULL;
        TEXT_COPY(study->name, json_get_text(study->plan, "id"));
    }
    return query_finish(row, err) && ok;
}

static bool read_run(struct db *db, struct study *study, const char *uid, int64_t seq,
                     struct error *err)
{
    struct attempts found;
    bool ok = records_find(db, (struct attempt_filter){.uid = uid}, &found, err) &&
              (found.count ||
               error_set(err, ERROR_STATION, "record %s of study %s is missing", uid, study->name));
    if (ok) {
        struct record *record = found.items[0].record;
        const json_t *slot = json_object_get(json_object_get(record->context, "study"), "slot");
        *LIST_APPEND(&study->runs) = (struct study_run){record, slot, seq, found.items[0].voided};
        found.items[0].record = NULL;
    }
    attempts_clear(&found);
    return ok;
}

static void take_nature(struct study *study, const json_t *body)
{
    const json_t *is_virtual = json_object_get(body, "virtual");
    study->settled |= is_virtual != NULL;
    study->is_virtual |= json_is_true(is_virtual);
}

static bool read_events(struct db *db, struct study *study, struct error *err)
{
    bool ok = true;
    struct query *rows = query_start(db, "qualify/events", SQL_VALUES(sql_text(study->uid)));
    while (ok && query_next(rows)) {
        json_t *event = journal_parse(query_text(rows, "body"), err);
        if (!(ok = event != NULL))
            break;
        json_put_text(event, "at", query_text(rows, "stored_at"));
        json_array_append_new(study->events, event);
        take_nature(study, event);
        if (text_equal(json_get_text(event, "event"), "run"))
            ok = read_run(db, study, json_get_text(event, "record"), query_integer(rows, "seq"),
                          err);
    }
    return query_finish(rows, err) && ok;
}

static bool read_study(struct db *db, struct study *study, const char *name, struct error *err)
{
    TEXT_COPY(study->uid, name);
    if (!read_opening(db, study, err) ||
        (!study->plan && (!find_named(db, study->kind, name, false, study->uid, err) ||
                          !read_opening(db, study, err))))
        return false;
    const char *kind = qualification_names[study->kind];
    if (!study->plan)
        return error_set(err, ERROR_INPUT, "there is no %s study '%s'; see 'lcdqc %s list'", kind,
                         name, kind);
    take_nature(study, study->plan);
    study->module = records_limits(db, json_get_text(study->plan, "limits"), err);
    return study->module && read_events(db, study, err);
}

struct study *study_load(struct db *db, enum qualification kind, const char *name,
                         struct error *err)
{
    struct study *study = xcalloc(1, sizeof *study);
    study->kind = kind;
    study->events = json_array();
    if (read_study(db, study, name, err))
        return study;
    study_free(study);
    return NULL;
}

void study_free(struct study *study)
{
    if (!study)
        return;
    for (size_t i = 0; i < study->runs.count; i++)
        record_free(study->runs.items[i].record);
    free(study->runs.items);
    json_decref(study->plan);
    json_decref(study->events);
    module_close(study->module);
    free(study);
}

static bool store_plan(struct db *db, enum qualification kind, const char *uid, json_t *plan,
                       const struct module *module, struct error *err)
{
    char taken[UID_SIZE];
    if (!find_named(db, kind, json_get_text(plan, "id"), true, taken, err))
        return false;
    if (*taken)
        return error_set(err, ERROR_INPUT, "there is a %s study '%s' already",
                         qualification_names[kind], json_get_text(plan, "id"));
    json_put_text(plan, "module", module->id);
    json_put_text(plan, "limits", module->digest);
    return limit_set_keep(db, module, err) &&
           journal_append(db, entry_kinds[kind], uid, json_incref(plan), err);
}

struct study *study_open(struct db *db, enum qualification kind, json_t *plan,
                         const struct module *module, struct error *err)
{
    char uid[UID_SIZE];
    TEXT_FORMAT(uid, "%016" PRIx64 "%016" PRIx64, random_entropy(), random_entropy());
    bool ok = db_begin(db, err) && db_end(db, store_plan(db, kind, uid, plan, module, err), err);
    json_decref(plan);
    return ok ? study_load(db, kind, uid, err) : NULL;
}

static bool check_own(const struct db *db, const struct study *study, struct error *err)
{
    return text_equal(study->station, db_station(db)) ||
           error_set(err, ERROR_INPUT, "study %s is another station's", study->name);
}

static bool append_event(struct db *db, const char *uid, const char *event, json_t *details,
                         struct error *err)
{
    json_put_text(details, "event", event);
    return journal_append(db, ENTRY_STUDY_EVENT, uid, details, err);
}

bool study_add_event(struct db *db, const struct study *study, const char *event, json_t *details,
                     struct error *err)
{
    if (check_own(db, study, err))
        return append_event(db, study->uid, event, details, err);
    json_decref(details);
    return false;
}

const json_t *study_last_event(const struct study *study, const char *event)
{
    for (size_t i = json_array_size(study->events); i-- > 0;)
        if (text_equal(json_get_text(json_array_get(study->events, i), "event"), event))
            return json_array_get(study->events, i);
    return NULL;
}

bool study_admit(const struct db *db, const struct study *study, bool is_virtual, struct error *err)
{
    if (study->settled && study->is_virtual != is_virtual)
        return error_set(err, ERROR_INPUT,
                         "study %s is %s, and virtual units never share a study with real ones",
                         study->name, study->is_virtual ? "virtual" : "real");
    return check_own(db, study, err);
}

json_t *study_context(const struct study *study, const json_t *slot)
{
    return json_pack("{s{ssssssso}}", "study", "uid", study->uid, "kind",
                     qualification_names[study->kind], "id", study->name, "slot",
                     json_deep_copy(slot));
}

bool study_store_record(struct db *db, struct record *record, const struct module *module,
                        struct error *err)
{
    const char *uid = json_get_text(json_object_get(record->context, "study"), "uid");
    if (!*uid)
        return records_store(db, record, module, err);
    if (!db_begin(db, err))
        return false;
    bool ok = records_store(db, record, module, err) &&
              append_event(
                  db, uid, "run",
                  json_pack("{sssb}", "record", record->uid, "virtual", record->is_virtual), err);
    return db_end(db, ok, err);
}
