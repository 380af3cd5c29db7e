/* Whether a jig is fit to test a module, and if not, what to fix. */
#pragma once

#include "station/sequence/setup/jig_setup.h"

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

/* What the jig's instruments and calibration can do for its module. Powers nothing. */
void doctor_instruments(const struct jig_setup *setup, struct diagnoses *list);

/* Powers the unit in the socket, to measure the camera's scale, focus and exposure. */
void doctor_picture(const struct jig_setup *setup, struct diagnoses *list);
