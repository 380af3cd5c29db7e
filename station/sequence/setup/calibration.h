/* What `lcdqc calibrate` keeps for one jig and one module. One file holds all of a jig's. */
#pragma once

#include "fixtures/jig.h"
#include "limits/record/record.h"
#include "station/vision/calibration.h"

/* What a meter reads on an empty socket: its offset, and what its own input draws. */
struct meter_zero {
    double offset_ma;
    double leak_ma_per_v;
};

struct calibration {
    char id[17];
    char date[TIMESTAMP_SIZE];
    char expires[TIMESTAMP_SIZE];       /* the earlier of the next two */
    char meters_expire[TIMESTAMP_SIZE]; /* each is "" if that part has never been done */
    char optical_expires[TIMESTAMP_SIZE];
    char by[NAME_SIZE];
    char reference_serial[NAME_SIZE];
    struct meter_zero zero[RAIL_COUNT];
    struct optical_calibration *optical; /* NULL on a jig without a camera */
};

enum calibration_part {
    CALIBRATE_METERS,
    CALIBRATE_CAMERA,
    CALIBRATE_PART_COUNT,
};

/* Once a part has been measured afresh: gives a new id, today's date and that part's expiry. */
void calibration_renew(struct calibration *calibration, enum calibration_part part, int valid_days);
void calibration_free(struct calibration *calibration);

/* Negative once it has expired. */
double calibration_days_left(const struct calibration *calibration);

/* Leaves NULL where there is no file, or none in it for the module. */
MUST_CHECK bool calibration_load(const char *path, const char *module_id,
                                 struct calibration **calibration, struct error *err);

/* Keeps the file's other modules. */
MUST_CHECK bool calibration_save(const char *path, const char *module_id,
                                 const struct calibration *calibration, struct error *err);

/* {"id", "date", "expires", "by", "reference_serial"}, as records name it. */
json_t *calibration_label(const struct calibration *calibration);
