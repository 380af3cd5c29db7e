/* Threads that cannot keep a crash from the handler that cuts the power. */
#pragma once

#include <pthread.h>

#include "base/common.h"

/*
 * Starts a thread that takes no signals but those of a crash, and has a stack of its own for them.
 * On failure, errno says why. The caller joins it.
 */
MUST_CHECK bool thread_start(pthread_t *thread, void *(*run)(void *context), void *context);

/* Gives the calling thread such a stack if it has none, so that an overflow can be handled too. */
void thread_guard_stack(void);
