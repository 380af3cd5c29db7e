#include "tests/kernel/program.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/text/text.h"
#include "tests/support/harness.h"

#define MAX_ARGUMENTS 24
#define STATUS_OF_SIGNAL 128

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    require(value, "%s is not set: run this through ./run slow", name);
    return value;
}

struct process program_start(struct mockup *mockup, const char *const *arguments)
{
    const char *line[MAX_ARGUMENTS] = {variable("LCDQC")};
    size_t count = 1;
    while (*arguments)
        line[count++] = *arguments++;
    const char *const common[] = {"--json", "--jig", mockup_jig_path(mockup), "--module",
                                  mockup_module(mockup)->id};
    memcpy(line + count, common, sizeof common);

    static int runs;
    char text[4096];
    TEXT_FORMAT(text, "out-%d.json", ++runs);
    struct process process = {.out_path = scratch_path(text)};
    TEXT_FORMAT(text, "%s/tests/kernel/libkernel_shim.so", variable("LCDQC_BUILD"));
    setenv("LD_PRELOAD", text, true);
    TEXT_FORMAT(text, "%s.db", mockup_jig_path(mockup));
    setenv("LCDQC_DB", text, true);
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, process.out_path, O_WRONLY | O_CREAT,
                                     0600);
    assert_int_equal(posix_spawn(&process.pid, line[0], &files, NULL, (char **)line, environ), 0);
    posix_spawn_file_actions_destroy(&files);
    return process;
}

struct outcome program_finish(struct process process)
{
    int status;
    assert_int_equal(waitpid(process.pid, &status, 0), process.pid);
    return (struct outcome){WIFEXITED(status) ? WEXITSTATUS(status)
                                              : STATUS_OF_SIGNAL + WTERMSIG(status),
                            json_load_file(process.out_path, 0, NULL)};
}

struct process program_stop_mid_test(struct mockup *mockup)
{
    struct process process = program_start(mockup, (const char *[]){TEST_A_UNIT, NULL});
    mockup_set_trouble(mockup, (struct mockup_trouble){.stop_when_lit = process.pid});
    int status;
    assert_int_equal(waitpid(process.pid, &status, WUNTRACED), process.pid);
    require(WIFSTOPPED(status), "the test ended before it lit the backlight");
    struct mockup_state state = mockup_get_state(mockup);
    assert_true(state.audit.rail_on[RAIL_LOGIC] && state.audit.rail_on[RAIL_LED1]);
    return process;
}

void assert_verdict(struct outcome outcome, int status, const char *verdict, const char *words)
{
    const char *found = json_get_text(outcome.json, "verdict");
    const char *reason = json_get_text(outcome.json, "reason");
    require(outcome.status == status && text_equal(found, verdict) && strstr(reason, words),
            "status %d, %s: '%s'; expected %d, %s: '%s'", outcome.status, found, reason, status,
            verdict, words);
    json_decref(outcome.json);
}
