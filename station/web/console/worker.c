#include "station/web/console/worker.h"

#include "base/text/text.h"
#include "base/thread.h"
#include "fixtures/real_jig.h"
#include "limits/record/record_json.h"
#include "station/actions/doctor.h"
#include "station/hook/hook.h"
#include "station/qualify/soak.h"
#include "station/sequence/setup/viewfinder.h"
#include "station/web/console/browser_ui.h"
#include "station/web/console/held_jig.h"
#include "station/web/picture_link.h"

#define IDLE_NS NS_PER_S

struct worker {
    pthread_t thread;
    struct shared_state *shared;
    struct browser_ui browser;
    struct held_jig held;
    int presses;
};

static json_t *failure_json(bool ok, const struct error *err)
{
    return json_pack("{so}", "failure", json_text(ok ? NULL : err->message));
}

static json_t *test_json(const struct inspection *inspection, const struct module *module,
                         const struct admission *admission)
{
    json_t *test = json_object();
    json_put_text(test, "serial", inspection->serial);
    json_put_text(test, "module", module->id);
    json_put_text(test, "lot", inspection->lot);
    json_put_text(test, "operator", inspection->operator_name);
    json_put_text(test, "purpose", purpose_names[inspection->purpose]);
    json_put_integer(test, "earlier_attempts", admission->earlier_attempts);
    json_put_text(test, "first_verdict",
                  admission->has_verdict ? verdict_names[admission->verdict] : NULL);
    return json_pack("{so}", "test", test);
}

/* Its file is read each time, as the jig's is. */
static void run_hook(const struct server_options *options, struct db *db,
                     const struct record *record)
{
    struct hook hook;
    struct error err;
    if (hook_load(&hook, options->hook_file, options->jig, &err))
        hook_tell_record(&hook, db, record);
    else
        notice("the hook was not run for %s: %s", record->serial, err.message);
}

/* Ends the job, so that the verdict is shown, before it waits for the hook. */
static void test_admitted(struct worker *worker, struct db *db, const struct inspection *inspection,
                          const struct admission *admission)
{
    if (admission->has_verdict && !browser_ui_confirm_retest(&worker->browser, admission)) {
        inspect_cancel(db);
        shared_state_end_job(worker->shared, json_pack("{sn}", "test"));
        return;
    }
    struct error err;
    struct record *record = inspect_unit(db, worker->held.setup, inspection, &err);
    if (!record) {
        shared_state_end_job(worker->shared, failure_json(false, &err));
        return;
    }
    /* A device that has been plugged in again works only once it is opened again. */
    if (*record->error && !record->is_virtual)
        held_jig_close(&worker->held);
    shared_state_end_job(worker->shared,
                         json_pack("{so}", "result", picture_link(record_to_json(record))));
    run_hook(worker->held.options, db, record);
    record_free(record);
}

/* Each of these fails only before it has begun its job. */
static bool test(struct worker *worker, const struct job *job, struct error *err)
{
    struct held_jig *held = &worker->held;
    struct inspection inspection = job->inspection;
    struct admission admission;
    /* A handle for each unit, so that its cache of pages does not grow all day. */
    struct db *db = db_open(held->options->db_path, DB_WRITE, err);
    bool ok = db && held_jig_open(held, job, err) &&
              inspect_admit(db, held->setup, &inspection, &admission, err);
    if (ok) {
        json_t *context = json_deep_copy(inspection.context);
        inspection.context = context;
        inspection.ui = &worker->browser.ui;
        shared_state_begin_job(worker->shared, test_json(&inspection, held->module, &admission));
        test_admitted(worker, db, &inspection, &admission);
        json_decref(context);
    }
    db_close(db);
    return ok;
}

static bool show_camera(struct worker *worker, const struct job *job, struct error *err)
{
    if (!held_jig_open(&worker->held, job, err))
        return false;
    shared_state_begin_job(worker->shared, json_object());
    worker->browser.focusing = true;
    bool ok = viewfinder_run(worker->held.setup, &worker->browser.ui, err);
    worker->browser.focusing = false;
    held_jig_close(&worker->held);
    shared_state_end_job(worker->shared, failure_json(ok, err));
    return true;
}

