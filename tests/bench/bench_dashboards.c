/*
 * Every dashboard at 100,000 and at 1,000,000 units, or at the one size given as an argument.
 * grown_history.h says how the databases are made. The larger needs about 2 GB of scratch space.
 */
#include <inttypes.h>
#include <stdio.h>

#include "base/text/text.h"
#include "tests/support/dashboard_timing.h"
#include "tests/support/grown_history.h"
#include "tests/support/scratch_station.h"

#define WITHOUT_SAFEGUARDS                                                                         \
    "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -262144;"

static void measure(int64_t units)
{
    struct error err;
    char name[32];
    TEXT_FORMAT(name, "%" PRId64 ".db", units);
    const char *path = scratch_path(name);
    struct db *db = db_open(path, DB_WRITE, &err);
    assert_ok(db, err);
    int64_t seed_units = grown_history_seed(db);
    db_close(db);
    char *script = grown_history_script(seed_units, units);
    char *hurried = xasprintf("%s%s", WITHOUT_SAFEGUARDS, script);
    require(outside_sql(path, hurried) == 0, "the history could not be multiplied");
    free(hurried);
    free(script);

    printf("%.0f units in %.0f lots (%" PRId64 " stored one by one, then multiplied in SQL):\n",
           outside_number(path, "SELECT sum(units) FROM batch_totals"),
           outside_number(path, "SELECT count(*) FROM lot_states"), seed_units);
    db = db_open(path, DB_WRITE, &err);
    assert_ok(db, err);
    printf("  the slowest: %.0f ms\n", dashboard_timing_print(db));
    db_close(db);
}

int main(int argc, char **argv)
{
    int64_t units;
    if (argc > 1 && text_to_integer(argv[1], &units)) {
        measure(units);
        return 0;
    }
    measure(100000);
    measure(1000000);
    return 0;
}
