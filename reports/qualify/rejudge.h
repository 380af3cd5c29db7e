/* What other limits would have made of the stored units and lots. Nothing is stored or altered. */
#pragma once

#include "db/qualify_history.h"
#include "reports/document/document.h"

/*
 * Judges each unit's counting attempt again under `edited`, and counts each lot again under the
 * plans that it had. `lot` names the only one to look at, or is "". docs/qualification.md gives
 * the result's keys.
 */
MUST_CHECK json_t *rejudge(struct db *db, const struct module *edited, struct history_scope scope,
                           const char *lot, struct error *err);

struct document *rejudge_report(const json_t *result);
