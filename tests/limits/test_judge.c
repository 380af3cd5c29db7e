#include "tests/support/harness.h"

#include <stdio.h>

#include "base/random.h"
#include "base/text/text.h"
#include "limits/judge/judge.h"

#define AH "AH1602B-TMI-JT"
#define COG "COG1602A"
#define TFT "COG-T430MBWO-02"

static struct error err;

/* Defects are "kind x y length width [depth]", parted by ';'. `item` is NULL for a pass. */
static const struct {
    const char *module, *defects, *item, *reason;
} cases[] = {
    {AH, "spot 2 5 .1 .1;spot 9 5 .1 .1;spot 19 5 .1 .1;spot 29 5 .1 .1", NULL, "too small"},
    {AH, "spot 2 5 .101 .101;spot 9 5 .2 .2;spot 19 5 .25 .25", NULL, "2 of 2 allowed"},
    {AH, "spot 2 5 .101 .101;spot 9 5 .2 .2;spot 19 5 .15 .15", "3.1", "one of 3 of that size"},
    {AH, "spot 2 5 .201 .201;spot 9 5 .25 .25", "3.1", "limit 1"},
    {AH, "spot 2 5 .35 .15", NULL, "spot 0.25 mm"},
    {AH, "spot 2 5 .251 .251", "3.1", "spot 0.251 mm, limit 0.25 mm"},
    {AH,
     "display-spot 2 5 .05 .05;display-spot 9 5 .05 .05;display-spot 19 5 .05 .05;"
     "deformed-dot 29 5 .05 .05",
     "2.1", "limit 3"},
    {AH, "display-spot 2 5 .1 .1;display-spot 3 5 .1 .1;display-spot 4 5 .1 .1", "2.2",
     "too close"},
    {AH, "display-spot 2 5 .1 .1;display-spot 3 5 .1 .1;spot 4 5 .1 .1", NULL, "2 of 3"},
    {AH, "spot 0 5 .05 .05;line 1.5 5 1 .01;scratch 3 5 1 .01", "3.1", "3 or more within 3 mm"},
    {AH, "spot 0 5 .05 .05;spot 1.5 5 .05 .05;spot 3.01 5 .05 .05", NULL, "too small"},
    {AH, "line 9 5 40 .02", NULL, "too small"},
    {AH, "line 2 5 3 .03;scratch 19 5 2.5 .05", NULL, "2 of 2 allowed"},
    {AH, "scratch 2 5 3 .03;line 19 5 2.5 .05;line 39 5 1 .04", "05", "limit 2"},
    {AH, "line 2 5 3.01 .03", "3.2", "limit 3.0 mm long"},
    {AH, "line 2 5 .031 2.6", "3.2", "limit 2.5 mm long"},
    {AH, "line 2 5 .4 .06", NULL, "judged as a spot, 1 of 1"},
    {AH, "line 2 5 .4 .06;spot 19 5 .22 .22", "3.1", "judged as a spot"},
    {AH, "bubble 2 5 .5 .5;bubble 9 5 .5 .5;bubble 19 5 1 1;bubble 29 5 .2 .2", NULL, "2 of 3"},
    {AH, "bubble 2 5 .5 .5;bubble 9 5 .5 .5;bubble 19 5 1 1;bubble 29 5 .21 .21", "04", "4 in all"},
    {AH, "bubble 2 5 1.01 1.01", "04", "limit 1.00 mm"},
    {AH, "dust 2 5 3 3", NULL, "not the supplier's"},
    {AH, "crack 2 5 0 0", "07", "crack"},
    {AH, "chip 20 -4 8.75 2 .55", NULL, "within the limits"},
    {AH, "chip 20 -4 8.8 2 .55", "6.1.1", "limit x 8.75 mm"},
    {AH, "chip -6.5 5 3 1 .5", "6.1.1", "limit x 2.88 mm"},
    {AH, "chip 20 -4 2 .34 .56", "6.1.1", "limit y 0.333 mm"},
    {AH, "chip 20 -4 2 .3 2.21", "6.1.1", "limit z 2.2 mm"},
    {AH, "chip 20 -4 5 .3 .5;chip 40 -4 4 .3 1", "6.1.1", "all chips together"},
    {AH, "pad-chip 20 -4 5 .5 1.1;pad-chip 40 -4 5 .5 1.1", NULL, "within the limits"},
    {AH, "pad-chip 20 -4 5 .51 1", "6.2.1", "limit y 0.5 mm"},
    {AH, "protuberance 20 -4 70 .66", NULL, "within the limits"},
    {COG, "spot 2 5 .3 .3;spot 2.5 5 .3 .3;spot 3 5 .3 .3", NULL, "too small"},
    {COG, "line 2 5 5 .05;line 3 5 1 .08;line 4 5 10 .03", NULL, "too small"},
    {COG, "line 2 5 10.1 .01", "3", "limit 10.0 mm long"},
    {COG, "line 2 5 2 .055;line 22.1 5 2 .055", NULL, "2 of 2"},
    {COG, "line 2 5 2 .055;scratch 22 5 6 .035", "3", "within 20 mm"},
    {COG, "line 2 5 .8 .1", NULL, "judged as a spot, 1 of 3"},
    {COG, "mura 2 5 .8 .8;mura 32 5 1.2 1.2", "5", "within 30 mm"},
    {COG, "display-spot 2 5 .1 .1;display-spot 21 5 .1 .1", "4", "within 19 mm"},
    {COG, "display-spot 2 5 .1 .1;deformed-dot 3 5 .25 .25", NULL, "2 of 3"},
    {COG, "touching-dots 2 5 .05 .05", "4", "touching dots"},
    {TFT, "display-spot 2 5 .1 .1;display-spot 3 5 .1 .1;display-spot 4 5 .1 .1", NULL, "3 of 5"},
    {TFT,
     "display-spot 2 5 .1 .1;display-spot 3 5 .1 .1;display-spot 4 5 .1 .1;"
     "display-spot 3 6 .1 .1",
     "2.2", "4 or more"},
    {TFT, "line 2 5 3 .05;line 19 5 2.5 .08", NULL, "2 of 2"},
    {TFT, "line 2 5 2.6 .06", "3.2", "limit 2.5 mm long"},
    {TFT, "scratch 2 5 .1 .081", "05", "limit 0.08 mm wide"},
};

