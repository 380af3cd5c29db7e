#include "base/thread.h"

#include <errno.h>
#include <signal.h>

#include "base/alloc.h"

/* The handler talks to instruments, with buffers on its stack. Pages that it never uses are free.
 */
#define SIGNAL_STACK_SIZE ((size_t)256 * 1024)

struct start {
    void *(*run)(void *context);
    void *context;
};

static pthread_key_t stack_key;

static void free_stack(void *stack)
{
    sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
    free(stack);
}

static void make_stack_key(void)
{
    pthread_key_create(&stack_key, free_stack);
}

void thread_guard_stack(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    stack_t stack;
    if (sigaltstack(NULL, &stack) != 0 || !(stack.ss_flags & SS_DISABLE))
        return;
    stack = (stack_t){.ss_sp = xmalloc(SIGNAL_STACK_SIZE), .ss_size = SIGNAL_STACK_SIZE};
    pthread_once(&once, make_stack_key);
    pthread_setspecific(stack_key, stack.ss_sp);
    sigaltstack(&stack, NULL);
}

static void *begin(void *context)
{
    struct start start = *(struct start *)context;
    free(context);
    thread_guard_stack();
    return start.run(start.context);
}

bool thread_start(pthread_t *thread, void *(*run)(void *context), void *context)
{
    /* With one of these blocked, the kernel would end the process without calling any handler. */
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGABRT};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigdelset(&blocked, crashes[i]);
    struct start *start = xmalloc(sizeof *start);
    *start = (struct start){run, context};
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    int failure = pthread_create(thread, NULL, begin, start);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (failure)
        free(start);
    errno = failure;
    return !failure;
}
