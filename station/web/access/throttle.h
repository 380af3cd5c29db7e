/*
 * Slows the guessing of passwords. Failures are counted by name and address together, and more
 * leniently by each alone, so that guessing from one machine locks nobody out at another.
 */
#pragma once

#include "base/common.h"

/* Not safe from several threads. */
struct throttle;

struct sign_in_try {
    const char *name;
    const char *address;
    int64_t now_ns;
};

/* free() ends it. */
struct throttle *throttle_new(void);

/* How long until this may be tried; 0 if now. */
int64_t throttle_wait_ns(const struct throttle *throttle, const struct sign_in_try *try);

void throttle_note(struct throttle *throttle, const struct sign_in_try *try, bool succeeded);
