/* Blobs in a line at an even pitch, as the characters of a word are. */
#pragma once

#include "station/vision/text/blobs.h"

struct blob_run {
    struct xy middle;
    struct xy step; /* from one blob to the next; which way the text reads is not known */
    int length;
    double height;  /* of the tallest */
    double promise; /* greater for a run that looks more like text */
};

struct blob_runs {
    LIST_OF(struct blob_run); /* the most promising first */
};

struct blob_runs runs_find(const struct blobs *blobs);
