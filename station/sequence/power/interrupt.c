#include "station/sequence/power/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "base/thread.h"

/* Should cutting the power hang in a crashed process, the alarm ends it. */
#define LAST_RESORT_S 10
#define WAIT_STEP_NS 1000000
/* No thread blocks this signal, so it can call the thread that owns the rails away from its work.
 */
#define SUMMONS SIGSYS

static atomic_int raised;
static void (*_Atomic guard)(void *context);
static void *_Atomic guard_context;
static _Atomic pthread_t owner;
static atomic_bool is_summoned, is_cut;

static void on_stop(int number)
{
    raised = number;
}

static void cut_power(void)
{
    void (*cut)(void *) = atomic_exchange(&guard, NULL);
    if (cut)
        cut(guard_context);
    is_cut = true;
}

/*
 * The thread that owns the rails cuts them, and then stays in its handler. If another thread cut
 * them, the owner could be in the middle of a command, or could switch one on again.
 */
static void run_guard(void)
{
    if (!guard && !is_summoned)
        return;
    signal(SIGALRM, SIG_DFL);
    alarm(LAST_RESORT_S);
    if (pthread_equal(owner, pthread_self())) {
        cut_power();
        return;
    }
    if (!atomic_exchange(&is_summoned, true) && pthread_kill(owner, SUMMONS) != 0)
        cut_power();
    while (!is_cut)
        nanosleep(&(struct timespec){.tv_nsec = WAIT_STEP_NS}, NULL);
}

/* Not async-signal-safe, but the process is lost anyway, and the alternative is a live rail. */
static void on_fatal(int number)
{
    run_guard();
    while (number == SUMMONS && is_summoned && pthread_equal(owner, pthread_self()))
        pause();
    signal(number, SIG_DFL);
    raise(number);
}

void interrupt_catch(void)
{
    static const int stops[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    static const int suspensions[] = {SIGTSTP, SIGTTIN, SIGTTOU};
    for (size_t i = 0; i < COUNT_OF(stops); i++)
        sigaction(stops[i], &(struct sigaction){.sa_handler = on_stop}, NULL);
    for (size_t i = 0; i < COUNT_OF(suspensions); i++)
        signal(suspensions[i], SIG_IGN);
}

int interrupt_signal(void)
{
    return raised;
}

/* A signal that is already handled stays so: a sanitizer's report is worth more. */
static void catch_if_unhandled(int number)
{
    struct sigaction before, action = {.sa_handler = on_fatal, .sa_flags = SA_ONSTACK};
    sigfillset(&action.sa_mask);
    sigdelset(&action.sa_mask, SIGALRM);
    if (sigaction(number, NULL, &before) == 0 &&
        (before.sa_handler == SIG_DFL || number == SUMMONS))
        sigaction(number, &action, NULL);
}

static void catch_fatal_signals(void)
{
    static const int fatal[] = {SIGSEGV, SIGBUS,  SIGFPE,  SIGILL,    SIGTRAP, SIGSYS,  SIGABRT,
                                SIGINT,  SIGTERM, SIGHUP,  SIGQUIT,   SIGUSR1, SIGUSR2, SIGALRM,
                                SIGXCPU, SIGXFSZ, SIGPIPE, SIGVTALRM, SIGPROF, SIGIO,   SIGPWR};
    for (size_t i = 0; i < COUNT_OF(fatal); i++)
        catch_if_unhandled(fatal[i]);
    for (int number = SIGRTMIN; number <= SIGRTMAX; number++)
        catch_if_unhandled(number);
}

void interrupt_guard(void (*cut)(void *context), void *context)
{
    static atomic_flag installed = ATOMIC_FLAG_INIT;
    if (!atomic_flag_test_and_set(&installed)) {
        atexit(run_guard);
        catch_fatal_signals();
    }
    if (cut) {
        thread_guard_stack();
        guard_context = context;
        owner = pthread_self();
    }
    guard = cut;
}
