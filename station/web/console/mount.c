#include "station/web/console/mount.h"

#include "base/text.h"

void mount_close(struct mount *mount)
{
    rig_close(mount->rig);
    module_close(mount->module);
    *mount = (struct mount){.options = mount->options};
}

static bool still_serves(const struct mount *mount, const struct module *module)
{
    const struct rig *rig = mount->rig;
    return rig && rig->jig && !rig->is_virtual && text_equal(mount->module->id, module->id) &&
           text_equal(mount->module->digest, module->digest) &&
           (!rig->calibration || calibration_days_left(rig->calibration) >= 0);
}

bool mount_open(struct mount *mount, const struct job *job, struct error *err)
{
    const struct server_options *options = mount->options;
    mount->switch_was_up = false;
    if (job->fault_count && !text_equal(options->jig, VIRTUAL_JIG))
        return error_set(err, ERROR_INPUT, "faults are for the virtual jig alone");
    struct module *module = module_open(job->module, options->limits_dir, err);
    if (!module)
        return false;
    if (still_serves(mount, module)) {
        module_close(module);
        return true;
    }
    mount_close(mount);
    mount->module = module;

    const char *faults[JOB_MAX_FAULTS];
    for (size_t i = 0; i < job->fault_count; i++)
        faults[i] = job->faults[i];
    const struct virtual_options unit = {
        .seed = (uint64_t)rig_seed_of_serial(job->inspection.serial),
        .faults = faults,
        .fault_count = job->fault_count,
        .limits_dir = options->limits_dir,
        .real_time = options->real_time,
    };
    mount->rig = rig_open(options->jig, module, &unit, err);
    return mount->rig != NULL;
}

bool mount_has_switch(const struct mount *mount)
{
    const struct rig *rig = mount->rig;
    return rig && rig->jig && !rig->is_virtual && controls_has(rig->jig->controls, CONTROL_START);
}

/* A switch that cannot be read counts as stuck; the next test then reports the broken device. */
bool mount_switch_pressed(struct mount *mount)
{
    struct controls *controls = mount->rig->jig->controls;
    struct error err;
    bool down = true, closed = true, was_up = mount->switch_was_up;
    bool read = controls_get(controls, CONTROL_START, &down, &err) &&
                (!controls_has(controls, CONTROL_LID_CLOSED) ||
                 controls_get(controls, CONTROL_LID_CLOSED, &closed, &err));
    mount->switch_was_up = read && !down;
    return read && was_up && down && closed;
}
