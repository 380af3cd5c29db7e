#include "station/web/access/throttle.h"

#include "base/alloc.h"
#include "base/clock.h"
#include "base/text/text.h"

#define MAX_COUNTS 1024
#define KEY_SIZE 192
#define FIRST_WAIT_NS (5 * NS_PER_S)
#define MAX_DOUBLINGS 6 /* to a little over five minutes */
#define FORGET_NS (900 * NS_PER_S)

enum scope {
    SCOPE_BOTH,
    SCOPE_ADDRESS,
    SCOPE_NAME,
    SCOPE_COUNT,
};

/* How many failures bring on the first wait. */
static const int allowances[SCOPE_COUNT] = {5, 20, 100};

struct count {
    char key[KEY_SIZE];
    int failures;
    int64_t last_ns;
};

struct throttle {
    struct count counts[MAX_COUNTS];
};

struct throttle *throttle_new(void)
{
    return xcalloc(1, sizeof(struct throttle));
}

static void make_key(const struct sign_in_try *try, enum scope scope, char key[KEY_SIZE])
{
    text_format(key, KEY_SIZE, "%s %s", scope == SCOPE_NAME ? "" : try->address,
                scope == SCOPE_ADDRESS ? "" : try->name);
    text_lower(key);
}

/* The key's count, or else the one that was added to longest ago. */
static size_t place_of(const struct throttle *throttle, const char *key)
{
    size_t oldest = 0;
    for (size_t i = 0; i < MAX_COUNTS; i++) {
        if (text_equal(throttle->counts[i].key, key))
            return i;
        if (throttle->counts[i].last_ns < throttle->counts[oldest].last_ns)
            oldest = i;
    }
    return oldest;
}

int64_t throttle_wait_ns(const struct throttle *throttle, const struct sign_in_try *try)
{
    int64_t longest_ns = 0;
    for (enum scope scope = 0; scope < SCOPE_COUNT; scope++) {
        char key[KEY_SIZE];
        make_key(try, scope, key);
        const struct count *count = &throttle->counts[place_of(throttle, key)];
        int excess = count->failures - allowances[scope];
        if (!text_equal(count->key, key) || excess < 0)
            continue;
        int64_t wait_ns = FIRST_WAIT_NS << (excess < MAX_DOUBLINGS ? excess : MAX_DOUBLINGS);
        if (count->last_ns + wait_ns - try->now_ns > longest_ns)
            longest_ns = count->last_ns + wait_ns - try->now_ns;
    }
    return longest_ns;
}

void throttle_note(struct throttle *throttle, const struct sign_in_try *try, bool succeeded)
{
    for (enum scope scope = 0; scope < SCOPE_COUNT; scope++) {
        char key[KEY_SIZE];
        make_key(try, scope, key);
        struct count *count = &throttle->counts[place_of(throttle, key)];
        bool known = text_equal(count->key, key);
        if (succeeded) {
            if (known && scope == SCOPE_BOTH)
                *count = (struct count){0};
            continue;
        }
        if (!known || try->now_ns - count->last_ns > FORGET_NS)
            count->failures = 0;
        TEXT_COPY(count->key, key);
        count->failures++;
        count->last_ns = try->now_ns;
    }
}
