/* Where vision, which knows no limits, meets a module's tables. */
#pragma once

#include "limits/record/record.h"
#include "station/vision/grader.h"

/* For frames from anywhere: one exposure, no side lamp and no calibration. */
struct grader_setup optical_setup(const struct module *module);

/*
 * Adds the grading's findings to the record, has its figures judged, and takes over the state of
 * each check that the module needs and a camera makes.
 */
void optical_record(struct record *record, const struct module *module,
                    const struct grading *grading);
