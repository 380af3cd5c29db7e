/*
 * Where the jig's thread and the browsers meet. All that the console shows is kept here, as the
 * JSON object that docs/api.md describes, so that a reload loses nothing. Safe from any thread.
 */
#pragma once

#include "station/web/console/job.h"

struct shared_state;

struct shared_state *shared_state_new(void);
void shared_state_free(struct shared_state *shared);

/* Sets these members of the state, in one step, and takes over the object. */
void shared_state_publish(struct shared_state *shared, json_t *members);

/* A copy of one member of the state. */
json_t *shared_state_member(struct shared_state *shared, const char *key);

/* Aborts the job, refuses new ones and ends all waiting, for good. */
void shared_state_stop(struct shared_state *shared);

/* For requests. What does not fit the state of the moment fails with ERROR_ABORTED. */

/* A copy of the state, once its version is not `seen` any more or some seconds have passed. */
json_t *shared_state_await(struct shared_state *shared, int64_t seen);

/* Returns once the jig's thread has begun the job, or has refused it. */
MUST_CHECK bool shared_state_start(struct shared_state *shared, const struct job *job,
                                   struct error *err);

/* As shared_state_publish, but only while the jig is idle. */
MUST_CHECK bool shared_state_publish_if_idle(struct shared_state *shared, json_t *members,
                                             struct error *err);

/* Whatever is under way, if anything. */
void shared_state_abort(struct shared_state *shared);

/* `question` is its id, so that a late or repeated answer never falls on the next one. */
MUST_CHECK bool shared_state_answer(struct shared_state *shared, int64_t question, bool yes,
                                    struct error *err);

/* Replaces what the operator has found under an open checklist. */
MUST_CHECK bool shared_state_note_findings(struct shared_state *shared, int64_t question,
                                           const json_t *entries, struct error *err);

/* For the jig's thread. */

/* Waits so long for a job, and gives an idle one if none comes. False after shared_state_stop. */
MUST_CHECK bool shared_state_take_job(struct shared_state *shared, int64_t wait_ns,
                                      struct job *job);

/* One of these two follows each job taken; shared_state_begin_job ends with shared_state_end_job.
 * They publish. */
void shared_state_refuse_job(struct shared_state *shared, const struct error *why);
void shared_state_begin_job(struct shared_state *shared, json_t *members);
void shared_state_end_job(struct shared_state *shared, json_t *members);

/* Also where the camera is live, and no browser has looked for a while. */
bool shared_state_wants_abort(struct shared_state *shared);

struct question {
    json_t *json; /* is taken over, and given an "id" */
    struct wait_condition waiting;
    const struct module *module; /* these two for a checklist, else NULL */
    struct findings *found;
};

/* Waits for the operator. False for no, or if `waiting` said to stop. */
bool shared_state_ask(struct shared_state *shared, struct question question);
