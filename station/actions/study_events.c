/* What people add to an open study: a sheet's answers, a decision, an exposure. */
#include <string.h>
#include <time.h>

#include "base/clock.h"
#include "base/json_fields.h"
#include "base/text/number.h"
#include "base/text/text.h"
#include "limits/qualify/tables.h"
#include "station/actions/studies.h"

#define ANSWER_SIZE 256
/* People round the hours of an exposure, and read the time off a watch. */
#define ROUNDING_S S_PER_HOUR
#define WATCH_S 120

json_t *qualify_act(struct db *db, enum qualification kind, const char *name, study_action *action,
                    const json_t *fields, struct error *err)
{
    if (!db_begin(db, err))
        return NULL;
    struct study *study = study_load(db, kind, name, err);
    json_t *before = study ? study_assess(db, study, err) : NULL;
    bool ok = db_end(db, before && action(db, study, before, fields, err), err);
    json_t *after = ok ? study_result(db, kind, study->uid, err) : NULL;
    json_decref(before);
    study_free(study);
    return after;
}

/* An event signed by the fields' "by", with their member `remark`. NULL on bad input. */
static json_t *signed_event(const json_t *fields, const char *remark, struct error *err)
{
    char by[NAME_SIZE] = "", words[ANSWER_SIZE] = "";
    if (!field_required(fields, "by", err) || !field_name(fields, "by", by, sizeof by, err) ||
        !field_name(fields, remark, words, sizeof words, err))
        return NULL;
    return json_pack("{ssso}", "by", by, remark, json_text(words));
}

/* A declaration gives "<100" for what it found none of, and the bound is then what counts. */
static bool read_figures(char *text, const json_t *line, bool declared, json_t *entry)
{
    json_t *values = json_array();
    json_put(entry, "values", values);
    if (declared && *text == '<') {
        text++;
        json_put_text(entry, "note", "an upper bound");
    }
    char *rest;
    for (char *word = strtok_r(text, " ;", &rest); word; word = strtok_r(NULL, " ;", &rest)) {
        struct written_number number;
        if (text_equal_nocase(word, json_get_text(line, "unit")))
            continue;
        /* 1,500 ppm may be read two ways, and one of them passes. */
        if (!number_read(word, &number) || (declared && (number.doubtful || number.value < 0)))
            return false;
        if (number.value < 0 && text_equal(json_get_text(line, "unit"), "mm"))
            return false;
        json_array_append_new(values, json_figure(number.value));
    }
    return declared ? json_array_size(values) == 1 : json_array_size(values) > 0;
}

static bool read_answer(char *text, const json_t *line, json_t *entry, struct error *err)
{
    static const char *const words[] = {"pass", "ok", "ng", "fail", "n/a"};
    static const char *const results[] = {"pass", "pass", "fail", "fail", "n/a"};
    const char *key = json_get_text(line, "key");
    int how = text_index(json_get_text(line, "how"), sheet_how_names, HOW_COUNT);
    char whole[ANSWER_SIZE], *note = strchrnul(text, ':');
    TEXT_COPY(whole, text);
    if (*note)
        *note++ = '\0';
    json_put_text(entry, "note", note = text_trim(note));
    int word = text_index(text = text_trim(text), words, COUNT_OF(words));
    bool passes = word >= 0 && text_equal(results[word], "pass");
    if (word >= 0 && !passes) {
        json_put_text(entry, "result", results[word]);
        return *note ||
               error_set(err, ERROR_INPUT, "%s: say why, as in '%s: THE REASON'", key, text);
    }
    if (json_object_get(line, "unit"))
        return read_figures(text, line, how == HOW_DECLARE, entry) ||
               error_set(err, ERROR_INPUT,
                         "%s takes %s in %s, or 'ng: REASON' or 'n/a: REASON'; not '%s'", key,
                         how == HOW_DECLARE ? "one plain figure" : "readings",
                         *json_get_text(line, "unit") ? json_get_text(line, "unit") : "figures",
                         whole);
    json_put_text(entry, "result", "pass");
    if (how != HOW_DOCUMENT)
        return passes ||
               error_set(err, ERROR_INPUT,
                         "%s takes 'pass', 'ng: REASON' or 'n/a: REASON'; not '%s'", key, whole);
    json_put_text(entry, "note", whole);
    return !passes || error_set(err, ERROR_INPUT, "%s takes the document's name or number", key);
}

static bool read_entry(const json_t *result, const json_t *given, const char *key, json_t *entries,
                       struct error *err)
{
    const json_t *line = NULL, *candidate;
    size_t i;
    json_array_foreach (json_object_get(result, "lines"), i, candidate)
        if (text_equal_nocase(json_get_text(candidate, "key"), key))
            line = candidate;
    if (!line)
        return error_set(err, ERROR_INPUT, "the sheet has no line with the key '%.60s'", key);
    if (!json_is_true(json_object_get(line, "enterable")))
        return error_set(err, ERROR_INPUT, "%s is for the station to answer, by its test", key);
    char text[ANSWER_SIZE] = "";
    json_t *entry = json_object();
    json_put(entries, json_get_text(line, "key"), entry);
    return field_required(given, key, err) && field_name(given, key, text, sizeof text, err) &&
           read_answer(text, line, entry, err);
}

static bool check_undecided(const struct study *study, const json_t *result, struct error *err)
{
    return study_has_status(result, STUDY_OPEN) ||
           error_set(err, ERROR_INPUT, "first article %s is %s, and its sheet is final",
                     study->name, json_get_text(result, "status"));
}

