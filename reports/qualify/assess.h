/*
 * What a study amounts to, worked out afresh from its plan, its events and its records. The result
 * is the JSON object that commands print, pages show and reports are made from; its keys are in
 * docs/qualification.md.
 */
#pragma once

#include "db/qualify_studies.h"
#include "reports/document/document.h"

#define STUDY_OPEN "open"
#define STUDY_PASSED "passed"
#define STUDY_MARGINAL "marginal"
#define STUDY_FAILED "failed"
#define STUDY_APPROVED "approved"
#define STUDY_REJECTED "rejected"

MUST_CHECK json_t *study_assess(struct db *db, const struct study *study, struct error *err);

/* study_load, then study_assess. */
MUST_CHECK json_t *study_result(struct db *db, enum qualification kind, const char *name,
                                struct error *err);

/* The latest studies of a kind, as an array of the keys that all results share, less the runs. */
MUST_CHECK json_t *study_summaries(struct db *db, enum qualification kind, struct error *err);

/* A study of the station goes by the instruments alone, and one of a part by the whole test. */
enum verdict study_verdict_of(enum qualification kind, const struct record *record);

bool study_has_status(const json_t *result, const char *status);

struct document *study_report(enum qualification kind, const json_t *result);
