/* Dates and times as people and spreadsheets spell them. */
#pragma once

#include "base/common.h"

enum date_order {
    DATE_DMY,
    DATE_MDY,
    DATE_YMD,
    DATE_ORDER_COUNT,
};

#define DATE_ANY_ORDER ((1U << DATE_ORDER_COUNT) - 1)

extern const char *const date_order_names[DATE_ORDER_COUNT];

struct written_date {
    int64_t wall_s; /* the date and time as written, in seconds as if they were UTC */
    bool has_time;
    bool has_zone;
    int offset_s; /* ahead of UTC */
};

/* `order` settles only what the spelling leaves open: 2026-03-01 and 1 Mar 2026 suit any. */
MUST_CHECK bool date_read(const char *text, enum date_order order, struct written_date *date);

/* The orders, a bit each, in which the text is a date that anyone would write. */
unsigned date_orders(const char *text);

/* A time without a zone is local. A date alone is its midnight in UTC, so it stays that day. */
int64_t date_to_unix(const struct written_date *date);
