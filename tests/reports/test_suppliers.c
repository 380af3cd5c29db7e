/* What enters a supplier's figures, and what is kept apart. */
#include "base/text/text.h"
#include "db/lots/standing.h"
#include "reports/suppliers/suppliers.h"
#include "tests/support/scratch_station.h"

static void run_lot(const struct scratch_station *station, const char *name, const char *results)
{
    scratch_station_open_lot(station, name, (int64_t)strlen(results));
    scratch_station_store_all(station, name, results);
    scratch_station_finish_lot(station, name);
}

static struct suppliers ranked(const struct scratch_station *station)
{
    struct error err;
    struct suppliers suppliers;
    assert_ok(suppliers_rank(station->db, (struct history_filter){0}, &suppliers, &err), err);
    return suppliers;
}

static void only_real_first_submissions_count(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("apart.db", "AH1602B-TMI-JT");
    run_lot(&station, "first", "PPPM");
    struct lot_details again = scratch_station_details(&station, "again", 3);
    TEXT_COPY(again.resubmits, "first");
    scratch_station_open_lot_as(&station, &again);
    assert_int_equal(scratch_station_finish_lot(&station, "again"), DECISION_ACCEPTED);
    station.is_virtual = true;
    run_lot(&station, "virtual", "PP");

    struct suppliers suppliers = ranked(&station);
    require(suppliers.count == 2, "%zu entries", suppliers.count);
    const struct supplier *real = &suppliers.items[0], *simulated = &suppliers.items[1];
    assert_false(real->is_virtual);
    assert_int_equal(real->lots, 1);
    assert_int_equal(real->lots_resubmitted, 1);
    assert_near(real->lot_acceptance, 0, 0);
    assert_near(real->dppm.value, 250000, 0);
    assert_true(simulated->is_virtual);
    assert_int_equal(simulated->units, 2);
    free(suppliers.items);
    scratch_station_close(&station);
}

/* The module has no class "total", which must not hold its supplier at normal. */
static void severity_is_reduced_once_every_class_is(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("reduced.db", "AH1602B-TMI-JT");
    for (char name[] = "0"; *name <= '9'; ++*name)
        run_lot(&station, name, "PP");
    struct error err;
    struct standing standing;
    assert_ok(standing_load(station.db, SAMPLE_SUPPLIER, station.module->id, NATURE_REAL, &standing,
                            &err) &&
                  standing_take_step(station.db, &standing, STEP_APPROVE_REDUCED, "engineer-1",
                                     "steady", &err),
              err);
    struct suppliers suppliers = ranked(&station);
    assert_int_equal(suppliers.items[0].severity, SEVERITY_REDUCED);
    free(suppliers.items);

    run_lot(&station, "rejected", "PM");
    suppliers = ranked(&station);
    assert_int_equal(suppliers.items[0].severity, SEVERITY_NORMAL);
    free(suppliers.items);
    scratch_station_close(&station);
}

static void a_lucky_lot_does_not_head_the_list(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("lucky.db", "AH1602B-TMI-JT");
    for (char name[] = "0"; *name < '5'; ++*name)
        run_lot(&station, name, *name == '0' ? "PM" : "PP");
    struct lot_details lucky = scratch_station_details(&station, "lucky", 2);
    TEXT_COPY(lucky.supplier, "Sample newcomer");
    scratch_station_open_lot_as(&station, &lucky);
    scratch_station_finish_lot(&station, "lucky");

    struct suppliers suppliers = ranked(&station);
    require(suppliers.count == 2, "%zu entries", suppliers.count);
    assert_string_equal(suppliers.items[0].name, SAMPLE_SUPPLIER);
    assert_true(suppliers.items[1].grade.score > suppliers.items[0].grade.score);
    free(suppliers.items);
    scratch_station_close(&station);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_real_first_submissions_count),
        cmocka_unit_test(severity_is_reduced_once_every_class_is),
        cmocka_unit_test(a_lucky_lot_does_not_head_the_list),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
