/* Repeatable random numbers: the same seed gives the same series on every machine and release. */
#pragma once

#include "base/common.h"

/* Set `state` to the seed. */
struct random {
    uint64_t state;
};

uint64_t random_next(struct random *random);
uint64_t random_below(struct random *random, uint64_t bound);
double random_uniform(struct random *random, double low, double high);
double random_normal(struct random *random, double mean, double sigma);

/* Bits from the kernel, for a seed or a name that nobody should be able to foresee. */
uint64_t random_entropy(void);
