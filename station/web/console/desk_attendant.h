/* The operator at a browser, as the sequence sees them. */
#pragma once

#include "station/web/console/desk.h"
#include "station/web/console/preview.h"

struct desk_attendant {
    struct attendant attendant;
    struct desk *desk;
    struct preview *preview;
    bool focusing; /* each frame's sharpness is published with it */
};

struct desk_attendant desk_attendant_make(struct desk *desk, struct preview *preview);

/* Whether the operator means to test a serial again whose first verdict is the one that counts. */
bool desk_attendant_confirm_retest(struct desk_attendant *self, const struct admission *admission);
