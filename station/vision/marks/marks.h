/*
 * Finds and measures spots and lines in a map of how a frame departs from the expected picture.
 * Thresholds follow the texture that the map shows nearby. A mark too small to reach its full depth
 * under the blur is sized by how much light it takes or adds, as if it were of full contrast.
 */
#pragma once

#include "limits/finding.h"
#include "station/vision/view/view.h"

/* Added to a departure that is judged, so that it is never exactly 0. */
#define MARK_JUDGED 1e-6f

struct mark_search {
    /*
     * Seen less expected, in any unit that is alike everywhere; exactly 0 where nothing is
     * judged.
     */
    const struct plane *departure;
    int left; /* where the plane's first pixel lies in the frame */
    int top;
    const struct view *view;
    double blur_px;

    /* The departure of a mark of full contrast, each as a positive number; 0 looks for none. */
    double full_dark;
    double full_bright;
    /* Smoothed over about a pixel, a mark departs by both of these: the first of the texture. */
    double sigmas;
    double least_departure;
    /* Smaller spots and thinner lines are left out. */
    double least_spot_mm;
    double least_line_mm;
};

struct mark {
    bool line;
    bool bright;
    bool soft; /* its edge is far less sharp than the blur alone would make it */
    struct xy centre_mm;
    struct xy ends_mm[2]; /* of a line */
    struct xy middle_mm;  /* a place on it: a bent line does not pass through its centre */
    double length_mm;     /* of a line, along its bends */
    double width_mm;
    double angle_deg;
    double length_error_mm; /* about 95 %; for a spot, that of its size */
    double width_error_mm;
    double prominence; /* its depth over the least that a mark must have there */
    double contrast;   /* as a share of full */
};

struct marks {
    LIST_OF(struct mark);
    /* The least dark spot and line (else bright) that stand out over three quarters of the map. */
    double sure_spot_mm;
    double sure_line_mm;
    double texture; /* of grain and noise in the smoothed map: one sigma */
    double smoothing_px;
    bool crowded; /* there were too many to list: the expected picture is probably wrong */
};

/* The caller frees `items`. */
struct marks marks_find(const struct mark_search *search);

/* Appends the mark as a finding of this kind, with "dark" or "bright" as its detail. */
struct finding *mark_report(const struct mark *mark, enum finding_kind kind, const char *pattern,
                            struct findings *findings);
