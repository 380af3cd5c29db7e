/* The built program, unmodified, with the shim preloaded and a mockup for its jig. */
#pragma once

#include "base/json.h"
#include "tests/kernel/mockup.h"

struct process {
    pid_t pid;
    const char *out_path;
};

struct outcome {
    int status; /* as a shell gives it */
    json_t *json;
};

/* `arguments` ends with NULL; --json, --jig and --module are added. */
struct process program_start(struct mockup *mockup, const char *const *arguments);
struct outcome program_finish(struct process process);

#define PROGRAM_RUN(mockup, ...)                                                                   \
    program_finish(program_start(mockup, (const char *[]){__VA_ARGS__, NULL}))
#define TEST_A_UNIT "test", "--serial", "S1", "--checklist", "ok"

/* Starts a test, and returns with the process stopped, its rails on and its lines driven. */
struct process program_stop_mid_test(struct mockup *mockup);

/* That it exited so, with this verdict and `words` in its reason. Frees the outcome. */
void assert_verdict(struct outcome outcome, int status, const char *verdict, const char *words);
