/* A run of blobs, tried as dot-matrix characters. */
#pragma once

#include "station/vision/text/match.h"
#include "station/vision/text/runs.h"

struct seed {
    struct axes axes; /* of the cell that matched best */
    bool negative;
    double evidence; /* for each cell of the run */
};

/* The likeliest size and slant of the run's dots, for each way up that its text may be. */
void seeds_of_run(const struct matcher *matcher, const struct blob_run *run, struct seed seeds[2]);
