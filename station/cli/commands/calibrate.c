#include <stdio.h>

#include "limits/judge/judge.h"
#include "station/actions/calibrate.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/cli/prompt.h"
#include "station/cli/terminal.h"
#include "station/vision/usual.h"

#define USUAL_DAYS 90
#define MOST_DAYS 730

static bool confirm(const char *instruction)
{
    char answer[PROMPT_SIZE];
    return prompt_ask(answer, (struct wait_condition){0}, "%s: ", instruction) &&
           prompt_is_yes(answer);
}

static bool read_flags(const struct args *args, struct calibration_order *order, struct error *err)
{
    static const char *const parts[CALIBRATE_PART_COUNT] = {"meters", "camera"};
    if (!args_choice(args, "only", parts, COUNT_OF(parts), &order->only, err) ||
        !args_integer(args, "days", 1, MOST_DAYS, &order->days, err) ||
        !args_integer(args, "units", 1, CALIBRATE_MOST_UNITS, &order->units, err) ||
        !args_number(args, "luminance", &order->luminance_cdm2, err) ||
        !args_number(args, "white-x", &order->white.x, err) ||
        !args_number(args, "white-y", &order->white.y, err) ||
        !args_name(args, "operator", order->by, NAME_SIZE, err) ||
        !args_name(args, "serial", order->serial, NAME_SIZE, err))
        return false;
    if (args_has(args, "luminance") && order->luminance_cdm2 <= 0)
        return error_set(err, ERROR_INPUT, "--luminance must be above 0");
    struct xy white = order->white;
    if ((args_has(args, "white-x") || args_has(args, "white-y")) &&
        !(white.x > 0 && white.y > 0 && white.x + white.y < 1))
        return error_set(err, ERROR_INPUT,
                         "give both --white-x and --white-y, such as 0.30 and 0.33");
    return true;
}

static void print_usual(const struct module *module, const struct usual_glass *usual)
{
    if (!isnan(usual->smallest_spot_mm))
        printf("The camera can see a spot of %.2f mm and a line %.3f mm wide. The tables "
               "count\n"
               "spots above %g mm and lines above %g mm.\n",
               usual->smallest_spot_mm, usual->smallest_line_mm,
               judge_negligible_mm(module, FINDING_SPOT),
               judge_negligible_mm(module, FINDING_LINE));
    if (usual->units >= USUAL_LEAST_UNITS)
        printf("It has learnt this module's usual glass from %d units.\n", usual->units);
    else
        printf("To learn this module's usual glass, give --units %d or more.\n", USUAL_LEAST_UNITS);
}

static void print(const struct jig_setup *setup, const struct calibration *calibration,
                  bool as_json)
{
    const char *path = setup->jig->calibration_path;
    struct usual_glass usual = calibration->optical
                                   ? *optical_calibration_usual(calibration->optical)
                                   : USUAL_GLASS_UNKNOWN;
    if (as_json) {
        json_t *json = calibration_label(calibration);
        json_put_text(json, "module", setup->module->id);
        json_put_text(json, "file", path);
        json_put(json, "units", json_integer(usual.units));
        json_put(json, "smallest_spot_mm", json_rounded(usual.smallest_spot_mm, 3));
        json_put(json, "smallest_line_mm", json_rounded(usual.smallest_line_mm, 3));
        output_json(json);
        return;
    }
    printf("Calibrated for %s until %.10s (%s).\n", setup->module->id, calibration->expires,
           calibration->id);
    if (calibration->optical)
        print_usual(setup->module, &usual);
    if (setup->is_virtual)
        puts("Nothing was stored: the virtual jig calibrates itself for every test.");
    else
        printf("Stored in %s\n", path);
}

static enum exit_status run(const struct args *args, struct error *err)
{
    struct calibration_order order = {
        .only = CALIBRATE_ALL, .days = USUAL_DAYS, .units = 1, .confirm = confirm};
    struct module *module = read_flags(args, &order, err) ? cli_open_module(args, err) : NULL;
    struct jig_setup *setup = module ? cli_open_jig(args, module, "reference", err) : NULL;
    struct calibration *calibration = setup ? action_calibrate(setup, &order, err) : NULL;
    enum exit_status status = calibration ? STATUS_DONE : STATUS_FROM_ERROR;
    if (calibration)
        print(setup, calibration, args->json);
    calibration_free(calibration);
    jig_setup_close(setup);
    module_close(module);
    return status;
}

static const struct flag flags[] = {
    MODULE_FLAG,
    {.name = "serial", .value = "S", .help = "the first known-good unit"},
    {.name = "operator", .value = "NAME", .help = "who is calibrating"},
    {.name = "units",
     .value = "N",
     .help = "how many known-good units you will put in, one by one (1)"},
    {.name = "days", .value = "N", .help = "how long it holds (90)"},
    {.name = "luminance", .value = "CD_M2", .help = "the unit's, at its centre, by a meter"},
    {.name = "white-x", .value = "X", .help = "its CIE 1931 white point, by a meter"},
    {.name = "white-y", .value = "Y", .help = "the same"},
    {.name = "only", .value = "meters|camera", .help = "one part, at once and without questions"},
    JIG_FLAGS,
    {0},
};

const struct command calibrate_command = {
    .name = "calibrate",
    .group = GROUP_STATION,
    .summary = "zero the meters, and calibrate the camera on known-good units",
    .usage = "calibrate --module M [--jig virtual|FILE] [FLAG]...",
    .details =
        "It asks for an empty socket, then for a known-good unit. A module with limits in\n"
        "cd/m2 needs --luminance. From three units or more it also learns the module's usual\n"
        "shading, grain and spread of dots.",
    .example = "calibrate --module @M --jig line1.ini --units 5 --serial REF1 --luminance 352",
    .flags = flags,
    .run = run,
};
