/* Time. All waiting on a jig goes through its clock, so that the virtual jig need not sleep. */
#pragma once

#include "base/common.h"

#define NS_PER_US INT64_C(1000)
#define NS_PER_MS INT64_C(1000000)
#define NS_PER_S INT64_C(1000000000)
#define S_PER_HOUR 3600
#define S_PER_DAY INT64_C(86400)

struct clock {
    bool is_virtual;
    int64_t virtual_ns;
};

/* CLOCK_MONOTONIC, the clock of V4L2's timestamps. */
#define CLOCK_REAL ((struct clock){.is_virtual = false})

/* Moves only when it is slept on. */
#define CLOCK_VIRTUAL ((struct clock){.is_virtual = true})

int64_t clock_now_ns(const struct clock *clock);

/* Waits at least this long, signals or not. */
void clock_sleep_ns(struct clock *clock, int64_t duration_ns);
void clock_sleep_until(struct clock *clock, int64_t deadline_ns);

/* "2026-03-01T08:30:00Z": always UTC, so that text order is time order. */
#define TIMESTAMP_SIZE 21

void timestamp_now(char out[TIMESTAMP_SIZE]);
void timestamp_format(int64_t unix_s, char out[TIMESTAMP_SIZE]);

/* Takes a timestamp, or a date alone ("2026-03-01") as its midnight. */
MUST_CHECK bool timestamp_parse(const char *text, int64_t *unix_s);

/* Whether it is a day of the calendar as YYYY-MM-DD, with nothing after it. */
bool date_is_valid(const char *text);
