/*
 * Where the jig's thread and the browsers meet. All that the console shows is kept here, as the
 * JSON object that docs/api.md describes, so that a reload loses nothing. Safe from any thread.
 */
#pragma once

#include "station/web/console/job.h"

struct desk;

struct desk *desk_new(void);
void desk_free(struct desk *desk);

/* Sets these members of the state, in one step, and takes over the object. */
void desk_publish(struct desk *desk, json_t *members);

/* A copy of one member of the state. */
json_t *desk_member(struct desk *desk, const char *key);

/* Aborts the job, refuses new ones and ends all waiting, for good. */
void desk_stop(struct desk *desk);

/* For requests. What does not fit the state of the moment fails with ERROR_ABORTED. */

/* A copy of the state, once its version is not `seen` any more or some seconds have passed. */
json_t *desk_await_state(struct desk *desk, int64_t seen);

/* Returns once the jig's thread has begun the job, or has refused it. */
MUST_CHECK bool desk_start(struct desk *desk, const struct job *job, struct error *err);

/* As desk_publish, but only while the jig is idle. */
MUST_CHECK bool desk_publish_if_idle(struct desk *desk, json_t *members, struct error *err);

/* Whatever is under way, if anything. */
void desk_abort(struct desk *desk);

/* `question` is its id, so that a late or repeated answer never falls on the next one. */
MUST_CHECK bool desk_answer(struct desk *desk, int64_t question, bool yes, struct error *err);

/* Replaces what the operator has found under an open checklist. */
MUST_CHECK bool desk_note_findings(struct desk *desk, int64_t question, const json_t *entries,
                                   struct error *err);

/* For the jig's thread. */

/* Waits so long for a job, and gives an idle one if none comes. False once the desk has stopped. */
MUST_CHECK bool desk_take_job(struct desk *desk, int64_t wait_ns, struct job *job);

/* One of these two follows each job taken; desk_begin_job ends with desk_end_job. They publish. */
void desk_refuse_job(struct desk *desk, const struct error *why);
void desk_begin_job(struct desk *desk, json_t *members);
void desk_end_job(struct desk *desk, json_t *members);

/* Also where the camera is live, and no browser has looked for a while. */
bool desk_wants_abort(struct desk *desk);

struct question {
    json_t *json; /* is taken over, and given an "id" */
    struct patience patience;
    const struct module *module; /* these two for a checklist, else NULL */
    struct findings *found;
};

/* Waits for the operator. False for no, or if patience ran out. */
bool desk_ask(struct desk *desk, struct question question);
