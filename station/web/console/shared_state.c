#include "station/web/console/shared_state.h"

#include <pthread.h>
#include <time.h>

#include "limits/record/record_json.h"
#include "station/web/console/checklist.h"

/* Less than the time for which the server keeps a silent connection. */
#define LONGEST_WAIT_NS (20 * NS_PER_S)
#define ASK_AGAIN_NS (50 * NS_PER_MS)
#define UNWATCHED_NS (10 * NS_PER_S)
/* Versions count on from the time, so that no page takes an earlier run's question for ours. */
#define VERSIONS_PER_S 100000

static const char *const activity_names[ACTIVITY_COUNT] = {"idle", "test", "camera", "doctor",
                                                           "soak"};

/* On the stack of the request that waits in shared_state_start. */
struct ticket {
    const struct job *job;
    struct error *err;
    bool settled;
    bool begun;
};

struct shared_state {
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

struct shared_state *shared_state_new(void)
{
    static const char *const empty[] = {"choice",  "test",  "steps", "question", "result",
                                        "failure", "frame", "focus", "doctor"};
    struct shared_state *shared = xcalloc(1, sizeof *shared);
    pthread_mutex_init(&shared->lock, NULL);
    pthread_cond_init(&shared->changed, NULL);
    shared->version = (int64_t)time(NULL) * VERSIONS_PER_S;
    shared->state = json_pack("{si}", "presses", 0);
    for (size_t i = 0; i < COUNT_OF(empty); i++)
        json_put(shared->state, empty[i], json_null());
    return shared;
}

void shared_state_free(struct shared_state *shared)
{
    json_decref(shared->state);
    pthread_cond_destroy(&shared->changed);
    pthread_mutex_destroy(&shared->lock);
    free(shared);
}

static int64_t now_ns(void)
{
    return clock_now_ns(&CLOCK_REAL);
}

/* With the lock held, as the next two. False once the deadline has passed. */
static bool await_change(struct shared_state *shared, int64_t deadline_ns)
{
    struct timespec deadline = {(time_t)(deadline_ns / NS_PER_S), (long)(deadline_ns % NS_PER_S)};
    return pthread_cond_clockwait(&shared->changed, &shared->lock, CLOCK_MONOTONIC, &deadline) == 0;
}

static void publish(struct shared_state *shared, json_t *members)
{
    json_object_update_new(shared->state, members);
    shared->version++;
    pthread_cond_broadcast(&shared->changed);
}

static bool check_idle(const struct shared_state *shared, struct error *err)
{
    if (shared->stopped)
        return error_set(err, ERROR_ABORTED, "the station is shutting down");
    return (shared->activity == ACTIVITY_IDLE && !shared->ticket) ||
           error_set(err, ERROR_ABORTED, "the jig is busy: wait for it, or abort");
}

void shared_state_publish(struct shared_state *shared, json_t *members)
{
    pthread_mutex_lock(&shared->lock);
    publish(shared, members);
    pthread_mutex_unlock(&shared->lock);
}

bool shared_state_publish_if_idle(struct shared_state *shared, json_t *members, struct error *err)
{
    pthread_mutex_lock(&shared->lock);
    bool idle = check_idle(shared, err);
    if (idle)
        publish(shared, members);
    else
        json_decref(members);
    pthread_mutex_unlock(&shared->lock);
    return idle;
}

json_t *shared_state_member(struct shared_state *shared, const char *key)
{
    pthread_mutex_lock(&shared->lock);
    json_t *copy = json_deep_copy(json_object_get(shared->state, key));
    pthread_mutex_unlock(&shared->lock);
    return copy;
}

void shared_state_stop(struct shared_state *shared)
{
    pthread_mutex_lock(&shared->lock);
    shared->stopped = true;
    pthread_cond_broadcast(&shared->changed);
    pthread_mutex_unlock(&shared->lock);
}

json_t *shared_state_await(struct shared_state *shared, int64_t seen)
{
    int64_t deadline_ns = now_ns() + LONGEST_WAIT_NS;
    pthread_mutex_lock(&shared->lock);
    while (shared->version == seen && !shared->stopped && await_change(shared, deadline_ns))
        continue;
    shared->looked_ns = now_ns();
    json_t *copy = json_deep_copy(shared->state);
    json_put_integer(copy, "version", shared->version);
    json_put_text(copy, "activity", activity_names[shared->activity]);
    pthread_mutex_unlock(&shared->lock);
    return copy;
}

bool shared_state_start(struct shared_state *shared, const struct job *job, struct error *err)
{
    struct ticket ticket = {.job = job, .err = err};
    pthread_mutex_lock(&shared->lock);
    if (check_idle(shared, err)) {
        shared->ticket = &ticket;
        shared->aborted = false;
        pthread_cond_broadcast(&shared->changed);
        while (!ticket.settled)
            pthread_cond_wait(&shared->changed, &shared->lock);
    }
    pthread_mutex_unlock(&shared->lock);
    return ticket.begun;
}

/* A ticket that came before the stop is still handed out, since its request waits on it. */
bool shared_state_take_job(struct shared_state *shared, int64_t wait_ns, struct job *job)
{
    int64_t deadline_ns = now_ns() + wait_ns;
    pthread_mutex_lock(&shared->lock);
    if (!shared->ticket && !shared->stopped)
        await_change(shared, deadline_ns);
    bool goes_on = shared->ticket || !shared->stopped;
    *job = shared->ticket ? *shared->ticket->job : (struct job){.activity = ACTIVITY_IDLE};
    pthread_mutex_unlock(&shared->lock);
    return goes_on;
}

void shared_state_refuse_job(struct shared_state *shared, const struct error *why)
{
    pthread_mutex_lock(&shared->lock);
    *shared->ticket->err = *why;
    shared->ticket->settled = true;
    shared->ticket = NULL;
    pthread_cond_broadcast(&shared->changed);
    pthread_mutex_unlock(&shared->lock);
}

void shared_state_begin_job(struct shared_state *shared, json_t *members)
{
    pthread_mutex_lock(&shared->lock);
    shared->activity = shared->ticket->job->activity;
    shared->ticket->settled = shared->ticket->begun = true;
    shared->ticket = NULL;
    shared->looked_ns = now_ns();
    publish(shared,
            json_pack("{snsnsnsnsnsn}", "test", "steps", "result", "failure", "frame", "focus"));
    publish(shared, members);
    pthread_mutex_unlock(&shared->lock);
}

void shared_state_end_job(struct shared_state *shared, json_t *members)
{
    pthread_mutex_lock(&shared->lock);
    shared->activity = ACTIVITY_IDLE;
    publish(shared, members);
    pthread_mutex_unlock(&shared->lock);
}

void shared_state_abort(struct shared_state *shared)
{
    pthread_mutex_lock(&shared->lock);
    shared->aborted = true;
    pthread_cond_broadcast(&shared->changed);
    pthread_mutex_unlock(&shared->lock);
}

bool shared_state_wants_abort(struct shared_state *shared)
{
    pthread_mutex_lock(&shared->lock);
    bool wants =
        shared->aborted || shared->stopped ||
        (shared->activity == ACTIVITY_CAMERA && now_ns() - shared->looked_ns > UNWATCHED_NS);
    pthread_mutex_unlock(&shared->lock);
    return wants;
}

bool shared_state_ask(struct shared_state *shared, struct question question)
{
    pthread_mutex_lock(&shared->lock);
    shared->question = &question;
    shared->question_id = shared->version;
    shared->answer = false;
    json_put_integer(question.json, "id", shared->question_id);
    publish(shared, json_pack("{so}", "question", question.json));
    for (bool goes_on = true; goes_on && shared->question;) {
        await_change(shared, now_ns() + ASK_AGAIN_NS);
        pthread_mutex_unlock(&shared->lock);
        goes_on = question.waiting.go_on(question.waiting.context);
        pthread_mutex_lock(&shared->lock);
    }
    shared->question = NULL;
    bool yes = shared->answer;
    publish(shared, json_pack("{sn}", "question"));
    pthread_mutex_unlock(&shared->lock);
    return yes;
}

static bool check_question(const struct shared_state *shared, int64_t question, struct error *err)
{
    return (shared->question && shared->question_id == question) ||
           error_set(err, ERROR_ABORTED, "that question is not open");
}

bool shared_state_answer(struct shared_state *shared, int64_t question, bool yes, struct error *err)
{
    pthread_mutex_lock(&shared->lock);
    bool open = check_question(shared, question, err);
    if (open) {
        shared->answer = yes;
        shared->question = NULL;
        publish(shared, json_pack("{sn}", "question"));
    }
    pthread_mutex_unlock(&shared->lock);
    return open;
}

bool shared_state_note_findings(struct shared_state *shared, int64_t question,
                                const json_t *entries, struct error *err)
{
    pthread_mutex_lock(&shared->lock);
    const struct question *open = shared->question;
    bool ok = check_question(shared, question, err) &&
              (open->found || error_set(err, ERROR_ABORTED, "that question is no checklist")) &&
              checklist_read_findings(open->module, entries, open->found, err);
    if (ok) {
        json_put(open->json, "findings", findings_to_json(open->found));
        publish(shared, json_object());
    }
    pthread_mutex_unlock(&shared->lock);
    return ok;
}