static struct findings parse(const char *text)
{
    struct findings findings = {0};
    for (; text; text = strchr(text, ';') ? strchr(text, ';') + 1 : NULL) {
        char kind[32];
        struct finding *f = LIST_APPEND(&findings);
        sscanf(text, "%31s %lf %lf %lf %lf %lf", kind, &f->x_mm, &f->y_mm, &f->length_mm,
               &f->width_mm, &f->depth_mm);
        f->kind = (enum finding_kind)text_index(kind, finding_kind_names, FINDING_KIND_COUNT);
        f->placed = true;
    }
    return findings;
}

static struct module *open_module(const char *id)
{
    struct module *module = module_open(id, NULL, &err);
    assert_ok(module, err);
    return module;
}

static void each_rule_holds_at_its_boundary(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct module *module = open_module(cases[i].module);
        struct findings findings = parse(cases[i].defects);
        enum defect_class class = judge_findings(module, &findings);
        const struct finding *first = &findings.items[0];
        require(class == (cases[i].item ? CLASS_MINOR : CLASS_NONE) &&
                    (!cases[i].item || text_equal(first->item, cases[i].item)) &&
                    strstr(first->reason, cases[i].reason),
                "%s: class %d, item %s, %s", cases[i].defects, class, first->item, first->reason);
        findings_clear(&findings);
        module_close(module);
    }
}

static void a_size_within_error_of_an_edge_is_marginal(void **state)
{
    (void)state;
    struct module *module = open_module(AH);
    struct findings findings = parse("spot 2 5 .24 .24;spot 20 5 .15 .15;line 40 5 1 .03");
    findings.items[0].length_error_mm = findings.items[1].length_error_mm = 0.015;
    findings.items[2].width_error_mm = 0.005; /* either side is the same allowance */
    judge_findings(module, &findings);
    assert_true(findings.items[0].marginal);
    assert_false(findings.items[1].marginal);
    assert_false(findings.items[2].marginal);
    findings_clear(&findings);
    module_close(module);
}

