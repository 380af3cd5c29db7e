#include "station/web/console/desk.h"

#include <pthread.h>
#include <time.h>

#include "limits/record_json.h"
#include "station/web/console/checklist.h"

/* Less than the time for which the server keeps a silent connection. */
#define LONGEST_WAIT_NS (20 * NS_PER_S)
#define PATIENCE_NS (50 * NS_PER_MS)
#define UNWATCHED_NS (10 * NS_PER_S)
/* Versions count on from the time, so that no page takes an earlier run's question for ours. */
#define VERSIONS_PER_S 100000

static const char *const activity_names[ACTIVITY_COUNT] = {"idle", "test", "camera", "doctor",
                                                           "soak"};

/* On the stack of the request that waits in desk_start. */
struct ticket {
    const struct job *job;
    struct error *err;
    bool settled;
    bool begun;
};

struct desk {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    json_t *state;
    int64_t version;
    int64_t looked_ns;

    enum activity activity;
    struct ticket *ticket;
    bool aborted;
    bool stopped;

    struct question *question; /* NULL unless an answer is awaited */
    int64_t question_id;
    bool answer;
};

struct desk *desk_new(void)
{
    static const char *const empty[] = {"choice",  "test",  "steps", "question", "result",
                                        "failure", "frame", "focus", "doctor"};
    struct desk *desk = xcalloc(1, sizeof *desk);
    pthread_mutex_init(&desk->lock, NULL);
    pthread_cond_init(&desk->changed, NULL);
    desk->version = (int64_t)time(NULL) * VERSIONS_PER_S;
    desk->state = json_pack("{si}", "presses", 0);
    for (size_t i = 0; i < COUNT_OF(empty); i++)
        json_put(desk->state, empty[i], json_null());
    return desk;
}

void desk_free(struct desk *desk)
{
    json_decref(desk->state);
    pthread_cond_destroy(&desk->changed);
    pthread_mutex_destroy(&desk->lock);
    free(desk);
}

static int64_t now_ns(void)
{
    return clock_now_ns(&CLOCK_REAL);
}

/* With the lock held, as the next two. False once the deadline has passed. */
static bool await_change(struct desk *desk, int64_t deadline_ns)
{
    struct timespec deadline = {(time_t)(deadline_ns / NS_PER_S), (long)(deadline_ns % NS_PER_S)};
    return pthread_cond_clockwait(&desk->changed, &desk->lock, CLOCK_MONOTONIC, &deadline) == 0;
}

static void publish(struct desk *desk, json_t *members)
{
    json_object_update_new(desk->state, members);
    desk->version++;
    pthread_cond_broadcast(&desk->changed);
}

static bool check_idle(const struct desk *desk, struct error *err)
{
    if (desk->stopped)
        return error_set(err, ERROR_ABORTED, "the station is shutting down");
    return (desk->activity == ACTIVITY_IDLE && !desk->ticket) ||
           error_set(err, ERROR_ABORTED, "the jig is busy: wait for it, or abort");
}

void desk_publish(struct desk *desk, json_t *members)
{
    pthread_mutex_lock(&desk->lock);
    publish(desk, members);
    pthread_mutex_unlock(&desk->lock);
}

bool desk_publish_if_idle(struct desk *desk, json_t *members, struct error *err)
{
    pthread_mutex_lock(&desk->lock);
    bool idle = check_idle(desk, err);
    if (idle)
        publish(desk, members);
    else
        json_decref(members);
    pthread_mutex_unlock(&desk->lock);
    return idle;
}

json_t *desk_member(struct desk *desk, const char *key)
{
    pthread_mutex_lock(&desk->lock);
    json_t *copy = json_deep_copy(json_object_get(desk->state, key));
    pthread_mutex_unlock(&desk->lock);
    return copy;
}

void desk_stop(struct desk *desk)
{
    pthread_mutex_lock(&desk->lock);
    desk->stopped = true;
    pthread_cond_broadcast(&desk->changed);
    pthread_mutex_unlock(&desk->lock);
}

json_t *desk_await_state(struct desk *desk, int64_t seen)
{
    int64_t deadline_ns = now_ns() + LONGEST_WAIT_NS;
    pthread_mutex_lock(&desk->lock);
    while (desk->version == seen && !desk->stopped && await_change(desk, deadline_ns))
        continue;
    desk->looked_ns = now_ns();
    json_t *copy = json_deep_copy(desk->state);
    json_put_integer(copy, "version", desk->version);
    json_put_text(copy, "activity", activity_names[desk->activity]);
    pthread_mutex_unlock(&desk->lock);
    return copy;
}

