/* A real jig opened on a mockup, in the test's own process. */
#pragma once

#include "fixtures/real_jig.h"
#include "tests/kernel/mockup.h"
#include "tests/support/harness.h"

#define CHARACTER_MODULE "AH1602B-TMI-JT"

struct opened {
    struct mockup *mockup;
    struct jig *jig;
};

struct opened open_on_mockup(const struct mockup_options *options);

/* Closes the jig, checks that it was left safe, and closes the mockup. */
void close_safely(struct opened opened);

/* With this trouble, opening must give a station error that holds `message`. */
void assert_will_not_open(const struct mockup_options *options, struct mockup_trouble trouble,
                          const char *message);

#define assert_station_error(call, err, part)                                                      \
    do {                                                                                           \
        require(!(call), "%s did not fail", #call);                                                \
        assert_contains((err).message, part);                                                      \
        assert_int_equal((err).kind, ERROR_STATION);                                               \
    } while (0)