static void add_random_defect(struct findings *findings, struct random *random)
{
    struct finding *f = LIST_APPEND(findings);
    f->kind = (enum finding_kind)random_below(random, FINDING_PROTUBERANCE + 1);
    f->placed = true;
    f->x_mm = random_uniform(random, 0, 12);
    f->y_mm = random_uniform(random, 0, 5);
    f->width_mm = random_uniform(random, 0.005, finding_is_line(f) ? 0.06 : 0.22);
    f->length_mm = f->width_mm + random_uniform(random, 0, finding_is_round(f) ? 0.05 : 0.2);
    f->depth_mm = 0.1;
    if (f->kind == FINDING_DEFORMED_DOT)
        f->kind = FINDING_SPOT;
}

static void check_properties(const struct module *module, struct random *random, int *outcomes)
{
    struct findings findings = {0};
    enum defect_class before = CLASS_NONE;
    for (int count = 1; count <= 10; count++) {
        add_random_defect(&findings, random);
        enum defect_class after = judge_findings(module, &findings);
        assert_true(after >= before);
        before = after;
    }
    outcomes[before]++;
    struct findings reversed = {0};
    for (size_t i = findings.count; i-- > 0;)
        *LIST_APPEND(&reversed) = findings.items[i];
    judge_findings(module, &reversed);
    for (size_t i = 0; i < findings.count; i++) {
        const struct finding *twin = &reversed.items[findings.count - 1 - i];
        assert_int_equal(findings.items[i].class, twin->class);
        assert_string_equal(findings.items[i].reason, twin->reason);
    }
    findings_clear(&findings);
    findings_clear(&reversed);
}

static void more_defects_never_help_and_order_never_matters(void **state)
{
    (void)state;
    static const char *const ids[] = {AH, COG, TFT};
    struct random random = {1};
    for (size_t m = 0; m < COUNT_OF(ids); m++) {
        struct module *module = open_module(ids[m]);
        int outcomes[CLASS_COUNT] = {0};
        for (int trial = 0; trial < 500; trial++)
            check_properties(module, &random, outcomes);
        assert_true(outcomes[CLASS_NONE] > 20 && outcomes[CLASS_MINOR] > 20);
        module_close(module);
    }
}

static void every_fault_counts_on_every_module(void **state)
{
    (void)state;
    static const char *const ids[] = {AH, COG, TFT};
    for (size_t m = 0; m < COUNT_OF(ids); m++) {
        struct module *module = open_module(ids[m]);
        for (enum finding_kind kind = FINDING_MISSING_DOT; kind <= FINDING_MALFUNCTION; kind++) {
            struct findings findings = {0};
            findings_add(&findings, kind, "test");
            assert_int_equal(judge_findings(module, &findings), CLASS_MAJOR);
            assert_non_null(module_line(module, findings.items[0].item));
            findings_clear(&findings);
        }
        module_close(module);
    }
}

static void bounds_are_inclusive_and_nothing_is_not_a_pass(void **state)
{
    (void)state;
    struct module *module = open_module(AH);
    const struct spec *idd = module_spec(module, "idd_ma");
    assert_int_equal(judge_measurement(idd, 1.0, NAN).verdict, VERDICT_PASS);
    assert_int_equal(judge_measurement(idd, 1.5, NAN).verdict, VERDICT_PASS);
    assert_int_equal(judge_measurement(idd, 0.999, NAN).class, CLASS_MAJOR);
    assert_int_equal(judge_measurement(idd, NAN, NAN).verdict, VERDICT_ERROR);
    struct measurement barely = judge_measurement(idd, 1.5002, NAN);
    char text[128];
    measurement_describe(&barely, text, sizeof text);
    assert_string_equal(text, "supply current 1.5002 mA, limit 1.0 to 1.5 mA");
    module_close(module);

    module = open_module(COG);
    idd = module_spec(module, "idd_ma");
    assert_int_equal(judge_measurement(idd, 0.23, NAN).verdict, VERDICT_PASS);
    assert_false(source_is_house(judge_measurement(idd, 0.24, NAN).source));
    assert_true(source_is_house(judge_measurement(idd, 0.01, NAN).source));
    module_close(module);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_holds_at_its_boundary),
        cmocka_unit_test(a_size_within_error_of_an_edge_is_marginal),
        cmocka_unit_test(more_defects_never_help_and_order_never_matters),
        cmocka_unit_test(every_fault_counts_on_every_module),
        cmocka_unit_test(bounds_are_inclusive_and_nothing_is_not_a_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
