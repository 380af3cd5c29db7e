/* A module on the virtual jig with its driver, for tests below the sequence. Any error fails the
 * test. */
#pragma once

#include "fixtures/controllers/display.h"
#include "fixtures/virtual/virtual_jig.h"

#define RIG_LT "LT-1602F-102"
#define RIG_AH "AH1602B-TMI-JT"
#define RIG_WH "WH2004A-CFH-JT"
#define RIG_COG "COG1602A"
#define RIG_TFT "COG-T430MBWO-02"

struct rig {
    struct module *module;
    struct jig *jig;
    struct display *display;
    double vdd_v;
};

/* `faults` are separated by spaces, and replace those of `options`. */
struct rig rig_open(const char *module_id, const char *faults, struct virtual_options options);
void rig_close(struct rig *rig);

/* Raises the logic rail, and V0 where there is one, to their typical values. */
void rig_power(struct rig *rig);
void rig_set(struct rig *rig, enum rail rail, double volts, double limit_ma);
void rig_light(struct rig *rig);

/* All three steps: power, the controller's start, and the backlight. */
void rig_start(struct rig *rig);

struct reading rig_read(struct rig *rig, enum rail rail);

/* Every dot driven or none; on a TFT, white or black. */
void rig_fill(struct rig *rig, bool driven);

/* A frame once the liquid crystal has long settled. The caller frees it. */
struct image *rig_photograph(struct rig *rig, double exposure, int shrink);

/* The mean of what the light sensor sees, once the liquid crystal has long settled. */
double rig_settled_light(struct rig *rig);

void rig_assert_no_violation(const struct rig *rig);
