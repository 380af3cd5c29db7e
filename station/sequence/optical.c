#include "station/sequence/optical.h"

#include "limits/judge/judge.h"

struct grader_setup optical_setup(const struct module *module)
{
    return (struct grader_setup){
        .geometry = module->geometry,
        .font = module->font,
        .thresholds = &module->thresholds,
        .negligible_spot_mm = judge_negligible_mm(module, FINDING_SPOT),
        .negligible_line_mm = judge_negligible_mm(module, FINDING_LINE),
        .negligible_mura_mm = judge_negligible_mm(module, FINDING_MURA),
        .three_color_backlight = module->led_count == MODULE_MAX_LEDS,
        .max_exposure = 1,
    };
}

void optical_record(struct record *record, const struct module *module,
                    const struct grading *grading)
{
    for (size_t i = 0; i < grading->findings.count; i++)
        *LIST_APPEND(&record->findings) = grading->findings.items[i];
    for (size_t i = 0; i < grading->figures.count; i++) {
        const struct figure *figure = &grading->figures.items[i];
        const struct spec *spec = module_spec(module, figure->name);
        if (spec && spec->per_unit)
            record_measure(record, spec, figure->value, figure->error);
    }
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (check_is_in(check, CHECKS_BY_CAMERA) && module_needs_check(module, check))
            record->checks[check] = grading->checks[check];
}
