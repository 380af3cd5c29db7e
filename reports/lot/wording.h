/* Phrases that several sections of the report share. */
#pragma once

#include "reports/document/document.h"
#include "reports/lot/evidence.h"

/* Short text by value: call().text lasts to the end of its statement. */
struct phrase {
    char text[768];
};

/* "1 unit", "3 units" */
struct phrase counted(size_t count, const char *noun);

/* With a capital. */
struct phrase sentence(const char *text);

/* "2026-03-01 08:30" */
struct phrase minute_of(const char *timestamp);

/* "datasheet §10.2", "HOUSE LIMIT: why", or "". */
struct phrase source_phrase(const char *source);

/* "1.5 Electrical testing" */
struct phrase item_phrase(const struct module *module, const char *item);

/* What the item requires, or "". */
struct phrase criterion_phrase(const struct module *module, const char *item);

/* Each class that reached its rejection number, as sentences: by all failures, or by those that
 * bind. */
struct phrase rejection_phrase(const struct lot *lot, bool for_supplier);

/* Why a failed unit is missing from its class's count, or "". */
struct phrase beyond_sample(const struct lot *lot, const struct trial *trial);

/* "name, 2026-03-01 08:30: reason" */
struct phrase remark_phrase(const struct remark *remark);

const char *disposition_phrase(enum disposition disposition);

enum tone tone_of_class(enum defect_class class);

/* The supplier, the module, the size, the order, the date code and the day of receipt. */
void add_lot_facts(struct block *facts, const struct evidence *evidence);
