/*
 * Where the mockup keeps a clock, it replaces the program's monotonic one. Waiting moves it and
 * working does not, so what the program measures is the same on a fast and on a busy machine.
 */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "tests/kernel/protocol.h"

#define NS_PER_S INT64_C(1000000000)
#define LOOK_NS 1000 /* each look at the clock moves it, or a busy wait would never end */

static _Atomic int64_t *now_ns;

__attribute__((constructor)) static void find_clock(void)
{
    char path[PATH_MAX];
    const char *folder = getenv(MOCKUP_VARIABLE);
    snprintf(path, sizeof path, "%s" MOCKUP_CLOCK, folder ? folder : "");
    int fd = folder ? open(path, O_RDWR | O_CLOEXEC) : -1;
    if (fd < 0)
        return;
    now_ns = mmap(NULL, sizeof *now_ns, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    close(fd);
}

static int read_clock(clockid_t clock, struct timespec *time)
{
    if (!now_ns || clock != CLOCK_MONOTONIC)
        return (int)syscall(SYS_clock_gettime, clock, time);
    int64_t ns = atomic_fetch_add(now_ns, LOOK_NS);
    *time = (struct timespec){ns / NS_PER_S, ns % NS_PER_S};
    return 0;
}

static int sleep_on_clock(clockid_t clock, int flags, const struct timespec *time,
                          struct timespec *left)
{
    if (!now_ns || clock != CLOCK_MONOTONIC)
        return syscall(SYS_clock_nanosleep, clock, flags, time, left) == 0 ? 0 : errno;
    int64_t ns = time->tv_sec * NS_PER_S + time->tv_nsec - (flags & TIMER_ABSTIME ? *now_ns : 0);
    if (ns > 0)
        *now_ns += ns;
    return 0;
}

EXPORT(read_clock, clock_gettime);
EXPORT(sleep_on_clock, clock_nanosleep);