static bool soak(struct worker *worker, const struct job *job, struct error *err)
{
    struct held_jig *held = &worker->held;
    struct db *db = db_open(held->options->db_path, DB_WRITE, err);
    struct study *study = db ? study_load(db, QUALIFY_SOAK, job->soak, err) : NULL;
    bool ok = study && held_jig_open(held, job, err) &&
              soak_admit(db, study, held->setup->is_virtual, err);
    if (ok) {
        struct soak_watcher watcher = {.ui = &worker->browser.ui};
        shared_state_begin_job(worker->shared, json_pack("{ss}", "soak", study->uid));
        bool ended = soak_run(db, study, held->setup, watcher, err);
        held_jig_close(held);
        shared_state_end_job(worker->shared, failure_json(ended, err));
    }
    study_free(study);
    db_close(db);
    return ok;
}

static bool diagnose(struct worker *worker, const struct job *job, struct diagnoses *list,
                     struct error *err)
{
    struct held_jig *held = &worker->held;
    const char *jig = held->options->jig;
    held_jig_close(held);
    if (!doctor_devices(jig, list, err))
        return false;
    if (diagnoses_worst(list) == HEALTH_PROBLEM)
        return true;
    if (!held_jig_open(held, job, err))
        return false;
    action_examine(held->setup, held->options->db_path, !shared_state_wants_abort(worker->shared),
                   list);
    return true;
}

static bool examine(struct worker *worker, const struct job *job, struct error *err)
{
    struct diagnoses list = {0};
    shared_state_begin_job(worker->shared, json_pack("{sn}", "doctor"));
    bool ok = diagnose(worker, job, &list, err);
    json_t *members = failure_json(ok, err);
    if (ok)
        json_put(members, "doctor", diagnoses_to_json(&list));
    free(list.items);
    held_jig_close(&worker->held);
    shared_state_end_job(worker->shared, members);
    return true;
}

/* Holds a real jig while a module is chosen, and leaves it to other programs when none is. */
static void stand_by(struct worker *worker)
{
    struct held_jig *held = &worker->held;
    struct job chosen = {0};
    json_t *choice = shared_state_member(worker->shared, "choice");
    TEXT_COPY(chosen.module, json_get_text(choice, "module"));
    json_decref(choice);

    struct error err; /* the next test meets it again, and reports it */
    bool is_held = held->setup && text_equal(held->module->id, chosen.module);
    if (!*chosen.module || (!is_held && !held_jig_open(held, &chosen, &err)))
        held_jig_close(held);
    else if (held_jig_has_switch(held) && held_jig_switch_pressed(held))
        shared_state_publish(worker->shared, json_pack("{si}", "presses", ++worker->presses));
}

static void *work(void *context)
{
    static bool (*const handlers[ACTIVITY_COUNT])(
        struct worker *, const struct job *, struct error *) = {[ACTIVITY_TEST] = test,
                                                                [ACTIVITY_CAMERA] = show_camera,
                                                                [ACTIVITY_DOCTOR] = examine,
                                                                [ACTIVITY_SOAK] = soak};
    struct worker *worker = context;
    struct job job = {0};
    struct error err;
    for (int64_t wait_ns = IDLE_NS; shared_state_take_job(worker->shared, wait_ns, &job);) {
        if (job.activity == ACTIVITY_IDLE)
            stand_by(worker);
        else if (!handlers[job.activity](worker, &job, &err))
            shared_state_refuse_job(worker->shared, &err);
        bool soon = job.activity != ACTIVITY_IDLE || held_jig_has_switch(&worker->held);
        wait_ns = soon ? CONTROL_POLL_NS : IDLE_NS;
    }
    held_jig_close(&worker->held);
    return NULL;
}

/* Opening a jig turns off whatever a process that was killed has left on. */
static bool make_jig_safe(const char *name, struct error *err)
{
    if (text_equal(name, VIRTUAL_JIG))
        return true;
    struct jig *jig = real_jig_open(name, NULL, err);
    if (!jig && err->kind == ERROR_INPUT)
        return false;
    if (!jig)
        notice("the jig is not ready: %s", err->message);
    jig_close(jig);
    return true;
}

struct worker *worker_start(const struct server_options *options, struct shared_state *shared,
                            struct preview *preview, struct error *err)
{
    if (!make_jig_safe(options->jig, err))
        return NULL;
    struct worker *worker = xmalloc(sizeof *worker);
    *worker = (struct worker){.shared = shared,
                              .browser = browser_ui_make(shared, preview),
                              .held = {.options = options}};
    if (thread_start(&worker->thread, work, worker))
        return worker;
    error_format_errno(err, ERROR_STATION, "the jig's thread could not start");
    free(worker);
    return NULL;
}

void worker_join(struct worker *worker)
{
    if (!worker)
        return;
    pthread_join(worker->thread, NULL);
    free(worker);
}
