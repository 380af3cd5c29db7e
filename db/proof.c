#include "db/proof.h"

#include "base/text/text.h"
#include "db/journal/journal.h"
#include "db/query.h"

#define PASSES_READ 200

bool proof_has_passed(struct db *db, const char *module, bool is_virtual, const char *bus,
                      bool *passed, struct error *err)
{
    *passed = false;
    bool ok = true;
    struct query *rows = query_start(db, "proof/passes",
                                     SQL_VALUES(sql_text(db_station(db)), sql_text(module),
                                                sql_integer(is_virtual), sql_integer(PASSES_READ)));
    while (ok && !*passed && query_next(rows)) {
        json_t *record = journal_parse(query_text(rows, "body"), err);
        ok = record != NULL;
        *passed = ok && text_equal(json_get_text(record, "bus"), bus);
        json_decref(record);
    }
    return query_finish(rows, err) && ok;
}
