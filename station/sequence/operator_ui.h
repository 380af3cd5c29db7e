/* The operator, as the sequence sees them: at a terminal, at the console, or not there at all. */
#pragma once

#include "fixtures/instruments/camera.h"
#include "limits/record/record.h"

enum step_state {
    STEP_RUNNING,
    STEP_OK,
    STEP_FAILED,
    STEP_NOT_DONE,
    STEP_ERROR,
    STEP_STATE_COUNT,
};

extern const char *const step_state_names[STEP_STATE_COUNT];

struct step_report {
    const char *name;  /* "supply-current" */
    const char *label; /* "Supply current" */
    size_t index;      /* starts again from 0 when the unit is tried a second time */
    size_t count;
    enum step_state state;
    char summary[256];
};

enum request {
    REQUEST_RESEAT,
    REQUEST_WIPE,
};

/* While the operator is being waited for, call `go_on` every 50 ms, and give up if it is false. */
struct wait_condition {
    bool (*go_on)(void *context);
    void *context;
};

/* Any member may be NULL. */
struct operator_ui {
    void (*step)(struct operator_ui *ui, const struct step_report *report);
    void (*frame)(struct operator_ui *ui, const char *pattern, const struct capture *capture);
    bool (*wants_abort)(struct operator_ui *ui);

    /* With the rails off. True once the operator has done it and wants the unit tried again. */
    bool (*request)(struct operator_ui *ui, enum request request, const char *why,
                    struct wait_condition waiting);

    /*
     * With the display lit. Adds what the operator finds, each vetted by judge_can_judge, under the
     * lines that checklist_asks picks. False if they gave no answer.
     */
    bool (*checklist)(struct operator_ui *ui, const struct module *module,
                      const struct record *record, struct findings *found,
                      struct wait_condition waiting);
};

/* Whether the line is the operator's: always, or because this jig hands one of its checks over. */
bool checklist_asks(const struct record *record, const struct inspection_line *line);

/* The `checklist` of an operator who finds everything in order. */
bool checklist_all_in_order(struct operator_ui *ui, const struct module *module,
                            const struct record *record, struct findings *found,
                            struct wait_condition waiting);
