/* Turns what was measured and found into pass or fail, alike for a camera and an inspector. */
#pragma once

#include "limits/measurement.h"
#include "limits/tables/module.h"

/* Bounds are inclusive. A value that is not a number gives VERDICT_ERROR. */
struct measurement judge_measurement(const struct spec *spec, double value, double error);

/* Has a failure rest on this source instead, and works out anew whether it binds the supplier. */
void measurement_cite(struct measurement *measurement, const char *source);

/* "supply current 1.62 mA, limit 1.0 to 1.5 mA" */
void measurement_describe(const struct measurement *measurement, char *out, size_t size);

/* "1.0 to 1.5 mA", "at most 40 mA", or "" where there is no bound. */
void limits_describe(double min, double max, const char *unit, char *out, size_t size);

/*
 * Fills in each finding's judgement, whatever their order, and returns the worst class. It may be
 * called again as the list grows.
 */
enum defect_class judge_findings(const struct module *module, struct findings *findings);

/* Whether the supplier answers for a finding that has been judged, by the source that it cites. */
bool judge_finding_binds(const struct module *module, const struct finding *finding);

/* Judges them, and says whether the class would be worse were the marks that may be dust to count.
 */
bool judge_needs_wipe(const struct module *module, struct findings *findings);

/* The size up to which a lone finding of this kind never counts: Φ, or for a line its width. */
double judge_negligible_mm(const struct module *module, enum finding_kind kind);

/* Whether the module's rules for this kind go by size, so that an inspector must measure it. */
bool judge_needs_size(const struct module *module, enum finding_kind kind);

/* Refuses an inspector's entry that cannot be judged, such as a spot with no size. */
MUST_CHECK bool judge_can_judge(const struct module *module, const struct finding *finding,
                                struct error *err);
