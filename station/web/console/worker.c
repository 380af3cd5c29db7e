#include "station/web/console/worker.h"

#include "base/text.h"
#include "base/thread.h"
#include "fixtures/real_jig.h"
#include "limits/record_json.h"
#include "station/hook/hook.h"
#include "station/qualify/soak.h"
#include "station/sequence/doctor.h"
#include "station/sequence/viewfinder.h"
#include "station/web/console/desk_attendant.h"
#include "station/web/console/mount.h"
#include "station/web/records/picture_link.h"

#define IDLE_NS NS_PER_S

struct worker {
    pthread_t thread;
    struct desk *desk;
    struct desk_attendant attending;
    struct mount mount;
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
    if (admission->has_verdict && !desk_attendant_confirm_retest(&worker->attending, admission)) {
        desk_end_job(worker->desk, json_pack("{sn}", "test"));
        return;
    }
    struct error err;
    struct record *record = inspect_unit(db, worker->mount.rig, inspection, &err);
    if (!record) {
        desk_end_job(worker->desk, failure_json(false, &err));
        return;
    }
    /* A device that has been plugged in again works only once it is opened again. */
    if (*record->error && !record->is_virtual)
        mount_close(&worker->mount);
    desk_end_job(worker->desk, json_pack("{so}", "result", picture_link(record_to_json(record))));
    run_hook(worker->mount.options, db, record);
    record_free(record);
}

/* Each of these fails only before it has begun its job. */
static bool test(struct worker *worker, const struct job *job, struct error *err)
{
    struct mount *mount = &worker->mount;
    struct inspection inspection = job->inspection;
    struct admission admission;
    /* A handle for each unit, so that its cache of pages does not grow all day. */
    struct db *db = db_open(mount->options->db_path, DB_WRITE, err);
    bool ok = db && mount_open(mount, job, err) &&
              inspect_admit(db, mount->rig, &inspection, &admission, err);
    if (ok) {
        json_t *context = json_deep_copy(inspection.context);
        inspection.context = context;
        inspection.attendant = &worker->attending.attendant;
        desk_begin_job(worker->desk, test_json(&inspection, mount->module, &admission));
        test_admitted(worker, db, &inspection, &admission);
        json_decref(context);
    }
    db_close(db);
    return ok;
}

static bool show_camera(struct worker *worker, const struct job *job, struct error *err)
{
    if (!mount_open(&worker->mount, job, err))
        return false;
    desk_begin_job(worker->desk, json_object());
    worker->attending.focusing = true;
    bool ok = viewfinder_run(worker->mount.rig, &worker->attending.attendant, err);
    worker->attending.focusing = false;
    mount_close(&worker->mount);
    desk_end_job(worker->desk, failure_json(ok, err));
    return true;
}

static bool soak(struct worker *worker, const struct job *job, struct error *err)
{
    struct mount *mount = &worker->mount;
    struct db *db = db_open(mount->options->db_path, DB_WRITE, err);
    struct study *study = db ? study_load(db, QUALIFY_SOAK, job->soak, err) : NULL;
    bool ok =
        study && mount_open(mount, job, err) && soak_admit(db, study, mount->rig->is_virtual, err);
    if (ok) {
        struct soak_watcher watcher = {.attendant = &worker->attending.attendant};
        desk_begin_job(worker->desk, json_pack("{ss}", "soak", study->uid));
        bool ended = soak_run(db, study, mount->rig, watcher, err);
        mount_close(mount);
        desk_end_job(worker->desk, failure_json(ended, err));
    }
    study_free(study);
    db_close(db);
    return ok;
}

static bool diagnose(struct worker *worker, const struct job *job, struct diagnoses *list,
                     struct error *err)
{
    struct mount *mount = &worker->mount;
    const char *jig = mount->options->jig;
    mount_close(mount);
    if (!doctor_devices(jig, list, err))
        return false;
    if (diagnoses_worst(list) == HEALTH_PROBLEM)
        return true;
    if (!mount_open(mount, job, err))
        return false;
    doctor_examine(mount->rig, mount->options->db_path, !desk_wants_abort(worker->desk), list);
    return true;
}

static bool examine(struct worker *worker, const struct job *job, struct error *err)
{
    struct diagnoses list = {0};
    desk_begin_job(worker->desk, json_pack("{sn}", "doctor"));
    bool ok = diagnose(worker, job, &list, err);
    json_t *members = failure_json(ok, err);
    if (ok)
        json_put(members, "doctor", diagnoses_to_json(&list));
    free(list.items);
    mount_close(&worker->mount);
    desk_end_job(worker->desk, members);
    return true;
}

/* Holds a real jig while a module is chosen, and leaves it to other programs when none is. */
static void stand_by(struct worker *worker)
{
    struct mount *mount = &worker->mount;
    struct job chosen = {0};
    json_t *choice = desk_member(worker->desk, "choice");
    TEXT_COPY(chosen.module, json_get_text(choice, "module"));
    json_decref(choice);

    struct error err; /* the next test meets it again, and reports it */
    bool is_mounted = mount->rig && text_equal(mount->module->id, chosen.module);
    if (!*chosen.module || (!is_mounted && !mount_open(mount, &chosen, &err)))
        mount_close(mount);
    else if (mount_has_switch(mount) && mount_switch_pressed(mount))
        desk_publish(worker->desk, json_pack("{si}", "presses", ++worker->presses));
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
    for (int64_t wait_ns = IDLE_NS; desk_take_job(worker->desk, wait_ns, &job);) {
        if (job.activity == ACTIVITY_IDLE)
            stand_by(worker);
        else if (!handlers[job.activity](worker, &job, &err))
            desk_refuse_job(worker->desk, &err);
        bool soon = job.activity != ACTIVITY_IDLE || mount_has_switch(&worker->mount);
        wait_ns = soon ? CONTROL_POLL_NS : IDLE_NS;
    }
    mount_close(&worker->mount);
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

struct worker *worker_start(const struct server_options *options, struct desk *desk,
                            struct preview *preview, struct error *err)
{
    if (!make_jig_safe(options->jig, err))
        return NULL;
    struct worker *worker = xmalloc(sizeof *worker);
    *worker = (struct worker){.desk = desk,
                              .attending = desk_attendant_make(desk, preview),
                              .mount = {.options = options}};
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
