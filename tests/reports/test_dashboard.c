/* The dashboards' figures, against values worked out by hand from small histories. */
#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "reports/dashboard/views.h"
#include "tests/support/made_up_lot.h"

#define MODULE "AH1602B-TMI-JT"
#define SUPPLIER "Sample supplier"
#define CURRENT "idd_ma" /* 1.0 to 1.5 mA */

static struct made_up_lot lot;
static json_t *figures;

static int open_station(void **state)
{
    (void)state;
    static int files;
    char name[32];
    TEXT_FORMAT(name, "%d.db", ++files);
    lot = (struct made_up_lot){.station = scratch_station_open(name, MODULE), .seed = 1};
    return 0;
}

static int close_station(void **state)
{
    (void)state;
    json_decref(figures);
    figures = NULL;
    scratch_station_close(&lot.station);
    return 0;
}

static void open_lot(int day, int64_t size, const char *date_code)
{
    static int lots;
    TEXT_FORMAT(lot.name, "L%d", ++lots);
    struct lot_details details = scratch_station_details(&lot.station, lot.name, size);
    TEXT_FORMAT(details.received, "2026-01-%02d", day);
    TEXT_COPY(details.date_code, date_code);
    scratch_station_open_lot_as(&lot.station, &details);
}

static const char *store_current(const char *serial, double current_ma)
{
    struct record *record = made_up_unit(&lot, serial);
    for (size_t i = 0; i < record->measurements.count; i++)
        if (text_equal(record->measurements.items[i].name, CURRENT))
            record->measurements.items[i] =
                judge_measurement(module_spec(lot.station.module, CURRENT), current_ma, NAN);
    return made_up_store(&lot, record);
}

static void store_spots(const char *serial, int count)
{
    struct record *record = made_up_unit(&lot, serial);
    for (int i = 1; i <= count; i++)
        made_up_spot(record, 10.0 * i, 4, 0.4);
    made_up_store(&lot, record);
}

/* Three units: the mean, and 0.01 mA to either side. */
static void add_lot_about(int day, const char *date_code, double mean_ma)
{
    open_lot(day, 3, date_code);
    store_current("A", mean_ma - 0.01);
    store_current("B", mean_ma);
    store_current("C", mean_ma + 0.01);
    made_up_lot_close(&lot);
}

static struct scope scope_of_current(void)
{
    struct scope scope = scope_of_everything(false);
    scope.supplier = SUPPLIER;
    scope.module = MODULE;
    scope.measurement = CURRENT;
    scope.to = "2026-01-31";
    return scope;
}

/* Gives the number of rows. */
static size_t show(const char *view, struct scope scope)
{
    struct error err;
    json_decref(figures);
    figures = view_figures(view_named(view), lot.station.db, &scope, &err);
    assert_ok(figures, err);
    return json_array_size(json_object_get(figures, "rows"));
}

static const json_t *row(size_t index)
{
    return json_array_get(json_object_get(figures, "rows"), index);
}

#define assert_figure(object, key, expected)                                                       \
    assert_near(json_get_figure(object, key), expected, 1e-4)
#define assert_text(object, key, expected) assert_string_equal(json_get_text(object, key), expected)

static void p_chart_has_limits_by_sample_size(void **state)
{
    (void)state;
    const char *results[] = {"PPPPPPPPPP", "PPPPPPPPPm", "mmmmmPPP", "PPPPPPPPPPPPPPPPPPPm", "PP"};
    for (int i = 0; i < 5; i++) {
        open_lot(5 - i, 1000, "");
        scratch_station_store_all(&lot.station, lot.name, results[i]);
    }
    /* 7 of 50, and oldest first: the last opened was received first. */
    assert_int_equal(show("lots", scope_of_current()), 5);
    assert_figure(row(1), "value", 0.05);
    assert_figure(row(1), "centre", 0.14);
    assert_figure(row(1), "upper", 0.37277); /* 0.14 + 3 sqrt(0.14 x 0.86 / 20) */
    assert_figure(row(1), "lower", 0);
    /* 5 of 8 is over its limit of 0.508, but has a chance of 0.21 %. */
    assert_figure(row(2), "upper", 0.50803);
    assert_text(row(2), "signal", "");

    open_lot(6, 1000, "");
    scratch_station_store_all(&lot.station, lot.name, "PPPPPPPPPPPPPPPPPPPP");
    show("lots", scope_of_current());
    assert_text(row(2), "signal", "beyond-limits"); /* at 7 of 70, 0.043 % */

    struct scope days = scope_of_current();
    days.from = "2026-01-02";
    days.to = "2026-01-03";
    assert_int_equal(show("lots", days), 2);
    assert_figure(row(0), "centre", 6.0 / 28);
}

