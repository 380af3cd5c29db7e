#include "limits/sampling/switching.h"

#include "base/text/text.h"

#define TIGHTEN_WINDOW_LOTS 5
#define LOTS_TO_LEAVE_TIGHTENED 5
#define LOTS_TO_OFFER_REDUCED 10
#define REJECTIONS_TO_STOP 5

const char *const outcome_names[OUTCOME_COUNT] = {"undecided", "accepted", "marginal", "rejected"};

enum class_outcome sampling_outcome(const struct plan *plan, int64_t inspected, int64_t defectives)
{
    if (defectives >= plan->re)
        return OUTCOME_REJECTED;
    if (inspected < plan->n)
        return OUTCOME_UNDECIDED;
    return defectives > plan->ac ? OUTCOME_MARGINAL : OUTCOME_ACCEPTED;
}

static void switch_to(struct switching *state, enum severity severity, const char *format, ...)
    PRINTF_LIKE(3, 4);

static void switch_to(struct switching *state, enum severity severity, const char *format, ...)
{
    *state = (struct switching){.severity = severity};
    va_list args;
    va_start(args, format);
    text_vformat(state->reason, sizeof state->reason, format, args);
    va_end(args);
}

static void add_on_normal(struct switching *state, const char *lot, bool rejected)
{
    state->lots_since_rejection++;
    if (!rejected)
        return;
    int span = state->lots_since_rejection + 1;
    state->lots_since_rejection = 0;
    if (state->rejections++ && span <= TIGHTEN_WINDOW_LOTS)
        switch_to(state, SEVERITY_TIGHTENED, "2 of %d consecutive lots rejected, the last being %s",
                  span, lot);
}

static void add_on_tightened(struct switching *state, const char *lot, bool rejected)
{
    if (state->accepted_in_row == LOTS_TO_LEAVE_TIGHTENED) {
        switch_to(state, SEVERITY_NORMAL,
                  "%d lots in a row accepted on tightened, the last being %s",
                  LOTS_TO_LEAVE_TIGHTENED, lot);
    } else if (rejected && ++state->rejections == REJECTIONS_TO_STOP) {
        switch_to(state, SEVERITY_TIGHTENED, "%d lots rejected on tightened, the last being %s",
                  REJECTIONS_TO_STOP, lot);
        state->stopped = true;
    }
}

void switching_add_lot(struct switching *state, const char *lot, enum severity severity,
                       enum class_outcome outcome)
{
    if (outcome == OUTCOME_UNDECIDED || state->stopped)
        return;
    /* A lot that was planned before the last switch can break a run, but not lengthen one. */
    bool on_present_plan = severity == state->severity;
    bool rejected = outcome == OUTCOME_REJECTED;
    if (outcome != OUTCOME_ACCEPTED)
        state->accepted_in_row = 0;
    else if (on_present_plan)
        state->accepted_in_row++;

    if (state->severity == SEVERITY_NORMAL)
        add_on_normal(state, lot, rejected);
    else if (state->severity == SEVERITY_TIGHTENED)
        add_on_tightened(state, lot, rejected && on_present_plan);
    else if (rejected)
        switch_to(state, SEVERITY_NORMAL, "lot %s was rejected on reduced", lot);
    else if (outcome == OUTCOME_MARGINAL)
        switch_to(state, SEVERITY_NORMAL, "lot %s had a count between Ac and Re on reduced", lot);
}

bool switching_offers_reduced(const struct switching *state)
{
    return state->severity == SEVERITY_NORMAL && state->accepted_in_row >= LOTS_TO_OFFER_REDUCED;
}

void switching_approve_reduced(struct switching *state, const char *by)
{
    int accepted = state->accepted_in_row;
    if (switching_offers_reduced(state))
        switch_to(state, SEVERITY_REDUCED,
                  "approved by %s after %d lots in a row accepted; the limit numbers of Table VIII "
                  "were not applied",
                  by, accepted);
}

void switching_end_reduced(struct switching *state, const char *by)
{
    if (state->severity == SEVERITY_REDUCED)
        switch_to(state, SEVERITY_NORMAL, "reduced inspection was ended by %s", by);
}

void switching_resume(struct switching *state, const char *by)
{
    if (state->stopped)
        switch_to(state, SEVERITY_TIGHTENED, "resumed after a corrective action recorded by %s",
                  by);
}
