/* A module and its driver on the virtual jig, below the sequence. Any error fails the test. */
#pragma once

#include "fixtures/controllers/display.h"
#include "fixtures/virtual/virtual_jig.h"

#define MODULE_LT "LT-1602F-102"
#define MODULE_AH "AH1602B-TMI-JT"
#define MODULE_WH "WH2004A-CFH-JT"
#define MODULE_COG "COG1602A"
#define MODULE_TFT "COG-T430MBWO-02"

struct mounted {
    struct module *module;
    struct jig *jig;
    struct display *display;
    double vdd_v;
};

/* `faults` are separated by spaces, and replace those of `options`. */
struct mounted mounted_open(const char *module_id, const char *faults,
                            struct virtual_options options);
void mounted_close(struct mounted *unit);

/* Raises the logic rail, and V0 where there is one, to their typical values. */
void mounted_power(struct mounted *unit);
void mounted_set(struct mounted *unit, enum rail rail, double volts, double limit_ma);
void mounted_light(struct mounted *unit);

/* All three steps: power, the controller's start, and the backlight. */
void mounted_start(struct mounted *unit);

struct reading mounted_read(struct mounted *unit, enum rail rail);

/* Every dot driven or none; on a TFT, white or black. */
void mounted_fill(struct mounted *unit, bool driven);

/* A frame once the liquid crystal has long settled. The caller frees it. */
struct image *mounted_photograph(struct mounted *unit, double exposure, int shrink);

/* The mean of what the light sensor sees, once the liquid crystal has long settled. */
double mounted_settled_light(struct mounted *unit);

void mounted_assert_no_violation(const struct mounted *unit);
