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
static struct jig_setup *jig_setup_for(const struct module *module, unsigned long seed)
{
    static struct jig_setup *rigs[8];
    struct error err;
    const struct virtual_options options = {.seed = seed};
    struct jig_setup **setup = rigs;
    while (*setup && (*setup)->module != module)
        setup++;
    if (*setup)
        assert_ok((*setup)->jig = virtual_jig_open(module, &options, &err), err);
    else
        assert_ok(*setup = jig_setup_open(VIRTUAL_JIG, module, &options, &err), err);
    return *setup;
}

static void no_good_unit_is_rejected(void **state)
{
    (void)state;
    struct operator_ui ui = {.checklist = checklist_all_in_order};
    size_t verdicts[VERDICT_COUNT] = {0}, findings = 0;
    for (unsigned long seed = first_seed; seed < first_seed + units; seed++) {
        struct jig_setup *setup = jig_setup_for(tryout_module(module_for(seed)), seed);
        struct record *record = runner_test(setup, "good", (struct run_options){.ui = &ui});
        struct virtual_audit audit = virtual_jig_audit(setup->jig);
        require(!audit.violations, "%s, seed %lu: %s", record->module, seed, audit.first_violation);
        if (record->verdict != VERDICT_PASS || record->findings.count)
            print_message("%s, seed %lu: %s %s\n", record->module, seed,
                          verdict_names[record->verdict],
                          record->verdict == VERDICT_PASS ? record->findings.items[0].reason
                                                          : record->reason);
        verdicts[record->verdict]++;
        findings += record->findings.count;
        record_free(record);
        jig_close(setup->jig);
        setup->jig = NULL;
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
