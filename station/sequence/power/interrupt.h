/* Ways for the process to end that must not leave a rail on. */
#pragma once

#include "base/common.h"

/*
 * From now on SIGINT, SIGTERM, SIGHUP and SIGQUIT only raise a flag and break blocking reads, so
 * that work can stop in order; and the terminal cannot suspend us, even in the background.
 */
void interrupt_catch(void);

/* The signal that has come, or 0. It stays raised. */
int interrupt_signal(void);

/*
 * Has `cut` called on this thread if any thread exits the process, crashes or gets a fatal signal.
 * NULL takes that back. There is one guard at a time.
 */
void interrupt_guard(void (*cut)(void *context), void *context);