bool qualify_enter(struct db *db, const struct study *study, const json_t *result,
                   const json_t *fields, struct error *err)
{
    json_t *given = json_object_get(fields, "set"), *value;
    if (!json_object_size(given))
        return error_set(err, ERROR_INPUT, "there is nothing to enter: 'set' is empty");
    json_t *event = check_undecided(study, result, err) ? signed_event(fields, "note", err) : NULL;
    if (!event)
        return false;
    json_t *entries = json_object();
    json_put(event, "entries", entries);
    const char *key;
    json_object_foreach (given, key, value) {
        if (!read_entry(result, given, key, entries, err)) {
            json_decref(event);
            return false;
        }
    }
    return study_add_event(db, study, "entries", event, err);
}

static bool decide(struct db *db, const struct study *study, const char *status,
                   const json_t *fields, struct error *err)
{
    json_t *event = signed_event(fields, "reason", err);
    if (!event)
        return false;
    json_put_text(event, "status", status);
    return study_add_event(db, study, "decision", event, err);
}

bool qualify_approve(struct db *db, const struct study *study, const json_t *result,
                     const json_t *fields, struct error *err)
{
    bool deviation = false;
    double open = json_get_figure(result, "lines_open");
    double failed = json_get_figure(result, "lines_failed");
    if (!check_undecided(study, result, err) || !field_bool(fields, "deviation", &deviation, err))
        return false;
    if (json_array_size(json_object_get(result, "pending")))
        return error_set(err, ERROR_INPUT, "not every sample has been tested on the jig");
    if (open > 0)
        return error_set(err, ERROR_INPUT, "%g of the sheet's lines are still open", open);
    if (failed > 0 && (!deviation || !*json_get_text(fields, "reason")))
        return error_set(err, ERROR_INPUT,
                         "%g of the sheet's lines are NG: it can be approved only as a deviation, "
                         "with a reason",
                         failed);
    return decide(db, study, STUDY_APPROVED, fields, err);
}

bool qualify_reject(struct db *db, const struct study *study, const json_t *result,
                    const json_t *fields, struct error *err)
{
    return (!study_has_status(result, STUDY_REJECTED) || check_undecided(study, result, err)) &&
           field_required(fields, "reason", err) && decide(db, study, STUDY_REJECTED, fields, err);
}

/* A timestamp, or a local time to the minute. */
static bool read_moment(const char *text, int64_t *unix_s, struct error *err)
{
    if (strchr(text, 'Z') && timestamp_parse(text, unix_s))
        return true;
    struct tm parts = {.tm_isdst = -1};
    const char *rest =
        strptime(text, strchr(text, 'T') ? "%Y-%m-%dT%H:%M" : "%Y-%m-%d %H:%M", &parts);
    int day = parts.tm_mday;
    *unix_s = mktime(&parts);
    return (rest && !*rest && parts.tm_mday == day) ||
           error_set(err, ERROR_INPUT,
                     "'ended' takes a local time such as '2026-03-01 16:30', or "
                     "2026-03-01T08:30:00Z; not '%s'",
                     text);
}

/* Virtual units were in no chamber, so their exposure may be put in the past. */
static bool check_follows_baselines(const struct study *study, const json_t *result,
                                    int64_t ended_s, double hours, struct error *err)
{
    const json_t *unit;
    size_t i;
    json_array_foreach (json_object_get(result, "units"), i, unit) {
        const char *serial = json_get_text(unit, "serial"),
                   *at = json_get_text(unit, "baseline_at");
        int64_t baseline_s;
        if (!timestamp_parse(at, &baseline_s))
            return error_set(err, ERROR_INPUT, "%s has no baseline that passes: test it first",
                             serial);
        bool before = ended_s + WATCH_S < baseline_s ||
                      (double)(ended_s + ROUNDING_S - baseline_s) < hours * S_PER_HOUR;
        if (before && !study->is_virtual)
            return error_set(err, ERROR_INPUT,
                             "that exposure began before the baseline of %s, taken at %s", serial,
                             at);
    }
    return true;
}

bool qualify_expose(struct db *db, const struct study *study, const json_t *result,
                    const json_t *fields, struct error *err)
{
    double required = fmax(json_get_figure(json_object_get(result, "test"), "hours"), 0), hours = 0;
    int64_t now_s = time(NULL), ended_s = now_s;
    char ended[64] = "";
    for (size_t i = 0; i < study->runs.count; i++)
        if (text_equal(json_get_text(study->runs.items[i].slot, "stage"), "retest"))
            return error_set(err, ERROR_INPUT,
                             "a unit has been retested, so the exposure is final");
    if ((required > 0 && !field_required(fields, "hours", err)) ||
        !field_number(fields, "hours", &hours, err) ||
        !field_name(fields, "ended", ended, sizeof ended, err) ||
        (*ended && !read_moment(ended, &ended_s, err)))
        return false;
    if (hours < required)
        return error_set(err, ERROR_INPUT, "the test takes %g h, and %g h is less", required,
                         hours);
    if (ended_s > now_s + WATCH_S)
        return error_set(err, ERROR_INPUT,
                         "%s is still to come: record an exposure once it has ended", ended);
    json_t *event = check_follows_baselines(study, result, ended_s, hours, err)
                        ? signed_event(fields, "note", err)
                        : NULL;
    if (!event)
        return false;
    timestamp_format(ended_s, ended);
    json_put_text(event, "ended", ended);
    json_put_figure(event, "hours", hours);
    return study_add_event(db, study, "exposure", event, err);
}
