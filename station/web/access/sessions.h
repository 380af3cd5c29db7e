/* Who is signed in. Sessions live in memory, so a restart ends them all. Safe from any thread. */
#pragma once

#include "db/users.h"

#define TOKEN_SIZE 65
#define SESSION_IDLE_NS (INT64_C(12) * S_PER_HOUR * NS_PER_S) /* longer than a shift */

struct sessions;

struct sessions *sessions_new(void);
void sessions_free(struct sessions *sessions);

/* When there is no more room, the one that was used longest ago ends. */
void sessions_begin(struct sessions *sessions, const struct user *user, int64_t now_ns,
                    char token[TOKEN_SIZE]);

/* Gives the user as they were at sign-in, and counts as a use. */
MUST_CHECK bool sessions_find(struct sessions *sessions, const char *token, int64_t now_ns,
                              struct user *user);

void sessions_end(struct sessions *sessions, const char *token);
