/* Whether a jig can run a module at all. */
#include "limits/judge/judge.h"
#include "station/sequence/power/power.h"
#include "station/sequence/setup/jig_setup.h"

static bool mode_suits(const struct module *module, const struct rgb_output *output,
                       struct error *err)
{
    const struct scan *h = &output->mode.horizontal, *v = &output->mode.vertical;
    const struct {
        const char *spec;
        double value;
    } timings[] = {
        {"pclk_mhz", output->mode.clock_mhz},
        {"hsync_pclk", h->sync},
        {"hbp_pclk", h->back_porch},
        {"hfp_pclk", h->front_porch},
        {"vsync_lines", v->sync},
        {"vbp_lines", v->back_porch},
        {"vfp_lines", v->front_porch},
        {"vtotal_lines", v->active + v->front_porch + v->sync + v->back_porch},
    };
    if (h->active != module->geometry.columns || v->active != module->geometry.rows)
        return error_set(err, ERROR_STATION, "%s runs at %dx%d, and %s needs %dx%d: set its mode",
                         output->name, h->active, v->active, module->id, module->geometry.columns,
                         module->geometry.rows);
    for (size_t i = 0; i < COUNT_OF(timings); i++) {
        const struct spec *spec = module_spec(module, timings[i].spec);
        if (spec && (timings[i].value < spec->min || timings[i].value > spec->max)) {
            char limits[96];
            limits_describe(spec->min, spec->max, spec->unit, limits, sizeof limits);
            return error_set(err, ERROR_STATION, "%s has a %s of %g, and %s needs %s: set its mode",
                             output->name, spec->label, timings[i].value, module->id, limits);
        }
    }
    return true;
}

bool jig_setup_suits_module(const struct jig_setup *setup, struct error *err)
{
    const struct jig *jig = setup->jig;
    if (!jig) {
        *err = setup->fault;
        return false;
    }
    const struct supply *supply = jig->supplies[RAIL_LOGIC];
    if (!supply)
        return error_set(err, ERROR_STATION, "the jig has no logic supply that it can switch");
    struct span span = power_logic_span(setup->module, jig);
    const struct spec *vdd = module_spec(setup->module, "vdd_v");
    if (span.min > span.max)
        return error_set(err, ERROR_STATION,
                         "%s takes %g to %g V, below its absolute maximum and no less than the "
                         "signals; %s gives %g to %g V, with signals of %g V",
                         setup->module->id, vdd->min, vdd->max, supply->name, supply->min_v,
                         supply->max_v, jig->signal_v);
    return !jig->rgb || !setup->module->fed_by_video || mode_suits(setup->module, jig->rgb, err);
}
