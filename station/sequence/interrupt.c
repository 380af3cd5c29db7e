#include "station/sequence/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

/* Should cutting the power hang in a crashed process, the alarm ends it. */
#define LAST_RESORT_S 10

static atomic_int raised;
static void (*_Atomic guard)(void *context);
static void *guard_context;

static void on_stop(int number)
{
    raised = number;
}

static void run_guard(void)
{
    void (*cut)(void *) = atomic_exchange(&guard, NULL);
    if (cut)
        cut(guard_context);
}

/* Not async-signal-safe, but the process is lost anyway, and the alternative is a live rail. */
static void on_crash(int number)
{
    alarm(LAST_RESORT_S);
    run_guard();
    raise(number);
}

void interrupt_catch(void)
{
    static const int stops[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    for (size_t i = 0; i < COUNT_OF(stops); i++)
        sigaction(stops[i], &(struct sigaction){.sa_handler = on_stop}, NULL);
    signal(SIGTSTP, SIG_IGN);
}

int interrupt_signal(void)
{
    return raised;
}

static void catch_crashes(void)
{
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    for (size_t i = 0; i < COUNT_OF(crashes); i++) {
        struct sigaction before;
        sigaction(crashes[i], NULL, &before);
        if (before.sa_handler == SIG_DFL) /* a sanitizer's report is worth more */
            sigaction(crashes[i],
                      &(struct sigaction){.sa_handler = on_crash, .sa_flags = (int)SA_RESETHAND},
                      NULL);
    }
}

void interrupt_guard(void (*cut)(void *context), void *context)
{
    static atomic_flag installed = ATOMIC_FLAG_INIT;
    if (!atomic_flag_test_and_set(&installed)) {
        atexit(run_guard);
        catch_crashes();
    }
    if (cut)
        guard_context = context;
    guard = cut;
}
