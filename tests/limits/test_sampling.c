#include <stdlib.h>

#include "base/file.h"
#include "base/table/table.h"
#include "base/text/text.h"
#include "limits/sampling/risk.h"
#include "tests/support/harness.h"

static struct error err;

static struct table *shared_table(const char *name, const char *column)
{
    struct table_format format = {.required = (const char *[]){column, NULL}};
    struct table *table = table_read(shared_path(name), &format, &err);
    assert_ok(table, err);
    return table;
}

static double number(struct row row, const char *column)
{
    return strtod(row_text(row, column), NULL);
}

static struct plan plan_for(struct sampling sampling)
{
    struct plan plan;
    assert_ok(sampling_plan(&sampling, &plan, &err), err);
    return plan;
}

/* The least and the greatest lot size of a row's band. */
static int64_t band_edge(struct row row, int edge)
{
    if (edge && !*row_text(row, "lot_max"))
        return LOT_MAX_SIZE;
    return (int64_t)number(row, edge ? "lot_max" : "lot_min");
}

static void every_single_plan_is_the_standards(void **state)
{
    (void)state;
    struct table *table = shared_table("sampling/single_plans.csv", "letter");
    assert_int_equal(table_row_count(table), 1248);
    for (size_t i = 0; i < table_row_count(table); i++) {
        struct row row = table_row(table, i);
        int severity = text_index(row_text(row, "severity"), severity_names, SEVERITY_COUNT);
        struct plan plan;
        assert_ok(sampling_table_plan(*row_text(row, "letter"), number(row, "aql"),
                                      (enum severity)severity, &plan, &err),
                  err);
        require(plan.n == (int64_t)number(row, "n") && plan.ac == (int64_t)number(row, "ac") &&
                    plan.re == (int64_t)number(row, "re"),
                "line %zu: got %d, %d/%d", row_line(row), (int)plan.n, (int)plan.ac, (int)plan.re);
    }
    table_close(table);
}

static void every_code_letter_is_the_standards(void **state)
{
    (void)state;
    struct table *table = shared_table("sampling/code_letters.csv", "letter");
    assert_int_equal(table_row_count(table), 105);
    for (size_t i = 0; i < table_row_count(table); i++) {
        struct row row = table_row(table, i);
        enum sampling_level level;
        assert_ok(sampling_level_parse(row_text(row, "level"), &level, &err), err);
        for (int edge = 0; edge < 2; edge++)
            assert_int_equal(sampling_letter(band_edge(row, edge), level),
                             *row_text(row, "letter"));
    }
    table_close(table);
}

static void every_zero_acceptance_plan_is_the_published_one(void **state)
{
    (void)state;
    struct table *table = shared_table("sampling/c0_plans.csv", "aql");
    assert_int_equal(table_row_count(table), 240);
    for (size_t i = 0; i < table_row_count(table) * 2; i++) {
        struct row row = table_row(table, i / 2);
        int64_t size = band_edge(row, (int)(i % 2));
        int64_t n = text_equal(row_text(row, "n"), "all") ? size : (int64_t)number(row, "n");
        struct plan plan = plan_for((struct sampling){
            .scheme = SCHEME_ZERO_ACCEPTANCE, .lot_size = size, .aql = number(row, "aql")});
        assert_int_equal(plan.n, n < size ? n : size);
        assert_true(plan.ac == 0 && plan.re == 1);
    }
    table_close(table);
}

static void the_oc_curve_is_the_published_one(void **state)
{
    (void)state;
    struct bytes file;
    assert_ok(file_read(shared_path("stats/oc_nist.csv"), MEBIBYTE, &file, &err), err);
    file.data[0] = 'L'; /* its columns N and n differ only in case */
    struct table_format format = {.required = (const char *[]){"pa_exact", NULL}};
    struct table *table = table_parse("oc_nist.csv", file.data, file.size, &format, &err);
    assert_ok(table, err);
    bytes_free(&file);
    struct sampling sampling = {.lot_size = 10000, .aql = 2.5};
    struct plan plan = {.n = 52, .ac = 3, .re = 4};
    assert_int_equal(table_row_count(table), 12);
    for (size_t i = 0; i < table_row_count(table); i++) {
        struct row row = table_row(table, i);
        struct oc_point point = sampling_oc(&sampling, &plan, number(row, "p"));
        assert_near(point.acceptance, number(row, "pa_exact"), 1e-8);
        assert_near(point.outgoing_quality, number(row, "aoq_exact_with_lot_factor"), 1e-8);
        assert_near(point.total_inspection, number(row, "ati_exact"), 1e-3);
    }
    table_close(table);
}

