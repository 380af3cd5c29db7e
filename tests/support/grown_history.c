#include "tests/support/grown_history.h"

#include <inttypes.h>

#include "base/alloc.h"
#include "base/file.h"
#include "station/demo/history.h"
#include "tests/support/harness.h"

#define SCRIPT "tests/support/grown_history.sql"

int64_t grown_history_seed(struct db *db)
{
    struct error err;
    struct history_made made;
    assert_ok(history_make(db, &made, &err), err);
    require(made.units > 0, "the database was not empty");
    return (int64_t)made.units;
}

char *grown_history_script(int64_t seed_units, int64_t units)
{
    struct error err;
    struct bytes text = {0};
    assert_ok(file_read(SCRIPT, MEBIBYTE, &text, &err), err);
    const char *mark = strstr(text.data, "$1");
    require(mark, "%s has no place for the number of copies", SCRIPT);
    char *script = xasprintf("%.*s%" PRId64 "%s", (int)(mark - text.data), text.data,
                             (units - 1) / seed_units, mark + 2);
    bytes_free(&text);
    return script;
}
