/* The operator at a browser, as the sequence sees them. */
#pragma once

#include "station/web/console/preview.h"
#include "station/web/console/shared_state.h"

struct browser_ui {
    struct operator_ui ui;
    struct shared_state *shared;
    struct preview *preview;
    bool focusing; /* each frame's sharpness is published with it */
};

struct browser_ui browser_ui_make(struct shared_state *shared, struct preview *preview);

/* Whether the operator means to test a serial again whose first verdict is the one that counts. */
bool browser_ui_confirm_retest(struct browser_ui *self, const struct admission *admission);