static void defects_count_once_and_lead_to_their_units(void **state)
{
    (void)state;
    struct error err;
    open_lot(1, 1000, "");
    store_spots("TWO-SPOTS", 2);
    store_spots("ONE-SPOT", 1);
    store_spots("ONE-SPOT", 3); /* a retest */
    store_spots("CLEAN", 0);
    store_current("HIGH", 1.7);
    assert_ok(records_void(lot.station.db, store_current("VOIDED", 1.7), "engineer-1", "why", &err),
              err);
    struct scope scope = scope_of_current();

    assert_int_equal(show("pareto", scope), 2);
    assert_text(row(0), "item", "3.1");
    assert_figure(row(0), "units", 2);
    assert_figure(row(0), "defects", 3);
    assert_figure(row(0), "share", 2.0 / 3);
    assert_text(row(1), "title", "Electrical testing");
    assert_figure(row(1), "cumulative", 1);

    assert_int_equal(show("map", scope), 3);
    assert_text(row(2), "serial", "TWO-SPOTS");
    assert_figure(row(2), "x_mm", 20);

    assert_int_equal(show("units", scope), 4);
    scope.item = "1.5";
    assert_int_equal(show("units", scope), 1);
    assert_text(row(0), "serial", "HIGH");
    assert_figure(row(0), "value", 1.7);
    scope.item = "3.1";
    scope.limit = 1;
    assert_int_equal(show("units", scope), 1);
    assert_true(json_is_true(json_object_get(figures, "more")));
}

static void capability_and_limits_come_from_the_lots_sums(void **state)
{
    (void)state;
    const double means_ma[] = {1.20, 1.22, 1.18, 1.21, 1.19, 1.26};
    const char *codes[] = {"2550", "2550", "2601", "2550", "2601", ""};
    for (int i = 0; i < 6; i++)
        add_lot_about(i + 1, codes[i], means_ma[i]);
    struct scope scope = scope_of_current();
    assert_int_equal(show("drift", scope), 6);
    const json_t *summary = json_object_get(figures, "summary");
    assert_figure(summary, "mean", 1.21);
    assert_figure(summary, "sigma_within", 0.01);
    assert_figure(summary, "cpk", 7);        /* 0.21 / 0.03 */
    assert_figure(summary, "ppk", 2.51210);  /* sigma = sqrt((3 x 0.004 + 6 x 0.0002) / 17) */
    assert_figure(row(5), "centre", 1.20);   /* of the first five */
    assert_figure(row(5), "upper", 1.29574); /* 1.2 + 3 x 0.036 / 1.128 */
    assert_true(json_is_null(json_object_get(row(5), "cpk")));

    scope.by = BY_DATE_CODE;
    assert_int_equal(show("drift", scope), 2);
    assert_text(row(0), "label", "2550");
    assert_figure(row(0), "n", 9);
    assert_figure(row(0), "cpk", 7);
    assert_figure(row(0), "value", 1.21);
    assert_figure(row(1), "value", 1.185);
    assert_true(json_is_null(json_object_get(row(1), "upper")));
}

static void drift_is_told_while_units_still_pass(void **state)
{
    (void)state;
    for (int i = 0; i < 8; i++)
        add_lot_about(i + 1, "", 1.2 + 0.02 * i);
    assert_int_equal(show("attention", scope_of_current()), 1);
    assert_text(row(0), "kind", "drift");
    assert_figure(row(0), "failed", 0);
    assert_figure(row(0), "limit", 1.5);
    assert_figure(row(0), "lots_left", 7); /* (1.5 - 0.03 - 1.34) / 0.02, rounded up */

    struct scope earlier = scope_of_current();
    earlier.to = "2026-01-04";
    assert_int_equal(show("attention", earlier), 0);
}

static void one_dead_unit_is_no_shift(void **state)
{
    (void)state;
    for (int day = 1; day <= 28; day++)
        add_lot_about(day, "", day % 2 ? 1.2 : 1.21);
    open_lot(29, 1000, "");
    store_current("A", 1.2);
    store_current("B", 1.2);
    store_current("C", 1.2);
    store_current("DEAD", 0.1);
    show("drift", scope_of_current());
    assert_text(json_object_get(figures, "summary"), "concern", "");
}

