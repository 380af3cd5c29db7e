/* A module and its driver on the virtual jig, below the sequence. Any error fails the test. */
#pragma once

#include "fixtures/controllers/display.h"
#include "fixtures/virtual/virtual_jig.h"

#define MODULE_LT "LT-1602F-102"
#define MODULE_AH "AH1602B-TMI-JT"
#define MODULE_WH "WH2004A-CFH-JT"
#define MODULE_COG "COG1602A"
#define MODULE_TFT "COG-T430MBWO-02"

struct seated_unit {
    struct module *module;
    struct jig *jig;
    struct display *display;
    double vdd_v;
};

/* `faults` are separated by spaces, and replace those of `options`. */
struct seated_unit seated_open(const char *module_id, const char *faults,
                               struct virtual_options options);
void seated_close(struct seated_unit *unit);

/* Raises the logic rail, and V0 where there is one, to their typical values. */
void seated_power(struct seated_unit *unit);
void seated_set(struct seated_unit *unit, enum rail rail, double volts, double limit_ma);
void seated_light(struct seated_unit *unit);

/* All three steps: power, the controller's start, and the backlight. */
void seated_start(struct seated_unit *unit);

struct meter_reading seated_read(struct seated_unit *unit, enum rail rail);

/* Every dot driven or none; on a TFT, white or black. */
void seated_fill(struct seated_unit *unit, bool driven);

/* A frame once the liquid crystal has long settled. The caller frees it. */
struct image *seated_photograph(struct seated_unit *unit, double exposure, int shrink);

/* The mean of what the light sensor sees, once the liquid crystal has long settled. */
double seated_settled_light(struct seated_unit *unit);

void seated_assert_no_violation(const struct seated_unit *unit);
