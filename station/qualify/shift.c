#include "station/qualify/shift.h"

#include <errno.h>
#include <time.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/embedded.h"
#include "base/file.h"
#include "base/text/text.h"
#include "db/qualify_history.h"
#include "fixtures/jig_file/shift_section.h"
#include "fixtures/real_jig.h"
#include "reports/qualify/assess.h"
#include "station/sequence/setup/jig_setup.h"

/* A check that was left half done for longer starts again. */
#define RESUME_WITHIN_S S_PER_HOUR
#define CLOCK_SLACK_S 300
#define LOTS_IN_MESSAGE 8

struct shift {
    struct shift_settings settings;
    char jig[128]; /* its name */
    bool is_virtual;
    /* Results, or NULL: the latest check, the latest that ended, the latest that passed. */
    json_t *latest;
    json_t *ended;
    json_t *good;
    int64_t good_seq;
};

static char *virtual_settings_path(const struct db *db)
{
    return xasprintf("%s-virtual.ini", db_path(db));
}

static bool read_settings(const struct db *db, const char *jig, struct shift *shift,
                          struct error *err)
{
    shift->is_virtual = text_equal(jig, VIRTUAL_JIG);
    if (shift->is_virtual) {
        char *path = virtual_settings_path(db);
        bool ok = !file_exists(path) || shift_file_read(path, &shift->settings, err);
        TEXT_COPY(shift->jig, VIRTUAL_JIG);
        free(path);
        return ok;
    }
    struct jig_settings settings;
    if (!real_jig_read_settings(jig, &settings, err))
        return false;
    shift->settings = settings.shift;
    TEXT_COPY(shift->jig, settings.name);
    jig_settings_free(&settings);
    return true;
}

/* The last good check is nearly always among the last few, so those are looked at first. */
static bool read_checks(struct db *db, struct shift *shift, struct error *err)
{
    json_t *like = json_pack("{sssbss}", "jig", shift->jig, "virtual", shift->is_virtual, "station",
                             db_station(db));
    bool ok = true;
    for (size_t seen = 0, limit = 4; ok && !shift->good; limit *= 4) {
        json_t *plans = studies_list(db, QUALIFY_SHIFT_CHECK, like, limit, err);
        ok = plans != NULL;
        for (; ok && !shift->good && seen < json_array_size(plans); seen++) {
            const json_t *plan = json_array_get(plans, seen);
            json_t *result = study_result(db, QUALIFY_SHIFT_CHECK, json_get_text(plan, "uid"), err);
            ok = result != NULL;
            if (!shift->latest)
                shift->latest = json_incref(result);
            if (!shift->ended && !study_has_status(result, STUDY_OPEN))
                shift->ended = json_incref(result);
            if (study_has_status(result, STUDY_PASSED)) {
                shift->good = json_incref(result);
                shift->good_seq = json_integer_value(json_object_get(plan, "seq"));
            }
            json_decref(result);
        }
        json_decref(plans);
        if (seen < limit)
            break;
    }
    json_decref(like);
    return ok;
}

static bool is_on(const struct shift *shift)
{
    return shift->settings.every_hours > 0;
}

/* Call shift_clear whatever the result. */
static bool shift_load(struct db *db, const char *jig, struct shift *shift, struct error *err)
{
    *shift = (struct shift){0};
    return read_settings(db, jig, shift, err) && (!is_on(shift) || read_checks(db, shift, err));
}

static void shift_clear(struct shift *shift)
{
    json_decref(shift->latest);
    json_decref(shift->ended);
    json_decref(shift->good);
}

/* NaN for no check, and for one that a clock set back has put in the future. */
static double age_s(const json_t *check)
{
    int64_t opened_s, now_s = time(NULL);
    bool known = timestamp_parse(json_get_text(check, "opened_at"), &opened_s) &&
                 opened_s <= now_s + CLOCK_SLACK_S;
    return known ? (double)(now_s - opened_s) : NAN;
}

static bool is_under_way(const struct shift *shift)
{
    return study_has_status(shift->latest, STUDY_OPEN) && age_s(shift->latest) < RESUME_WITHIN_S;
}

