/* A reading beside the limits that it was judged by. */
#pragma once

#include "base/alloc.h"
#include "limits/verdict.h"

struct measurement {
    char name[40]; /* its spec's */
    char label[64];
    char unit[12];
    double value;
    double error; /* the instrument's, in the same unit; NaN if unknown */
    double min;   /* NaN for no bound */
    double max;
    char source[SOURCE_SIZE];
    char item[ITEM_SIZE];
    enum verdict verdict;
    enum defect_class class; /* none unless it failed */
};

struct measurements {
    LIST_OF(struct measurement);
};
