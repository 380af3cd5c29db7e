/*
 * Seeded good units through the whole sequence: every one must pass. For a longer run than CI's:
 *
 *     build/tests/slow_test_good_units [UNITS [FIRST_SEED]]
 */
#include "tests/support/harness.h"

#include "station/sequence/runner.h"
#include "tests/support/tryout.h"

/* The TFT takes as long as six of the others, so it is one unit in twenty. */
#define TFT_EVERY 20

static unsigned long units = 200, first_seed = 1;

static const char *module_for(unsigned long seed)
{
    static const char *const ids[] = {"LT-1602F-102", "AH1602B-TMI-JT", "WH2004A-CFH-JT",
                                      "COG1602A"};
    return seed % TFT_EVERY == 0 ? "COG-T430MBWO-02"
                                 : ids[(seed + seed / TFT_EVERY) % COUNT_OF(ids)];
}

/* One calibration for each module, as on a real jig; then a new unit in the socket each time. */
static struct rig *rig_for(const struct module *module, unsigned long seed)
{
    static struct rig *rigs[8];
    struct error err;
    const struct virtual_options options = {.seed = seed};
    struct rig **rig = rigs;
    while (*rig && (*rig)->module != module)
        rig++;
    if (*rig)
        assert_ok((*rig)->jig = virtual_jig_open(module, &options, &err), err);
    else
        assert_ok(*rig = rig_open(VIRTUAL_JIG, module, &options, &err), err);
    return *rig;
}

static void no_good_unit_is_rejected(void **state)
{
    (void)state;
    struct attendant attendant = {.checklist = checklist_all_in_order};
    size_t verdicts[VERDICT_COUNT] = {0}, findings = 0;
    for (unsigned long seed = first_seed; seed < first_seed + units; seed++) {
        struct rig *rig = rig_for(tryout_module(module_for(seed)), seed);
        struct record *record =
            runner_test(rig, "good", (struct run_options){.attendant = &attendant});
        struct virtual_audit audit = virtual_jig_audit(rig->jig);
        require(!audit.violations, "%s, seed %lu: %s", record->module, seed, audit.first_violation);
        if (record->verdict != VERDICT_PASS || record->findings.count)
            print_message("%s, seed %lu: %s %s\n", record->module, seed,
                          verdict_names[record->verdict],
                          record->verdict == VERDICT_PASS ? record->findings.items[0].reason
                                                          : record->reason);
        verdicts[record->verdict]++;
        findings += record->findings.count;
        record_free(record);
        jig_close(rig->jig);
        rig->jig = NULL;
    }
    print_message("%lu good units: %zu passed, %zu rejected, %zu without a verdict; %zu findings\n",
                  units, verdicts[VERDICT_PASS], verdicts[VERDICT_FAIL],
                  verdicts[VERDICT_INCOMPLETE] + verdicts[VERDICT_ERROR], findings);
    assert_int_equal(verdicts[VERDICT_PASS], units);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        units = strtoul(argv[1], NULL, 10);
    if (argc > 2)
        first_seed = strtoul(argv[2], NULL, 10);
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_good_unit_is_rejected)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
