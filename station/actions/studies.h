/*
 * What people do to studies, for the command line and the console alike. `fields` is a JSON object
 * whose members are named like the flags, with "by" for the person; docs/qualification.md lists
 * them. Each gives the study's result as it then stands.
 */
#pragma once

#include "reports/qualify/assess.h"

/* Any kind but a shift check, which shift.h begins. */
MUST_CHECK json_t *qualify_open(struct db *db, enum qualification kind, const json_t *fields,
                                const char *limits_dir, struct error *err);

/* Checks the fields against the study and its result, and stores an event. */
typedef bool study_action(struct db *db, const struct study *study, const json_t *result,
                          const json_t *fields, struct error *err);

/* The first three are for a first article, the last for a reliability study. */
study_action qualify_enter, qualify_approve, qualify_reject, qualify_expose;

/* In one transaction, so that what was checked still holds. */
MUST_CHECK json_t *qualify_act(struct db *db, enum qualification kind, const char *name,
                               study_action *action, const json_t *fields, struct error *err);
