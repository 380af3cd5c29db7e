#include "reports/lot/lot_report.h"

#include <time.h>

#include "base/text/text.h"
#include "reports/lot/sections.h"

static struct document *compose(const struct evidence *evidence, int64_t notice_s)
{
    static const char *const roles[] = {"Inspected by", "Quality engineer", "Approved by"};
    const struct lot *lot = evidence->lot;
    char subject[2 * NAME_SIZE + MODULE_ID_SIZE + 16];
    TEXT_FORMAT(subject, "Lot %s · %s · %s", lot->details.name, lot->module, lot->details.supplier);
    struct document *document = document_new(&(struct document_setup){
        .title = "Incoming inspection report",
        .subject = subject,
        .is_virtual = lot->details.nature == NATURE_VIRTUAL,
    });
    section_decision(document, evidence);
    section_plan(document, evidence);
    section_defects(document, evidence);
    section_measurements(document, evidence);
    section_failed_units(document, evidence);
    section_exceptions(document, evidence);
    section_house_limits(document, evidence);
    section_risks(document, evidence);
    section_means(document, evidence);
    section_units(document, evidence);
    document_heading(document, "Signatures");
    document_signatures(document, roles, COUNT_OF(roles));
    if (lot->supplier_decision == DECISION_REJECTED)
        section_notice(document, evidence, notice_s);
    return document;
}

struct document *lot_report(struct db *db, const char *name, const char *notice_date,
                            struct error *err)
{
    int64_t notice_s = 0;
    if (notice_date && !timestamp_parse(notice_date, &notice_s)) {
        error_format(err, ERROR_INPUT, "the notice's date '%s' is not a date such as 2026-03-01",
                     notice_date);
        return NULL;
    }
    struct evidence evidence;
    struct document *document = NULL;
    if (evidence_gather(&evidence, db, name, err)) {
        if (!notice_date && !timestamp_parse(evidence.lot->closed_at, &notice_s))
            notice_s = time(NULL);
        document = compose(&evidence, notice_s);
    }
    evidence_clear(&evidence);
    return document;
}
