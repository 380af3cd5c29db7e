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
    return rig && rig->jig && text_equal(mount->module->id, module->id) &&
           text_equal(mount->module->digest, module->digest) &&
           (!rig->calibration || calibration_days_left(rig->calibration) >= 0);
}

/* Opens the rig if it is closed. A virtual one that is open keeps its calibration. */
static bool seat_unit(struct mount *mount, const struct job *job, struct error *err)
{
    const char *faults[JOB_MAX_FAULTS];
    for (size_t i = 0; i < job->fault_count; i++)
        faults[i] = job->faults[i];
    const struct virtual_options unit = {
        .seed = (uint64_t)rig_seed_of_serial(job->inspection.serial),
        .seating = job->seating,
        .faults = faults,
        .fault_count = job->fault_count,
        .limits_dir = mount->options->limits_dir,
        .real_time = mount->options->real_time,
    };
    struct rig *rig = mount->rig;
    if (!rig)
        return (mount->rig = rig_open(mount->options->jig, mount->module, &unit, err));
    if (rig->is_virtual) {
        jig_close(rig->jig);
        rig->jig = virtual_jig_open(mount->module, &unit, err);
    }
    return rig->jig;
}

bool mount_open(struct mount *mount, const struct job *job, struct error *err)
{
    mount->switch_was_up = false;
    if (job->fault_count && !text_equal(mount->options->jig, VIRTUAL_JIG))
        return error_set(err, ERROR_INPUT, "faults are for the virtual jig alone");
    struct module *module = module_open(job->module, mount->options->limits_dir, err);
    if (!module)
        return false;
    if (still_serves(mount, module)) {
        module_close(module);
    } else {
        mount_close(mount);
        mount->module = module;
    }
    return seat_unit(mount, job, err);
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
