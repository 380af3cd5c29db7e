/*
 * What the camera takes for a finding. The defect tables say which findings are acceptable; these
 * say what is a finding at all. A module's vision.csv may change any of them.
 */
#pragma once

#include "base/common.h"

/* Percentages are held as shares of 1. */
struct thresholds {
    double weak_dot;
    double dot_sigmas;
    double weak_dot_always;
    double weak_region;
    double dead_dot;
    double dot_shape;

    double mark_sigmas;
    double mark_depth;
    double mark_contrast;
    double speck_clearness;
    double smallest_spot_mm;
    double thinnest_line_mm;
    double display_flaw_depth;
    double smallest_display_flaw_mm;

    double mura_semu;
    double dot_mura;
    double edge_glow_mm;

    double tft_mura_semu;
    double tft_bright;
    double tft_dark;
    double tft_one_picture;
    double tft_dead;
    double tft_line;
    double tft_gray_line;
    double tft_black_line;

    double dusty_marks;
    double dusty_bezel_specks;
    double lint_length_mm;
    double lint_width_mm;
    double grainy;
    double side_scatter;
    double side_dust;
    double side_fibre;
    double wrong_color;
    double edge_evenness;
};

struct threshold {
    const char *name; /* in vision.csv; it ends in its unit */
    size_t member;
    double usual; /* these three in that unit */
    double least;
    double most;
    const char *reason;
};

extern const struct threshold threshold_list[];
extern const size_t threshold_count;

struct thresholds thresholds_usual(void);

/* In the unit of its name. */
double threshold_get(const struct thresholds *thresholds, const struct threshold *threshold);
void threshold_set(struct thresholds *thresholds, const struct threshold *threshold, double value);