static void a_whole_lot_moved_is_a_shift(void **state)
{
    (void)state;
    for (int day = 1; day <= 12; day++)
        add_lot_about(day, "", day % 2 ? 1.2 : 1.21);
    add_lot_about(13, "", 1.35);
    assert_int_equal(show("attention", scope_of_current()), 1);
    assert_text(row(0), "kind", "shift");
    assert_text(row(0), "rule", "beyond-limits");
    assert_figure(row(0), "usual", 1.205);
}

static void histories_never_mix(void **state)
{
    (void)state;
    struct error err;
    bool is_virtual;
    lot.station.is_virtual = true;
    open_lot(1, 1000, "");
    store_spots("S_1", 1);
    assert_ok(scope_usual_history(lot.station.db, &is_virtual, &err), err);
    assert_true(is_virtual);

    struct scope scope = scope_of_current();
    scope.serial = "s_";
    for (const struct view *view = dashboard_views; view->name; view++) {
        scope.is_virtual = false;
        require(show(view->name, scope) == 0, "%s shows virtual rows as real", view->name);
        scope.is_virtual = true;
        assert_int_equal(show(view->name, scope), !text_equal(view->name, "attention"));
    }
    lot.station.is_virtual = false;
    open_lot(2, 1000, "");
    store_spots("SX1", 0);
    assert_ok(scope_usual_history(lot.station.db, &is_virtual, &err), err);
    assert_false(is_virtual);
    scope.is_virtual = false;
    assert_int_equal(show("search", scope), 0); /* '_' is no wildcard */
    assert_int_equal(show("pareto", scope), 0);
}

static void store_on_day(int day, char result, const char *expires)
{
    static int units;
    struct error err;
    char serial[16];
    TEXT_FORMAT(serial, "U%d", ++units);
    struct record *record = scratch_station_record(&lot.station, "", serial, result);
    TEXT_FORMAT(record->tested_at, "2026-01-%02dT10:00:00Z", day);
    json_put(record->context, "calibration", json_pack("{ssss}", "id", "1", "expires", expires));
    assert_ok(records_store(lot.station.db, record, lot.station.module, &err), err);
    record_free(record);
}

static void stations_are_watched_by_their_records(void **state)
{
    (void)state;
    struct error err;
    struct scope scope = scope_of_everything(false);
    scope.to = "2026-01-20";
    assert_ok(db_begin(lot.station.db, &err), err);
    for (int i = 0; i < 300; i++)
        store_on_day(1, i < 2 ? 'E' : 'P', "2026-01-02T00:00:00Z");
    for (int i = 0; i < 100; i++)
        store_on_day(2, i < 3 ? 'E' : 'P', "2026-02-04T00:00:00Z");
    assert_ok(db_end(lot.station.db, true, &err), err);
    assert_int_equal(show("attention", scope), 0);

    scope.to = "2026-01-21";
    for (int i = 0; i < 9; i++)
        store_on_day(2, 'E', "2026-02-04T00:00:00Z");
    assert_int_equal(show("attention", scope), 2);
    assert_figure(row(0), "days_left", 14);
    assert_text(row(1), "kind", "station-errors");
    assert_figure(row(1), "value", 12.0 / 109);
    assert_figure(row(1), "usual", 2.0 / 300);

    scope.show = UNITS_ERRORS;
    scope.from = "2026-01-02";
    assert_int_equal(show("units", scope), 12);
    struct scope of_supplier = scope;
    of_supplier.supplier = SUPPLIER;
    assert_int_equal(show("units", of_supplier), 0);

    /* As bad a day again is no worse than the one before, but is still told. */
    assert_ok(db_begin(lot.station.db, &err), err);
    for (int i = 0; i < 100; i++)
        store_on_day(3, i < 8 ? 'E' : 'P', "2026-05-01T00:00:00Z");
    assert_ok(db_end(lot.station.db, true, &err), err);
    scope.from = "";
    assert_int_equal(show("attention", scope), 1);
    assert_figure(row(0), "value", 20.0 / 209);
}

#define ON_A_STATION(test) cmocka_unit_test_setup_teardown(test, open_station, close_station)

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_A_STATION(p_chart_has_limits_by_sample_size),
        ON_A_STATION(defects_count_once_and_lead_to_their_units),
        ON_A_STATION(capability_and_limits_come_from_the_lots_sums),
        ON_A_STATION(drift_is_told_while_units_still_pass),
        ON_A_STATION(one_dead_unit_is_no_shift),
        ON_A_STATION(a_whole_lot_moved_is_a_shift),
        ON_A_STATION(histories_never_mix),
        ON_A_STATION(stations_are_watched_by_their_records),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
