/* The jig that the console holds. It stays open between units, for its lamps and foot switch. */
#pragma once

#include "station/web/console/job.h"
#include "station/web/options.h"

/* Set `options`, and leave the rest zero. */
struct held_jig {
    const struct server_options *options;
    struct module *module;
    struct jig_setup *setup;
    bool switch_was_up;
};

/* Leaves `setup` ready for the job, under the module's tables as they are now. */
MUST_CHECK bool held_jig_open(struct held_jig *held, const struct job *job, struct error *err);
void held_jig_close(struct held_jig *held);

bool held_jig_has_switch(const struct held_jig *held);

/* Whether the foot switch has gone down since the last call, with the lid closed. */
bool held_jig_switch_pressed(struct held_jig *held);