static void describe_block(const struct shift *shift, bool failed, const json_t *lots, char *out,
                           size_t size)
{
    if (failed)
        text_format(out, size, "testing is blocked: the shift check failed: %.160s",
                    json_get_text(shift->ended, "summary"));
    else if (shift->good)
        text_format(out, size,
                    "testing is blocked: the shift check is overdue, the last being of %s",
                    json_get_text(shift->good, "opened_at"));
    else
        text_format(out, size, "testing is blocked: this jig has not had its shift check");
    text_append(out, size, ". Run 'lcdqc shift-check run'");
    for (size_t i = 0; i < json_array_size(lots) && i < LOTS_IN_MESSAGE; i++) {
        const char *name = json_get_text(json_array_get(lots, i), "lot");
        text_append(out, size, "%s%s", i ? ", " : ". Tested since the last good one: ",
                    *name ? name : "units in no lot");
    }
    if (json_array_size(lots) > LOTS_IN_MESSAGE)
        text_append(out, size, " and %zu more", json_array_size(lots) - LOTS_IN_MESSAGE);
}

static json_t *status_of(struct db *db, const struct shift *shift, bool always_list,
                         struct error *err)
{
    const struct shift_settings *settings = &shift->settings;
    bool failed = study_has_status(shift->ended, STUDY_FAILED);
    double left_s = settings->every_hours * S_PER_HOUR - age_s(shift->good);
    bool blocks = is_on(shift) && (failed || !(left_s > 0));
    json_t *lots = shift->good && (blocks || always_list)
                       ? history_lots_between(db, db_station(db), shift->good_seq, INT64_MAX,
                                              shift->is_virtual, err)
                       : json_array();
    if (!lots)
        return NULL;
    char message[512] = "", due_at[TIMESTAMP_SIZE] = "";
    if (blocks)
        describe_block(shift, failed, lots, message, sizeof message);
    if (!failed && isfinite(left_s))
        timestamp_format(time(NULL) + llround(left_s), due_at);
    json_t *status = json_object();
    json_put_text(status, "state",
                  !is_on(shift) ? "off"
                  : failed      ? "failed"
                  : blocks      ? "due"
                                : "good");
    json_put_bool(status, "blocks", blocks);
    json_put_text(status, "message", message);
    json_put_text(status, "jig", shift->jig);
    json_put_bool(status, "virtual", shift->is_virtual);
    json_put_figure(status, "every_hours", is_on(shift) ? settings->every_hours : NAN);
    json_put_text(status, "good", settings->good);
    json_put_text(status, "bad", settings->bad);
    json_put_text(status, "last_good_at", json_get_text(shift->good, "opened_at"));
    json_put_text(status, "due_at", due_at);
    json_put_text(status, "last", json_get_text(shift->ended, "id"));
    json_put_text(status, "under_way",
                  is_under_way(shift) ? json_get_text(shift->latest, "id") : "");
    json_put(status, "lots", lots);
    return status;
}

json_t *shift_status(struct db *db, const char *jig, struct error *err)
{
    struct shift shift;
    json_t *status = shift_load(db, jig, &shift, err) ? status_of(db, &shift, true, err) : NULL;
    shift_clear(&shift);
    return status;
}

bool shift_admit(struct db *db, const char *jig, const char *serial, struct error *err)
{
    struct shift shift;
    json_t *status = shift_load(db, jig, &shift, err) ? status_of(db, &shift, false, err) : NULL;
    bool ok = status && (!json_is_true(json_object_get(status, "blocks")) ||
                         error_set(err, ERROR_ABORTED, "%s", json_get_text(status, "message")));
    if (ok && is_on(&shift) &&
        (text_equal(serial, shift.settings.good) || text_equal(serial, shift.settings.bad)))
        ok = error_set(
            err, ERROR_INPUT,
            "%s is a reference unit of the shift check, and must not enter a yield or a sample",
            serial);
    json_decref(status);
    shift_clear(&shift);
    return ok;
}

