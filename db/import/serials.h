/* What it means that several rows of a lot have one serial. */
#pragma once

#include "db/import/row.h"

/*
 * A log may have a row for each check or each defect, and then the worst row must be the one that
 * counts. So this puts the worst of each inspection's rows first. It fails where the serials are
 * equal only because a spreadsheet has zeroed their last digits. It sets the lot's `caution` where
 * the rows can be read in two ways.
 */
MUST_CHECK bool serials_settle(struct sheet_lot *lot, const struct sheet_module *module,
                               struct error *err);
