#include "station/hook/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/text/text.h"

#define POLL_MS 5
#define TIME_TO_DIE_NS NS_PER_S
#define SECRET "PGPASSWORD="

enum {
    READ_END,
    WRITE_END
};

/* We keep both ends of both pipes: so no write raises SIGPIPE, and unread input can be counted. */
struct child {
    pid_t pid;
    int status;
    int input[2];
    int output[2];
    const char *unsent;
    char said[200]; /* the end of its output */
};

static void close_end(int *end)
{
    if (*end >= 0)
        close(*end);
    *end = -1;
}

/* The caller frees the array alone. */
static char **environment_without_secret(void)
{
    size_t count = 0, kept = 0;
    while (environ[count])
        count++;
    char **variables = xcalloc(count + 1, sizeof *variables);
    for (size_t i = 0; i < count; i++)
        if (!text_starts_with(environ[i], SECRET))
            variables[kept++] = environ[i];
    return variables;
}

static bool spawn(struct child *child, const struct child_task *task, struct error *err)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, child->input[READ_END], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, child->output[WRITE_END], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, child->output[WRITE_END], STDERR_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    posix_spawn_file_actions_addchdir_np(&actions, task->folder);

    sigset_t none, all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

    char **variables = environment_without_secret();
    int cause =
        posix_spawnp(&child->pid, task->argv[0], &actions, &attributes, task->argv, variables);
    free(variables);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    errno = cause;
    return !cause || error_set_errno(err, ERROR_STATION, "%s could not be started", task->argv[0]);
}

static void feed(struct child *child)
{
    if (child->input[WRITE_END] < 0)
        return;
    ssize_t sent = write(child->input[WRITE_END], child->unsent, strlen(child->unsent));
    child->unsent += sent > 0 ? sent : 0;
    if (!*child->unsent)
        close_end(&child->input[WRITE_END]);
}

/* Keeps the end of what has come, as one line. */
static void listen_to(struct child *child)
{
    char chunk[65536];
    ssize_t size = read(child->output[READ_END], chunk, sizeof chunk);
    size_t kept = strlen(child->said), room = sizeof child->said - 1;
    for (ssize_t i = size > (ssize_t)room ? size - (ssize_t)room : 0; i < size; i++) {
        if (kept == room)
            memmove(child->said, child->said + 1, --kept);
        child->said[kept++] = (char)((unsigned char)chunk[i] < ' ' ? ' ' : chunk[i]);
    }
    child->said[kept] = '\0';
}

/* Says whether it ended in time. */
static bool attend(struct child *child, int64_t limit_ns)
{
    int64_t deadline_ns = clock_now_ns(&CLOCK_REAL) + limit_ns;
    do {
        feed(child);
        bool ended = waitpid(child->pid, &child->status, WNOHANG) != 0;
        listen_to(child);
        if (ended)
            return true;
        struct pollfd ends[] = {{.fd = child->input[WRITE_END], .events = POLLOUT},
                                {.fd = child->output[READ_END], .events = POLLIN}};
        poll(ends, COUNT_OF(ends), POLL_MS);
    } while (clock_now_ns(&CLOCK_REAL) < deadline_ns);
    return false;
}

static bool see_through(struct child *child, const struct child_task *task, struct error *err)
{
    const char *name = task->argv[0];
    if (!attend(child, (int64_t)(task->timeout_s * (double)NS_PER_S))) {
        kill(-child->pid, SIGKILL);
        attend(child, TIME_TO_DIE_NS);
        return error_set(err, ERROR_STATION, "%s had not finished after %g s, and was stopped",
                         name, task->timeout_s);
    }
    if (WIFSIGNALED(child->status))
        return error_set(err, ERROR_STATION, "%s was ended by signal %d", name,
                         WTERMSIG(child->status));
    if (WEXITSTATUS(child->status))
        return error_set(err, ERROR_STATION, "%s exited with %d", name, WEXITSTATUS(child->status));
    int unread = 0;
    ioctl(child->input[READ_END], FIONREAD, &unread);
    return unread < child->unsent - task->input ||
           error_set(err, ERROR_STATION, "%s did not read its input", name);
}

static bool make_pipes(struct child *child, struct error *err)
{
    return (pipe2(child->input, O_CLOEXEC) == 0 && pipe2(child->output, O_CLOEXEC) == 0 &&
            fcntl(child->input[WRITE_END], F_SETFL, O_NONBLOCK) == 0 &&
            fcntl(child->output[READ_END], F_SETFL, O_NONBLOCK) == 0) ||
           error_set_errno(err, ERROR_STATION, "cannot make a pipe");
}

bool child_run(const struct child_task *task, struct error *err)
{
    struct child child = {.input = {-1, -1}, .output = {-1, -1}, .unsent = task->input};
    bool ok = make_pipes(&child, err) && spawn(&child, task, err) && see_through(&child, task, err);
    const char *said = text_trim(child.said);
    if (!ok && *said)
        TEXT_APPEND(err->message, ": %s", said);
    for (int end = READ_END; end <= WRITE_END; end++) {
        close_end(&child.input[end]);
        close_end(&child.output[end]);
    }
    return ok;
}
