#include "tests/support/tryout.h"

#include <string.h>

#include "base/text/text.h"
#include "tests/support/harness.h"

void tryout_open_whole(struct tryout *tryout, const struct module *module, const char *fault,
                       struct virtual_options options)
{
    struct error err;
    char words[256], *rest = words;
    const char *faults[16];
    TEXT_COPY(words, fault);
    options.faults = faults;
    options.fault_count = 0;
    for (char *word; (word = strtok_r(rest, " ", &rest));)
        faults[options.fault_count++] = word;
    struct jig *jig = virtual_jig_open(module, &options, &err);
    assert_ok(jig, err);
    *tryout = (struct tryout){
        .setup = {.module = module,
                  .name = VIRTUAL_JIG,
                  .is_virtual = true,
                  .jig = jig,
                  .uncalibrated = "uncalibrated"},
        .ui = {.checklist = checklist_all_in_order},
        .options = {.ui = &tryout->ui, .registers_proven = true, .bus_proven = true},
    };
    jig->fallbacks[CHECK_LUMINANCE] = jig->fallbacks[CHECK_COLOR] =
        (struct fallback){CHECK_WAIVED, "no calibration"};
}

void tryout_open(struct tryout *tryout, const struct module *module, const char *fault,
                 struct virtual_options options)
{
    tryout_open_whole(tryout, module, fault, options);
    struct jig *jig = tryout->setup.jig;
    jig->camera = NULL;
    jig->light = NULL;
    check_set optical =
        CHECKS_BY_CAMERA | CHECKS_BY_LIGHT_SENSOR | CHECK_BIT(CHECK_CONTRAST_VOLTAGE);
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (check_is_in(check, optical))
            jig->fallbacks[check] = (struct fallback){CHECK_WAIVED, "a short run"};
    if (jig->bus == BUS_SPI && !module->geometry.color_stripes)
        jig->fallbacks[CHECK_INTERFACE] = jig->fallbacks[CHECK_SUPPLY_RANGE] =
            (struct fallback){CHECK_WAIVED, "write-only"};
}

const struct record *tryout_run(struct tryout *tryout)
{
    record_free(tryout->record);
    tryout->record = runner_test(&tryout->setup, "S1", tryout->options);
    struct virtual_audit audit = virtual_jig_audit(tryout->setup.jig);
    for (enum rail rail = 0; rail < RAIL_COUNT; rail++)
        require(!audit.rail_on[rail], "the %s rail is on after: %s", rail_names[rail],
                tryout->record->reason);
    return tryout->record;
}

const struct record *tryout_expect(struct tryout *tryout, enum verdict verdict, const char *reason)
{
    const struct record *record = tryout_run(tryout);
    require(record->verdict == verdict && strstr(record->reason, reason),
            "%s: wanted %s (%s), got %s (%s)", record->module, verdict_names[verdict], reason,
            verdict_names[record->verdict], record->reason);
    return record;
}

void tryout_close(struct tryout *tryout)
{
    record_free(tryout->record);
    jig_close(tryout->setup.jig);
}

const struct module *tryout_module(const char *id)
{
    static struct {
        LIST_OF(struct module *);
    } opened;
    for (size_t i = 0; i < opened.count; i++)
        if (text_equal(opened.items[i]->id, id))
            return opened.items[i];
    struct error err;
    struct module *module = module_open(id, NULL, &err);
    assert_ok(module, err);
    return *LIST_APPEND(&opened) = module;
}
