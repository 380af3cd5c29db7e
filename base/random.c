#include "base/random.h"

#include <math.h>
#include <sodium.h>

/* SplitMix64, which scatters even consecutive seeds. */
uint64_t random_next(struct random *random)
{
    uint64_t bits = random->state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31;
}

uint64_t random_below(struct random *random, uint64_t bound)
{
    uint64_t uneven = -bound % bound; /* these lowest values would favour small results */
    uint64_t bits;
    do
        bits = random_next(random);
    while (bits < uneven);
    return bits % bound;
}

double random_uniform(struct random *random, double low, double high)
{
    return low + (high - low) * ldexp((double)(random_next(random) >> 11), -53);
}

double random_normal(struct random *random, double mean, double sigma)
{
    double radius = sqrt(-2 * log(1 - random_uniform(random, 0, 1)));
    return mean + sigma * radius * cos(random_uniform(random, 0, 2 * M_PI));
}

uint64_t random_entropy(void)
{
    uint64_t bits;
    randombytes_buf(&bits, sizeof bits);
    return bits;
}