bool desk_start(struct desk *desk, const struct job *job, struct error *err)
{
    struct ticket ticket = {.job = job, .err = err};
    pthread_mutex_lock(&desk->lock);
    if (check_idle(desk, err)) {
        desk->ticket = &ticket;
        desk->aborted = false;
        pthread_cond_broadcast(&desk->changed);
        while (!ticket.settled)
            pthread_cond_wait(&desk->changed, &desk->lock);
    }
    pthread_mutex_unlock(&desk->lock);
    return ticket.begun;
}

/* A ticket that came before the stop is still handed out, since its request waits on it. */
bool desk_take_job(struct desk *desk, int64_t wait_ns, struct job *job)
{
    int64_t deadline_ns = now_ns() + wait_ns;
    pthread_mutex_lock(&desk->lock);
    if (!desk->ticket && !desk->stopped)
        await_change(desk, deadline_ns);
    bool goes_on = desk->ticket || !desk->stopped;
    *job = desk->ticket ? *desk->ticket->job : (struct job){.activity = ACTIVITY_IDLE};
    pthread_mutex_unlock(&desk->lock);
    return goes_on;
}

void desk_refuse_job(struct desk *desk, const struct error *why)
{
    pthread_mutex_lock(&desk->lock);
    *desk->ticket->err = *why;
    desk->ticket->settled = true;
    desk->ticket = NULL;
    pthread_cond_broadcast(&desk->changed);
    pthread_mutex_unlock(&desk->lock);
}

void desk_begin_job(struct desk *desk, json_t *members)
{
    pthread_mutex_lock(&desk->lock);
    desk->activity = desk->ticket->job->activity;
    desk->ticket->settled = desk->ticket->begun = true;
    desk->ticket = NULL;
    desk->looked_ns = now_ns();
    publish(desk,
            json_pack("{snsnsnsnsnsn}", "test", "steps", "result", "failure", "frame", "focus"));
    publish(desk, members);
    pthread_mutex_unlock(&desk->lock);
}

void desk_end_job(struct desk *desk, json_t *members)
{
    pthread_mutex_lock(&desk->lock);
    desk->activity = ACTIVITY_IDLE;
    publish(desk, members);
    pthread_mutex_unlock(&desk->lock);
}

void desk_abort(struct desk *desk)
{
    pthread_mutex_lock(&desk->lock);
    desk->aborted = true;
    pthread_cond_broadcast(&desk->changed);
    pthread_mutex_unlock(&desk->lock);
}

bool desk_wants_abort(struct desk *desk)
{
    pthread_mutex_lock(&desk->lock);
    bool wants = desk->aborted || desk->stopped ||
                 (desk->activity == ACTIVITY_CAMERA && now_ns() - desk->looked_ns > UNWATCHED_NS);
    pthread_mutex_unlock(&desk->lock);
    return wants;
}

bool desk_ask(struct desk *desk, struct question question)
{
    pthread_mutex_lock(&desk->lock);
    desk->question = &question;
    desk->question_id = desk->version;
    desk->answer = false;
    json_put_integer(question.json, "id", desk->question_id);
    publish(desk, json_pack("{so}", "question", question.json));
    for (bool patient = true; patient && desk->question;) {
        await_change(desk, now_ns() + PATIENCE_NS);
        pthread_mutex_unlock(&desk->lock);
        patient = question.patience.go_on(question.patience.context);
        pthread_mutex_lock(&desk->lock);
    }
    desk->question = NULL;
    bool yes = desk->answer;
    publish(desk, json_pack("{sn}", "question"));
    pthread_mutex_unlock(&desk->lock);
    return yes;
}

static bool check_question(const struct desk *desk, int64_t question, struct error *err)
{
    return (desk->question && desk->question_id == question) ||
           error_set(err, ERROR_ABORTED, "that question is not open");
}

bool desk_answer(struct desk *desk, int64_t question, bool yes, struct error *err)
{
    pthread_mutex_lock(&desk->lock);
    bool open = check_question(desk, question, err);
    if (open) {
        desk->answer = yes;
        desk->question = NULL;
        publish(desk, json_pack("{sn}", "question"));
    }
    pthread_mutex_unlock(&desk->lock);
    return open;
}

bool desk_note_findings(struct desk *desk, int64_t question, const json_t *entries,
                        struct error *err)
{
    pthread_mutex_lock(&desk->lock);
    const struct question *open = desk->question;
    bool ok = check_question(desk, question, err) &&
              (open->found || error_set(err, ERROR_ABORTED, "that question is no checklist")) &&
              checklist_read_findings(open->module, entries, open->found, err);
    if (ok) {
        json_put(open->json, "findings", findings_to_json(open->found));
        publish(desk, json_object());
    }
    pthread_mutex_unlock(&desk->lock);
    return ok;
}
