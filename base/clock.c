#include "base/clock.h"

#include <errno.h>
#include <string.h>
#include <time.h>

/* The scheduler oversleeps by about this much, which would dwarf a bus cycle. */
#define SPIN_BELOW_NS (100 * NS_PER_US)

int64_t clock_now_ns(const struct clock *clock)
{
    if (clock->is_virtual)
        return clock->virtual_ns;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * NS_PER_S + now.tv_nsec;
}

void clock_sleep_ns(struct clock *clock, int64_t duration_ns)
{
    clock_sleep_until(clock, clock_now_ns(clock) + duration_ns);
}

void clock_sleep_until(struct clock *clock, int64_t deadline_ns)
{
    if (clock->is_virtual) {
        if (deadline_ns > clock->virtual_ns)
            clock->virtual_ns = deadline_ns;
        return;
    }
    struct timespec deadline = {(time_t)(deadline_ns / NS_PER_S), (long)(deadline_ns % NS_PER_S)};
    if (deadline_ns - clock_now_ns(clock) > SPIN_BELOW_NS)
        while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, NULL) == EINTR)
            continue;
    while (clock_now_ns(clock) < deadline_ns)
        continue;
}

void timestamp_now(char out[TIMESTAMP_SIZE])
{
    timestamp_format(time(NULL), out);
}

void timestamp_format(int64_t unix_s, char out[TIMESTAMP_SIZE])
{
    time_t moment = (time_t)unix_s;
    struct tm parts;
    if (!gmtime_r(&moment, &parts) || !strftime(out, TIMESTAMP_SIZE, "%Y-%m-%dT%H:%M:%SZ", &parts))
        out[0] = '\0';
}

bool timestamp_parse(const char *text, int64_t *unix_s)
{
    struct tm parts = {0};
    const char *rest = strptime(text, "%Y-%m-%d", &parts);
    if (rest && *rest)
        rest = strptime(rest, "T%H:%M:%SZ", &parts);
    if (!rest || *rest)
        return false;
    int day = parts.tm_mday;
    *unix_s = timegm(&parts);
    return parts.tm_mday == day; /* timegm turns 30 February into March */
}

bool date_is_valid(const char *text)
{
    int64_t unix_s;
    return strlen(text) == strlen("YYYY-MM-DD") && timestamp_parse(text, &unix_s);
}