/* Handed on unchanged from check to check, so that a slow drift adds up. */
static json_t *baseline_of(const struct shift *shift, const struct module *module)
{
    const char *serial =
        json_string_value(json_array_get(json_object_get(shift->good, "serials"), 0));
    json_t *baseline = json_object(), *reading;
    size_t i;
    if (serial && text_equal(serial, shift->settings.good) &&
        text_equal(json_get_text(shift->good, "module"), module->id))
        json_array_foreach (json_object_get(shift->good, "readings"), i, reading)
            json_put_figure(baseline, json_get_text(reading, "name"),
                            json_get_figure(reading, "baseline"));
    return baseline;
}

static json_t *plan_of(const struct shift *shift, const struct module *module,
                       struct shift_order order, size_t number)
{
    const struct shift_settings *settings = &shift->settings;
    char name[32];
    TEXT_FORMAT(name, "shift-%zu", number);
    json_t *plan = json_pack("{sss[ss]}", "id", name, "serials", settings->good, settings->bad);
    json_put_text(plan, "by", order.by);
    json_put_text(plan, "jig", shift->jig);
    json_put_bool(plan, "virtual", shift->is_virtual);
    json_put_figure(plan, "every_hours", settings->every_hours);
    json_put_figure(plan, "meter_drift_pct", settings->meter_drift_pct);
    json_put_figure(plan, "camera_drift_pct", settings->camera_drift_pct);
    json_put_text(plan, "bad_item", settings->bad_item);
    json_put_text(plan, "virtual_fault", settings->virtual_fault);
    json_put_text(plan, "last_good_at", json_get_text(shift->good, "opened_at"));
    json_put_integer(plan, "last_good_seq", shift->good_seq);
    json_put_text(plan, "new_baseline", order.new_baseline);
    json_put(plan, "baseline", *order.new_baseline ? json_object() : baseline_of(shift, module));
    return plan;
}

static char *open_check(struct db *db, const struct shift *shift, struct shift_order order,
                        struct error *err)
{
    struct module *module = module_open(shift->settings.module, order.limits_dir, err);
    const char *item = shift->settings.bad_item;
    bool ok =
        module && (!*item || module_line(module, item) ||
                   error_set(err, ERROR_INPUT, "[shift] has bad_item = %s, and %s has no such item",
                             item, module->id));
    json_t *like = json_pack("{ss}", "station", db_station(db));
    json_t *earlier = ok ? studies_list(db, QUALIFY_SHIFT_CHECK, like, 0, err) : NULL;
    struct study *study =
        earlier
            ? study_open(db, QUALIFY_SHIFT_CHECK,
                         plan_of(shift, module, order, json_array_size(earlier) + 1), module, err)
            : NULL;
    char *uid = study ? xstrdup(study->uid) : NULL;
    study_free(study);
    json_decref(earlier);
    json_decref(like);
    module_close(module);
    return uid;
}

char *shift_begin(struct db *db, struct shift_order order, struct error *err)
{
    struct shift shift;
    char *uid = NULL;
    bool ok = shift_load(db, order.jig, &shift, err);
    if (ok && !is_on(&shift))
        error_format(err, ERROR_INPUT, "%s",
                     shift.is_virtual
                         ? "the virtual jig has no shift check: see 'lcdqc shift-check try'"
                         : "the jig file has no [shift] section: see docs/qualification.md");
    else if (ok && is_under_way(&shift) && !*order.new_baseline)
        uid = xstrdup(json_get_text(shift.latest, "uid"));
    else if (ok)
        uid = open_check(db, &shift, order, err);
    shift_clear(&shift);
    return uid;
}

bool shift_try_virtual(const struct db *db, const char *module, struct error *err)
{
    char *path = virtual_settings_path(db);
    struct bytes text = {0};
    bool ok;
    if (module) {
        bytes_printf(&text, "%smodule = %s\n",
                     embedded_text(station_files, "qualify/virtual_shift.ini"), module);
        ok = file_write(path, text.data, text.size, err);
    } else {
        ok = unlink(path) == 0 || errno == ENOENT ||
             error_set_errno(err, ERROR_STATION, "cannot remove %s", path);
    }
    bytes_free(&text);
    free(path);
    return ok;
}
