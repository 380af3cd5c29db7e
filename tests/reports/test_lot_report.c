/* A lot with one of everything in it, as its report and its exports show it. */
#include "base/file.h"
#include "base/image/image.h"
#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "reports/export/export.h"
#include "reports/lot/lot_report.h"
#include "tests/support/made_up_lot.h"

static char failed_uid[UID_SIZE];

static struct record *with_current(struct made_up_lot *lot, const char *serial, double idd_ma)
{
    struct record *record = made_up_unit(lot, serial);
    for (size_t i = 0; i < record->measurements.count; i++)
        if (text_equal(record->measurements.items[i].name, "idd_ma"))
            record->measurements.items[i] =
                judge_measurement(module_spec(lot->station.module, "idd_ma"), idd_ma, NAN);
    return record;
}

static void store_units(struct made_up_lot *lot)
{
    struct error err;
    made_up_store(lot, with_current(lot, "good", 1.2));
    TEXT_COPY(failed_uid, made_up_store(lot, with_current(lot, "../hungry", 1.6)));
    made_up_store(lot, with_current(lot, "../hungry", 1.3));
    const char *uid = made_up_store(lot, with_current(lot, "misseated", 9));
    assert_ok(records_void(lot->station.db, uid, "engineer-1", "bad contact", &err), err);
    made_up_store(lot, with_current(lot, "misseated", 1.1));

    struct record *record = with_current(lot, "spotted", 1.3);
    made_up_spot(record, 20, 5, 0.6);
    struct image *image = image_new(120, 40, 3);
    assert_ok(image_encode_jpeg(image, 80, &record->picture, &err), err);
    image_free(image);
    assert_ok(records_waive(lot->station.db, made_up_store(lot, record), "engineer-1",
                            "under the bezel", &err),
              err);

    record = with_current(lot, "unlucky", NAN);
    TEXT_COPY(record->error, "the meter is unplugged");
    made_up_store(lot, record);
}

static int open_lot(void **state)
{
    static struct made_up_lot lot = {.name = "L1"};
    lot.station = scratch_station_open("station.db", "AH1602B-TMI-JT");
    lot.station.is_virtual = true;
    made_up_lot_open(&lot, "=Sample supplier", 100);
    store_units(&lot);
    *state = &lot;
    return 0;
}

static int close_lot(void **state)
{
    struct made_up_lot *lot = *state;
    scratch_station_close(&lot->station);
    return 0;
}

static struct bytes report(const struct made_up_lot *lot, enum document_format format)
{
    struct error err;
    struct bytes file = {0};
    struct document *document = lot_report(lot->station.db, "L1", "2028-02-20", &err);
    assert_ok(document && document_render(document, format, &file, &err), err);
    document_free(document);
    return file;
}

static void counts_and_statistics_take_only_first_standing_verdicts(void **state)
{
    struct bytes csv = report(*state, DOCUMENT_CSV);
    assert_contains(csv.data, "REJECTED,\"Major: 1 defective of 4 inspected");
    assert_contains(csv.data, "The lot is not closed");
    assert_contains(csv.data, "Major,0.65,normal,F,20,0,1,4,1,Reject");
    assert_contains(csv.data, "First-pass yield,50.0 % (2 of 4)");
    /* 1.2, 1.6, 1.1 and 1.3: not the retest's 1.3, nor the voided 9. */
    assert_contains(csv.data,
                    "Supply current (mA),1,1.5,datasheet,4,1.300,0.2160,1.100,1.600,1,0.21,0.31");
    bytes_free(&csv);
}

static void every_exception_is_marked(void **state)
{
    struct bytes csv = report(*state, DOCUMENT_CSV);
    const char *const parts[] = {
        "VIRTUAL JIG",
        "Retest; an earlier verdict stands",
        "Voided by engineer-1",
        "bad contact",
        "Waived by engineer-1",
        "under the bezel",
        "No verdict, and still owed",
        "the meter is unplugged",
        "House limits",
        "EXPIRED since 2020-04-01",
        "Meter,INA228",
        "Supplier,'=Sample supplier",
    };
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_contains(csv.data, parts[i]);
    assert_null(strstr(csv.data, "misseated: major"));
    bytes_free(&csv);
}

static void failed_units_have_their_clause_and_picture_and_a_notice(void **state)
{
    struct bytes html = report(*state, DOCUMENT_HTML);
    assert_contains(html.data, "../hungry: major defective");
    assert_contains(html.data, "Item 1.5 ");
    assert_contains(html.data, "<img alt=\"spotted: minor defective, waived\"");
    assert_contains(html.data, "Where findings lie on the glass");
    assert_contains(html.data, "Non-conformance notice");
    assert_contains(html.data, "reply by 2028-03-05");
    bytes_free(&html);
}

static void openhtf_records_have_its_shape(void **state)
{
    const struct made_up_lot *lot = *state;
    struct error err;
    size_t attempts;
    struct export_request request = {"L1", .path = scratch_path("htf")};
    assert_ok(export_openhtf(lot->station.db, &request, &attempts, &err), err);
    assert_int_equal(attempts, 7);
    char path[512];
    TEXT_FORMAT(path, "%s/___hungry_%s.json", request.path, failed_uid);
    json_t *test = json_load_file(path, 0, NULL);
    const char *serial, *outcome, *supplier, *reading_outcome, *validator, *code;
    double value;
    assert_int_equal(json_unpack(test, "{ss ss s{ss} s[{s{s{ss sf s[s] s{ss}}}}]}", "dut_id",
                                 &serial, "outcome", &outcome, "metadata", "supplier", &supplier,
                                 "phases", "measurements", "idd_ma", "outcome", &reading_outcome,
                                 "measured_value", &value, "validators", &validator, "units",
                                 "code", &code),
                     0);
    assert_string_equal(serial, "../hungry");
    assert_string_equal(outcome, "FAIL");
    assert_string_equal(supplier, "=Sample supplier");
    assert_string_equal(reading_outcome, "FAIL");
    assert_string_equal(validator, "1.0 <= x <= 1.5");
    assert_string_equal(code, "4K");
    assert_near(value, 1.6, 0);
    json_decref(test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_and_statistics_take_only_first_standing_verdicts),
        cmocka_unit_test(every_exception_is_marked),
        cmocka_unit_test(failed_units_have_their_clause_and_picture_and_a_notice),
        cmocka_unit_test(openhtf_records_have_its_shape),
    };
    return cmocka_run_group_tests(tests, open_lot, close_lot);
}
