#include "station/sequence/step_report.h"

#include "base/text/text.h"
#include "limits/judge/judge.h"

#define MOST_READINGS_SHOWN 3

struct step_mark step_begin(const struct run *run, const struct step *step,
                            struct step_report *report)
{
    report->name = step->name;
    report->label = step->label;
    report->state = STEP_RUNNING;
    report->summary[0] = '\0';
    return (struct step_mark){run->record->measurements.count, run->record->findings.count,
                              *run->record->error};
}

static bool find_failure(const struct record *record, struct step_mark mark,
                         struct step_report *report)
{
    for (size_t i = mark.findings; i < record->findings.count; i++)
        if (record->findings.items[i].class != CLASS_NONE) {
            TEXT_COPY(report->summary, record->findings.items[i].reason);
            return true;
        }
    for (size_t i = mark.measurements; i < record->measurements.count; i++)
        if (record->measurements.items[i].verdict == VERDICT_FAIL) {
            measurement_describe(&record->measurements.items[i], report->summary,
                                 sizeof report->summary);
            return true;
        }
    return false;
}

static bool find_undone(const struct record *record, const struct step *step,
                        struct step_report *report)
{
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (check_is_in(check, step->checks) && record->checks[check].status == CHECK_NOT_DONE) {
            TEXT_COPY(report->summary, record->checks[check].reason);
            return true;
        }
    return false;
}

static void list_readings(const struct record *record, struct step_mark mark,
                          struct step_report *report)
{
    size_t shown = 0, allowed = record->findings.count - mark.findings;
    for (size_t i = mark.measurements; i < record->measurements.count; i++) {
        const struct measurement *m = &record->measurements.items[i];
        if ((!isnan(m->min) || !isnan(m->max)) && shown++ < MOST_READINGS_SHOWN)
            TEXT_APPEND(report->summary, "%s%.*g%s%s", shown > 1 ? ", " : "",
                        m->value < 999 ? 3 : 5, m->value, *m->unit ? " " : "", m->unit);
    }
    if (allowed)
        TEXT_FORMAT(report->summary, "%zu found, within the allowance", allowed);
    else if (shown > MOST_READINGS_SHOWN)
        TEXT_COPY(report->summary, "no defect");
}

void step_end(const struct run *run, const struct step *step, struct step_mark mark, bool skipped,
              struct step_report *report)
{
    struct record *record = run->record;
    judge_findings(run->module, &record->findings);
    if (find_failure(record, mark, report)) {
        report->state = STEP_FAILED;
    } else if (*record->error && !mark.had_error) {
        report->state = STEP_ERROR;
        TEXT_COPY(report->summary, record->error);
    } else if (skipped || find_undone(record, step, report)) {
        report->state = STEP_NOT_DONE;
    } else {
        report->state = STEP_OK;
        list_readings(record, mark, report);
    }
}

json_t *step_report_to_json(const struct step_report *report)
{
    json_t *json = json_object();
    json_put_text(json, "name", report->name);
    json_put_text(json, "state", step_state_names[report->state]);
    json_put_text(json, "summary", report->summary);
    return json;
}
