/* Records for people at a terminal. Colour and large letters appear only on one. */
#pragma once

#include <stdio.h>

#include "limits/record/record.h"

/* ANSI colours that go with verdicts; "" where `out` is no terminal, or NO_COLOR is set. */
const char *print_color(FILE *out, enum verdict verdict);
const char *print_plain(FILE *out);

/* The verdict in one word, large on a terminal, and its reason. */
void print_verdict(FILE *out, enum verdict verdict, const char *reason);

/* Each prints nothing for an empty list. */
void print_measurements(FILE *out, const struct measurements *measurements);
void print_findings(FILE *out, const struct findings *findings);

/* The checks that were waived, left to the operator in the station's stead, or not done. */
void print_unmeasured_checks(FILE *out, const struct record *record);
