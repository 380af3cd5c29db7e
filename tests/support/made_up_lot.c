#include "tests/support/made_up_lot.h"

#include "base/text/text.h"

void made_up_lot_open(struct made_up_lot *lot, const char *supplier, int64_t size)
{
    struct lot_details details = scratch_station_details(&lot->station, lot->name, size);
    TEXT_COPY(details.supplier, supplier);
    TEXT_COPY(details.order_number, "PO-77120");
    TEXT_COPY(details.date_code, "2609");

    details.temperature_c = 24.5;
    details.humidity_pct = 55;
    scratch_station_open_lot_as(&lot->station, &details);
}

/* Bell-shaped, between -1 and 1. */
static double scatter(unsigned *seed)
{
    double sum = 0;
    for (int i = 0; i < 6; i++)
        sum += (double)rand_r(seed) / RAND_MAX;
    return sum / 3 - 1;
}

static double good_value(const struct spec *spec, unsigned *seed)
{
    double low = spec->min, high = spec->max;
    if (isnan(low) && isnan(high))
        return 100 + 10 * scatter(seed);
    low = isnan(low) ? high / 2 : low;
    high = isnan(high) ? 2 * low : high;
    return (low + high) / 2 + (high - low) * 0.4 * scatter(seed);
}

struct record *made_up_unit(struct made_up_lot *lot, const char *serial)
{
    struct record *record = record_new(lot->station.module, serial);
    TEXT_COPY(record->lot, lot->name);
    TEXT_COPY(record->operator_name, "operator-1");
    record->is_virtual = lot->station.is_virtual;
    json_put_text(record->context, "jig", "bench-1");
    json_put(record->context, "instruments",
             json_pack("[{ssss}]", "role", "meter", "name", "INA228"));
    json_put(record->context, "calibration",
             json_pack("{ssssss}", "id", "cal-1", "date", "2020-01-01", "expires", "2020-04-01"));
    for (int check = 0; check < CHECK_COUNT; check++)
        if (record->checks[check].status == CHECK_NOT_DONE)
            record->checks[check] = (struct check_result){
                .status = check == CHECK_VISUAL ? CHECK_BY_OPERATOR : CHECK_MEASURED};
    for (size_t i = 0; i < lot->station.module->specs.count; i++) {
        const struct spec *spec = &lot->station.module->specs.items[i];
        if (spec->per_unit)
            record_measure(record, spec, good_value(spec, &lot->seed), NAN);
    }
    return record;
}

void made_up_spot(struct record *record, double x_mm, double y_mm, double size_mm)
{
    struct finding *spot = findings_add(&record->findings, FINDING_SPOT, "dark");
    spot->placed = true;
    spot->x_mm = x_mm;
    spot->y_mm = y_mm;
    spot->length_mm = spot->width_mm = size_mm;
}

const char *made_up_store(struct made_up_lot *lot, struct record *record)
{
    static char uid[UID_SIZE];
    struct error err;
    record_conclude(record, lot->station.module);
    assert_ok(records_store(lot->station.db, record, lot->station.module, &err), err);
    TEXT_COPY(uid, record->uid);
    record_free(record);
    return uid;
}

void made_up_lot_close(struct made_up_lot *lot)
{
    struct error err;
    struct lot *closed = lot_close(lot->station.db, lot->name, "engineer-1", &err);
    assert_ok(closed, err);
    lot_free(closed);
}
