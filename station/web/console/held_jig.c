#include "station/web/console/held_jig.h"

#include "base/text/text.h"

void held_jig_close(struct held_jig *held)
{
    jig_setup_close(held->setup);
    module_close(held->module);
    *held = (struct held_jig){.options = held->options};
}

static bool still_serves(const struct held_jig *held, const struct module *module)
{
    const struct jig_setup *setup = held->setup;
    return setup && setup->jig && text_equal(held->module->id, module->id) &&
           text_equal(held->module->digest, module->digest) &&
           (!setup->calibration || calibration_days_left(setup->calibration) >= 0);
}

/* Opens the jig if it is closed. A virtual one that is open keeps its calibration. */
static bool seat_unit(struct held_jig *held, const struct job *job, struct error *err)
{
    const char *faults[JOB_MAX_FAULTS];
    for (size_t i = 0; i < job->fault_count; i++)
        faults[i] = job->faults[i];
    const struct virtual_options unit = {
        .seed = (uint64_t)virtual_seed_of_serial(job->inspection.serial),
        .seating = job->seating,
        .faults = faults,
        .fault_count = job->fault_count,
        .limits_dir = held->options->limits_dir,
        .real_time = held->options->real_time,
    };
    struct jig_setup *setup = held->setup;
    if (!setup)
        return (held->setup = jig_setup_open(held->options->jig, held->module, &unit, err));
    if (setup->is_virtual) {
        jig_close(setup->jig);
        setup->jig = virtual_jig_open(held->module, &unit, err);
    }
    return setup->jig;
}

bool held_jig_open(struct held_jig *held, const struct job *job, struct error *err)
{
    held->switch_was_up = false;
    if (job->fault_count && !text_equal(held->options->jig, VIRTUAL_JIG))
        return error_set(err, ERROR_INPUT, "faults are for the virtual jig alone");
    struct module *module = module_open(job->module, held->options->limits_dir, err);
    if (!module)
        return false;
    if (still_serves(held, module)) {
        module_close(module);
    } else {
        held_jig_close(held);
        held->module = module;
    }
    return seat_unit(held, job, err);
}

bool held_jig_has_switch(const struct held_jig *held)
{
    const struct jig_setup *setup = held->setup;
    return setup && setup->jig && !setup->is_virtual &&
           controls_has(setup->jig->controls, CONTROL_START);
}

/* A switch that cannot be read counts as stuck; the next test then reports the broken device. */
bool held_jig_switch_pressed(struct held_jig *held)
{
    struct controls *controls = held->setup->jig->controls;
    struct error err;
    bool down = true, closed = true, was_up = held->switch_was_up;
    bool read = controls_get(controls, CONTROL_START, &down, &err) &&
                (!controls_has(controls, CONTROL_LID_CLOSED) ||
                 controls_get(controls, CONTROL_LID_CLOSED, &closed, &err));
    held->switch_was_up = read && !down;
    return read && was_up && down && closed;
}
