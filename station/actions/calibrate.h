/* Calibrating a jig for one module: the zeros of its meters, and its camera on known-good units. */
#pragma once

#include "station/sequence/setup/jig_setup.h"

#define CALIBRATE_MOST_UNITS 20
#define CALIBRATE_ALL (-1)

struct calibration_order {
    int only;           /* one part, which is done without questions; or CALIBRATE_ALL */
    int64_t days;       /* for which it holds */
    int64_t units;      /* known-good ones, from 1 to CALIBRATE_MOST_UNITS */
    char by[NAME_SIZE]; /* with one part only, these two stay as they were if they are "" */
    char serial[NAME_SIZE];
    double luminance_cdm2; /* these two are the first unit's, by a meter; 0 if not known */
    struct xy white;
    /* Shows the operator an instruction, and waits. False if they decline. */
    bool (*confirm)(const char *instruction);
};

/*
 * Stores the calibration of a real jig, and gives it; NULL on failure, with nothing changed. The
 * caller frees it.
 */
MUST_CHECK struct calibration *action_calibrate(const struct jig_setup *setup,
                                                const struct calibration_order *order,
                                                struct error *err);
