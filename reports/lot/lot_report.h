/* A lot's report, with the non-conformance notice if it is rejected. */
#pragma once

#include "db/db.h"
#include "reports/document/document.h"

/*
 * `notice_date` ("2026-03-01") is the day from which the supplier's time to reply runs; NULL takes
 * the day on which the lot was closed, or today while it is open. The caller frees the document.
 */
MUST_CHECK struct document *lot_report(struct db *db, const char *name, const char *notice_date,
                                       struct error *err);
