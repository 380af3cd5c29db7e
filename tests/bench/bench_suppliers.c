/*
 * The suppliers' ranking over 8,000 lots: what 1,000,000 units make at 125 a lot. It reads only
 * each lot's summary, so two units stand for each sample.
 */
#include <stdio.h>
#include <time.h>

#include "base/text/text.h"
#include "reports/suppliers/suppliers.h"
#include "tests/support/scratch_station.h"

#define LOTS 8000
#define SUPPLIERS 100
#define REJECTED_EVERY 37

static void add_lot(const struct scratch_station *station, int number)
{
    char name[16];
    TEXT_FORMAT(name, "L%d", number);
    struct lot_details details = scratch_station_details(station, name, 2);
    TEXT_FORMAT(details.supplier, "Sample supplier %d", number % SUPPLIERS);
    scratch_station_open_lot_as(station, &details);
    scratch_station_store_all(station, name, number % REJECTED_EVERY ? "PP" : "PM");
    scratch_station_finish_lot(station, name);
}

int main(void)
{
    struct error err;
    struct scratch_station station = scratch_station_open("station.db", "AH1602B-TMI-JT");
    assert_ok(db_begin(station.db, &err), err);
    for (int number = 0; number < LOTS; number++)
        add_lot(&station, number);
    assert_ok(db_end(station.db, true, &err), err);

    struct suppliers suppliers;
    int64_t start_ns = clock_now_ns(&CLOCK_REAL);
    clock_t start_cpu = clock();
    assert_ok(suppliers_rank(station.db, (struct history_filter){0}, &suppliers, &err), err);
    printf("%zu suppliers ranked over %d lots: %.0f ms (CPU %.0f ms)\n", suppliers.count, LOTS,
           (double)(clock_now_ns(&CLOCK_REAL) - start_ns) / NS_PER_MS,
           1e3 * (double)(clock() - start_cpu) / CLOCKS_PER_SEC);
    free(suppliers.items);
    scratch_station_close(&station);
    return 0;
}
