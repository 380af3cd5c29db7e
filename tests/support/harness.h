/* cmocka, and what most tests want beside it. Tests run from the project's root. */
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/error.h"

/* cmocka leaves a failed test by longjmp, which static analysis cannot see; abort() it can. */
#define require(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg(__VA_ARGS__);                                                                 \
            __builtin_abort();                                                                     \
        }                                                                                          \
    } while (0)

/* `call` gives true or a pointer; if not, the test fails with `err`'s message. */
#define assert_ok(call, err) require(call, "%s", (err).message)

#define assert_contains(text, part) require(strstr(text, part), "'%s' lacks '%s'", text, part)

#define assert_near(value, expected, tolerance)                                                    \
    require(fabs((double)(value) - (double)(expected)) <= (tolerance), "%s is %g, not %g +- %g",   \
            #value, (double)(value), (double)(expected), (double)(tolerance))

/* `name` in a folder that is removed when the test program ends. The text lasts until then. */
const char *scratch_path(const char *name);

/* Writes the file, with any folders above it, and returns its scratch_path. */
const char *scratch_file(const char *name, const char *text);

/* `name` in the reference material beside the checkout. Without it, the program ends as skipped. */
const char *shared_path(const char *name);
