/* The switching rules, for one supplier, module and class. All zeros is the start: normal. */
#pragma once

#include "limits/sampling/sampling.h"

#define SWITCH_REASON_SIZE 320

enum class_outcome {
    OUTCOME_UNDECIDED, /* its sample is short, and below Re */
    OUTCOME_ACCEPTED,
    OUTCOME_MARGINAL, /* accepted, with a count between Ac and Re */
    OUTCOME_REJECTED,
    OUTCOME_COUNT,
};

extern const char *const outcome_names[OUTCOME_COUNT];

enum class_outcome sampling_outcome(const struct plan *plan, int64_t inspected, int64_t defectives);

struct switching {
    enum severity severity;
    bool stopped;
    int accepted_in_row; /* these three count from the last switch */
    int rejections;
    int lots_since_rejection;
    char reason[SWITCH_REASON_SIZE]; /* for the last switch; "" if there has been none */
};

/* Takes in a lot's first submission, which was sampled at `severity`. */
void switching_add_lot(struct switching *state, const char *lot, enum severity severity,
                       enum class_outcome outcome);

/* Whether reduced inspection may be approved. Table VIII's limit numbers are not applied. */
bool switching_offers_reduced(const struct switching *state);

/* Each does nothing where it does not apply. */
void switching_approve_reduced(struct switching *state, const char *by);
void switching_end_reduced(struct switching *state, const char *by);
void switching_resume(struct switching *state, const char *by);
