#include "db/proof.h"

#include "db/query.h"

bool proof_has_passed(struct db *db, const char *module, bool *passed, struct error *err)
{
    int64_t found = 0;
    bool ok = query_number(db, "proof/has_passed",
                           SQL_VALUES(sql_text(db_station(db)), sql_text(module)), &found, err);
    *passed = found;
    return ok;
}
