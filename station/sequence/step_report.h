/* A step of the plan, and what is said of it as it goes by. */
#pragma once

#include "station/sequence/run.h"

struct step {
    const char *name;
    const char *label;
    bool (*run)(struct run *run, struct error *err);
    check_set checks; /* that it makes */
    bool essential;   /* else it runs only if the module needs a check, and not after a wipe */
};

/* How much the record held before the step. */
struct step_mark {
    size_t measurements;
    size_t findings;
    bool had_error;
};

/* Both fill in `report`, but for its index and count. */
struct step_mark step_begin(const struct run *run, const struct step *step,
                            struct step_report *report);
void step_end(const struct run *run, const struct step *step, struct step_mark mark, bool skipped,
              struct step_report *report);

json_t *step_report_to_json(const struct step_report *report);
