/*
 * The statistics against published answers, within 2 in the last printed digit: AIAG worked from
 * rounded figures, so that its GRR of 0.302373 is not the root of its own variances, 0.302371.
 */
#include "base/text/text.h"
#include "reports/stats/attribute.h"
#include "reports/stats/capability.h"
#include "reports/stats/control.h"
#include "reports/stats/gauge.h"
#include "reports/stats/study_file.h"
#include "tests/support/harness.h"

struct answer {
    const char *quantity;
    double value;
};

static struct table *shared_table(const char *name, const char *column)
{
    struct error err;
    const char *const required[] = {column, NULL};
    struct table *table =
        table_read(shared_path(name), &(struct table_format){.required = required}, &err);
    assert_ok(table, err);
    return table;
}

/* Every published answer for the data set must be among ours. */
static void expect_published(const char *dataset, const struct answer *answers, size_t count)
{
    struct table *table = shared_table("stats/expected.csv", "published");
    size_t checked = 0;
    for (size_t i = 0; i < table_row_count(table); i++) {
        struct row row = table_row(table, i);
        if (!text_equal(row_text(row, "dataset"), dataset))
            continue;
        const char *quantity = row_text(row, "quantity"), *printed = row_text(row, "published");
        double ours = NAN;
        for (size_t answer = 0; answer < count; answer++)
            if (text_equal(answers[answer].quantity, quantity))
                ours = answers[answer].value;
        const char *point = strchr(printed, '.');
        double last_digit = point ? pow(10, -(double)strlen(point + 1)) : 0;
        require(fabs(ours - strtod(printed, NULL)) <= 2 * last_digit, "%s is %.9g, not %s",
                quantity, ours, printed);
        checked++;
    }
    assert_int_equal(checked, count);
    table_close(table);
}

static void piston_rings(void **state)
{
    (void)state;
    struct readings_file file;
    struct error err;
    assert_ok(readings_file_read(&file, shared_path("stats/pistonrings.csv"), NULL, "diameter",
                                 "subgroup", &err),
              err);
    const struct series trial = {file.values, 125, file.sizes, 25};
    struct capability found = capability_of(&trial, (struct tolerance){73.95, 74.05, 74});
    const struct answer answers[] = {
        {"mean", found.summary.mean},
        {"sigma_within", found.sigma_within},
        {"xbar_LCL", control_xbar(&trial, 5).lower},
        {"xbar_UCL", control_xbar(&trial, 5).upper},
        {"Rbar", control_range(&trial, 5).centre},
        {"R_UCL", control_range(&trial, 5).upper},
        {"sbar", control_deviation(&trial, 5).centre},
        {"s_UCL", control_deviation(&trial, 5).upper},
        {"Cp", found.cp},
        {"Cpl", found.cpl},
        {"Cpu", found.cpu},
        {"Cpk", found.cpk},
        {"Cpm", found.cpm},
    };
    expect_published("pistonrings", answers, COUNT_OF(answers));
    readings_file_clear(&file);
}

static void orange_juice(void **state)
{
    (void)state;
    struct table *table = shared_table("stats/orangejuice.csv", "defective");
    int64_t defectives = 0, inspected = 0;
    for (size_t i = 0; i < table_row_count(table); i++) {
        struct row row = table_row(table, i);
        if (text_equal(row_text(row, "phase1"), "1")) {
            defectives += strtol(row_text(row, "defective"), NULL, 10);
            inspected += strtol(row_text(row, "n"), NULL, 10);
        }
    }
    table_close(table);
    struct control_limits p = control_p(defectives, inspected, 50),
                          np = control_np(defectives, inspected, 50);
    const struct answer answers[] = {
        {"pbar", p.centre},   {"p_LCL", p.lower},   {"p_UCL", p.upper},
        {"np_LCL", np.lower}, {"np_UCL", np.upper},
    };
    expect_published("orangejuice", answers, COUNT_OF(answers));
}

