/* Work for the jig, which does one job at a time. */
#pragma once

#include "station/actions/inspect.h"

#define JOB_MAX_FAULTS 16
#define FAULT_SIZE 96

enum activity {
    ACTIVITY_IDLE,
    ACTIVITY_TEST,
    ACTIVITY_CAMERA,
    ACTIVITY_DOCTOR,
    ACTIVITY_SOAK,
    ACTIVITY_COUNT,
};

struct job {
    enum activity activity;
    char module[MODULE_ID_SIZE];
    struct inspection
        inspection;      /* for a test; the console gives it a `ui`, and copies its context */
    char soak[UID_SIZE]; /* the study, for a soak */

    /* For the virtual jig. */
    uint64_t seating;
    char faults[JOB_MAX_FAULTS][FAULT_SIZE];
    size_t fault_count;
};
