/* The sections of a lot's report, in their order. */
#pragma once

#include "reports/document/document.h"
#include "reports/lot/evidence.h"

void section_decision(struct document *document, const struct evidence *evidence);
void section_plan(struct document *document, const struct evidence *evidence);
void section_defects(struct document *document, const struct evidence *evidence);
void section_measurements(struct document *document, const struct evidence *evidence);
void section_failed_units(struct document *document, const struct evidence *evidence);
void section_exceptions(struct document *document, const struct evidence *evidence);
void section_house_limits(struct document *document, const struct evidence *evidence);
void section_risks(struct document *document, const struct evidence *evidence);
void section_means(struct document *document, const struct evidence *evidence);
void section_units(struct document *document, const struct evidence *evidence);
void section_notice(struct document *document, const struct evidence *evidence, int64_t issued_s);