static void individuals(void **state)
{
    (void)state;
    struct readings_file file;
    struct error err;
    assert_ok(
        readings_file_read(&file, shared_path("stats/individuals_nist.csv"), NULL, "x", NULL, &err),
        err);
    struct control_limits limits = control_individuals(&file.series);
    const struct answer answers[] = {
        {"mean", limits.centre},
        {"MRbar", series_moving_range(&file.series)},
        {"LCL", limits.lower},
        {"UCL", limits.upper},
    };
    expect_published("individuals_nist", answers, COUNT_OF(answers));
    readings_file_clear(&file);
}

static void gauge(void **state)
{
    (void)state;
    struct study_file file;
    struct gauge found;
    struct error err;
    assert_ok(study_file_read(&file, shared_path("stats/grr_aiag.csv"), NULL, STUDY_GAUGE, &err),
              err);
    assert_ok(gauge_study(&file.observations, NAN, &found, &err), err);
    study_file_clear(&file);
    const struct anova_row *anova = found.anova;
    const struct answer answers[] = {
        {"SS_appraiser", anova[ANOVA_APPRAISER].ss},
        {"SS_part", anova[ANOVA_PART].ss},
        {"SS_interaction", anova[ANOVA_INTERACTION].ss},
        {"SS_error", anova[ANOVA_ERROR].ss},
        {"SS_total", anova[ANOVA_TOTAL].ss},
        {"F_appraiser", anova[ANOVA_APPRAISER].f},
        {"F_part", anova[ANOVA_PART].f},
        {"F_interaction", anova[ANOVA_INTERACTION].f},
        {"var_EV", found.ev * found.ev},
        {"var_AV", found.av * found.av},
        {"var_PV", found.pv * found.pv},
        {"EV", found.ev},
        {"AV", found.av},
        {"GRR", found.grr},
        {"PV", found.pv},
        {"TV", found.tv},
        {"ndc_raw", found.ndc_raw},
        {"ndc", found.ndc},
    };
    expect_published("grr_aiag", answers, COUNT_OF(answers));
}

static struct agreement agreement_of(const struct attribute_study *study, const char *appraiser)
{
    for (size_t i = 0; i < study->appraisers.count; i++)
        if (text_equal(study->appraisers.items[i].appraiser, appraiser))
            return study->appraisers.items[i];
    return (struct agreement){.cohen_kappa = NAN, .fleiss_kappa = NAN};
}

static void attribute(void **state)
{
    (void)state;
    struct study_file file;
    struct attribute_study study;
    struct error err;
    assert_ok(study_file_read(&file, shared_path("stats/attribute_jasp.csv"), NULL, STUDY_ATTRIBUTE,
                              &err),
              err);
    assert_ok(attribute_study(&file.observations, "yes", &study, &err), err);
    study_file_clear(&file);
    const struct answer answers[] = {
        {"cohen_vs_ref_BL", agreement_of(&study, "BL").cohen_kappa},
        {"cohen_vs_ref_EG", agreement_of(&study, "EG").cohen_kappa},
        {"cohen_vs_ref_MH", agreement_of(&study, "MH").cohen_kappa},
        {"cohen_vs_ref_all", study.all.cohen_kappa},
        {"fleiss_within_BL", agreement_of(&study, "BL").fleiss_kappa},
        {"fleiss_within_EG", agreement_of(&study, "EG").fleiss_kappa},
        {"fleiss_within_MH", agreement_of(&study, "MH").fleiss_kappa},
        {"fleiss_between", study.all.fleiss_kappa},
        {"parts_all_agree", (double)study.all.parts_agreeing},
        {"parts_all_match_ref", (double)study.all.parts_matching},
    };
    free(study.appraisers.items);
    expect_published("attribute_jasp", answers, COUNT_OF(answers));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(piston_rings), cmocka_unit_test(orange_juice),
        cmocka_unit_test(individuals),  cmocka_unit_test(gauge),
        cmocka_unit_test(attribute),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
