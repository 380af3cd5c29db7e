/* However the process ends or is stopped, no rail stays on. */
#include "tests/support/harness.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/parallel.h"
#include "base/text/text.h"
#include "station/cli/prompt.h"
#include "station/sequence/power/interrupt.h"
#include "tests/support/tryout.h"

/* What the child's logic supply was last told, where the parent can read it afterwards. */
static volatile struct {
    bool was_on;
    bool is_on;
    bool finished;
} * rail;

static const struct supply_ops *real_ops;
static void (*mishap)(void *context);
static bool in_worker;

static bool note_on(struct supply *supply, double volts, double limit_ma, struct error *err)
{
    rail->was_on = rail->is_on = true;
    return real_ops->set(supply, volts, limit_ma, err);
}

static bool note_off(struct supply *supply, struct error *err)
{
    rail->is_on = false;
    return real_ops->off(supply, err);
}

static void have_mishap(struct operator_ui *ui, const struct step_report *report)
{
    (void)ui;
    if (!text_equal(report->name, "backlight") || report->state != STEP_RUNNING)
        return;
    if (!in_worker) {
        mishap(NULL);
        return;
    }
    struct work_queue *queue = work_queue_open();
    work_queue_add(queue, mishap, NULL);
    work_queue_close(queue);
}

static void test_a_unit(void)
{
    static const struct supply_ops noting = {note_on, note_off};
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGSYS};
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        signal(crashes[i], SIG_DFL); /* cmocka and the sanitizers have handlers of their own */
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    struct tryout tryout;
    tryout_open(&tryout, tryout_module("AH1602B-TMI-JT"), NULL, (struct virtual_options){0});
    struct supply *logic = tryout.setup.jig->supplies[RAIL_LOGIC];
    real_ops = logic->ops;
    logic->ops = &noting;
    tryout.ui.step = have_mishap;
    interrupt_catch();
    rail->finished = runner_test(&tryout.setup, "S1", tryout.options)->verdict == VERDICT_PASS;
    _exit(0);
}

static int status_of(void (*child_main)(void))
{
    rail->was_on = rail->is_on = rail->finished = false;
    fflush(NULL);
    pid_t child = fork();
    if (child == 0)
        child_main();
    int status;
    assert_int_equal(waitpid(child, &status, WUNTRACED), child);
    if (WIFSTOPPED(status))
        kill(child, SIGKILL);
    return status;
}

static void touch_forbidden_page(void *context)
{
    (void)context;
    *(volatile char *)mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) = 1;
}

// NOLINTNEXTLINE(misc-no-recursion): it is meant to run out of stack
static void overflow_stack(void *context)
{
    static void (*volatile again)(void *) = overflow_stack;
    volatile char room[512] = {0};
    again(context);
    room[1] = room[0];
}

static void call_abort(void *context)
{
    (void)context;
    abort();
}

static void call_exit(void *context)
{
    (void)context;
    exit(0);
}

static void send_user_signal(void *context)
{
    (void)context;
    kill(getpid(), SIGUSR1);
    sleep(5);
}

static void a_crash_on_any_thread_cuts_the_power(void **state)
{
    (void)state;
    static const struct {
        void (*mishap)(void *context);
        int signal;
    } cases[] = {{touch_forbidden_page, SIGSEGV},
                 {overflow_stack, SIGSEGV},
                 {call_abort, SIGABRT},
                 {send_user_signal, SIGUSR1},
                 {call_exit, 0}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        mishap = cases[i / 2].mishap;
        in_worker = i % 2;
        int status = status_of(test_a_unit);
        require(rail->was_on && !rail->is_on, "case %zu left the rail on", i);
        require(!rail->finished, "case %zu did not happen", i);
        assert_int_equal(WIFSIGNALED(status) ? WTERMSIG(status) : 0, cases[i / 2].signal);
    }
}

static void use_the_terminal(void *context)
{
    (void)context;
    char answer[PROMPT_SIZE];
    raise(SIGTSTP);
    if (!prompt_is_in_background() || prompt_ask(answer, (struct wait_condition){0}, "%s", "") ||
        tcsetpgrp(STDIN_FILENO, getsid(0)) != 0 || read(STDIN_FILENO, answer, 1) >= 0)
        _exit(1);
}

static void test_in_own_group(void)
{
    setpgid(0, 0);
    test_a_unit();
}

/* As a shell does for a command that ends in &. */
static void start_background_job(void)
{
    int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (setsid() < 0 || terminal < 0 || unlockpt(terminal) != 0 ||
        dup2(open(ptsname(terminal), O_RDWR), STDIN_FILENO) < 0)
        _exit(2);
    _exit(status_of(test_in_own_group) == 0 ? 0 : 1);
}

static void the_terminal_cannot_stop_a_test_in_the_background(void **state)
{
    (void)state;
    mishap = use_the_terminal;
    in_worker = false;
    assert_int_equal(status_of(start_background_job), 0);
    assert_true(rail->finished && !rail->is_on);
}

int main(void)
{
    rail = mmap(NULL, sizeof *rail, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crash_on_any_thread_cuts_the_power),
        cmocka_unit_test(the_terminal_cannot_stop_a_test_in_the_background),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
