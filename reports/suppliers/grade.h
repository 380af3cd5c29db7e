/* A supplier's grade and trend, from its counts. */
#pragma once

#include "base/common.h"

#define GRADE_FORMULA                                                                              \
    "score = 60 x share of decided lots accepted + 40 x max(0, 1 - DPPM / 100000); "               \
    "A from 90, B from 80, C from 65, else D"

struct grade {
    double score;     /* 0 to 100; NaN without a decided lot */
    char letter[2];   /* "" without a score */
    bool provisional; /* it rests on fewer than five decided lots */
};

struct grade grade_of(int64_t lots_accepted, int64_t lots_rejected, double dppm);

/* Only such a grade is ranked: a lucky lot or two must not head the list. */
bool grade_is_settled(const struct grade *grade);

enum trend {
    TREND_UNKNOWN, /* fewer than four lots */
    TREND_STEADY,  /* no change beyond chance */
    TREND_IMPROVING,
    TREND_WORSENING,
    TREND_COUNT,
};

extern const char *const trend_names[TREND_COUNT]; /* "" if unknown */

struct sample {
    int64_t units;
    int64_t defectives;
};

/* Compares the newer and the older half of the last ten samples, which come oldest first. */
enum trend trend_of(const struct sample *samples, size_t count);