static void known_plans(void **state)
{
    (void)state;
    static const struct {
        struct sampling sampling;
        struct plan plan;
    } cases[] = {
        {{SCHEME_STANDARD, LEVEL_II, SEVERITY_NORMAL, 1000, 0.65}, {'J', 80, 1, 2}},
        {{SCHEME_STANDARD, LEVEL_II, SEVERITY_NORMAL, 1000, 2.5}, {'J', 80, 5, 6}},
        {{SCHEME_STANDARD, LEVEL_II, SEVERITY_NORMAL, 280, 0.65}, {'G', 20, 0, 1}}, /* arrow up */
        {{SCHEME_STANDARD, LEVEL_II, SEVERITY_NORMAL, 281, 0.65}, {'H', 80, 1, 2}}, /* and down */
        {{SCHEME_STANDARD, LEVEL_II, SEVERITY_NORMAL, 10, 0.65}, {'B', 10, 0, 1}},
        {{SCHEME_STANDARD, LEVEL_II, SEVERITY_TIGHTENED, 1000, 0.65}, {'J', 125, 1, 2}},
        {{SCHEME_STANDARD, LEVEL_III, SEVERITY_TIGHTENED, 600000, 0.025}, {'R', 3150, 1, 2}},
        {{SCHEME_STANDARD, LEVEL_II, SEVERITY_REDUCED, 1000, 2.5}, {'J', 32, 2, 5}},
        {{SCHEME_STANDARD, LEVEL_S1, SEVERITY_REDUCED, 60, 40}, {'B', 2, 2, 4}},
        {{SCHEME_ZERO_ACCEPTANCE, LEVEL_II, SEVERITY_NORMAL, 1000, 0.65}, {'J', 47, 0, 1}},
        {{SCHEME_EVERY_UNIT, LEVEL_II, SEVERITY_NORMAL, 2000, 0.65}, {'K', 2000, 13, 14}},
        {{SCHEME_EVERY_UNIT, LEVEL_II, SEVERITY_NORMAL, 1999, 0.65}, {'K', 1999, 12, 13}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct plan plan = plan_for(cases[i].sampling);
        const struct plan *known = &cases[i].plan;
        require(plan.letter == known->letter && plan.n == known->n && plan.ac == known->ac &&
                    plan.re == known->re,
                "case %zu", i);
    }
    struct plan plan;
    assert_false(sampling_plan(&(struct sampling){.lot_size = 100, .aql = 0.7}, &plan, &err));
    assert_contains(err.message, "0.65, 1,");
    assert_false(sampling_plan(&(struct sampling){.lot_size = 0, .aql = 0.65}, &plan, &err));
}

/* With Ac 0 the curve is (1 - p)^n, or exp(-np) for defects, and every figure has a formula. */
static void risks_match_their_formulas(void **state)
{
    (void)state;
    struct sampling sampling = {.lot_size = 200, .aql = 0.65};
    struct plan plan = {.n = 20, .ac = 0, .re = 1};
    struct plan_risks risks = sampling_risks(&sampling, &plan);
    assert_near(risks.producer_risk, 1 - pow(0.9935, 20), 1e-12);
    assert_near(risks.limiting_quality, 1 - pow(0.1, 1.0 / 20), 1e-12);
    assert_near(risks.aoql_at, 1.0 / 21, 1e-6);
    assert_near(risks.aoql, pow(20.0 / 21, 20) / 21 * 0.9, 1e-12);
    sampling.aql = 15;
    assert_near(sampling_risks(&sampling, &plan).limiting_quality, log(10) / 20, 1e-12);
}

static void a_draw_is_without_repeats_and_fair(void **state)
{
    (void)state;
    enum {
        SIZE = 10,
        DRAWS = 5000
    };
    int times_first[SIZE + 1] = {0};
    for (uint64_t seed = 0; seed < DRAWS; seed++) {
        int64_t whole[SIZE];
        int64_t part[3];
        sampling_draw(seed, SIZE, whole, SIZE);
        sampling_draw(seed, SIZE, part, COUNT_OF(part));
        assert_memory_equal(whole, part, sizeof part);
        int seen = 0;
        for (int i = 0; i < SIZE; i++)
            seen |= 1 << (whole[i] - 1);
        assert_int_equal(seen, (1 << SIZE) - 1);
        times_first[whole[0]]++;
    }
    for (int position = 1; position <= SIZE; position++)
        assert_in_range(times_first[position], 400, 600);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_single_plan_is_the_standards),
        cmocka_unit_test(every_code_letter_is_the_standards),
        cmocka_unit_test(every_zero_acceptance_plan_is_the_published_one),
        cmocka_unit_test(the_oc_curve_is_the_published_one),
        cmocka_unit_test(known_plans),
        cmocka_unit_test(risks_match_their_formulas),
        cmocka_unit_test(a_draw_is_without_repeats_and_fair),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
