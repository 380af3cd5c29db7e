/* Whether a jig is fit to test a module, and if not, what to fix. */
#pragma once

#include "station/sequence/rig.h"

enum health {
    HEALTH_OK,
    HEALTH_WARNING, /* units can pass, but look into it */
    HEALTH_PROBLEM, /* no unit can pass until it is fixed */
    HEALTH_COUNT,
};

extern const char *const health_names[HEALTH_COUNT];

struct diagnosis {
    enum health health;
    char topic[128];
    char message[512];
};

struct diagnoses {
    LIST_OF(struct diagnosis);
};

void diagnoses_add(struct diagnoses *list, enum health health, const char *topic,
                   const char *format, ...) PRINTF_LIKE(4, 5);
enum health diagnoses_worst(const struct diagnoses *list);

/* {"health", "findings": [{"health", "topic", "message"}]} */
json_t *diagnoses_to_json(const struct diagnoses *list);

/* Tries each device of a real jig, which must not be open. Fails only on a bad file. */
MUST_CHECK bool doctor_devices(const char *jig, struct diagnoses *list, struct error *err);

/*
 * Once the devices have no problem: whether the database would admit a unit, and what the rig's
 * instruments and calibration can do for its module. `database` is NULL to leave the database out.
 * Only `with_camera` powers the unit in the socket, to measure scale, focus and exposure.
 */
void doctor_examine(const struct rig *rig, const char *database, bool with_camera,
                    struct diagnoses *list);
