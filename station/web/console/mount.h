/* The rig that the console holds. It stays open between units, for its lamps and foot switch. */
#pragma once

#include "station/web/console/job.h"
#include "station/web/options.h"

/* Set `options`, and leave the rest zero. */
struct mount {
    const struct server_options *options;
    struct module *module;
    struct rig *rig;
    bool switch_was_up;
};

/* Leaves `rig` ready for the job, under the module's tables as they are now. */
MUST_CHECK bool mount_open(struct mount *mount, const struct job *job, struct error *err);
void mount_close(struct mount *mount);

bool mount_has_switch(const struct mount *mount);

/* Whether the foot switch has gone down since the last call, with the lid closed. */
bool mount_switch_pressed(struct mount *mount);
