/* A supplier's figures as a document, to print or to send. */
#pragma once

#include "reports/dashboard/scope.h"
#include "reports/document/document.h"

/* Fails on a supplier without a lot in scope. */
MUST_CHECK struct document *scorecard_make(struct db *db, const struct scope *scope,
                                           struct error *err);
