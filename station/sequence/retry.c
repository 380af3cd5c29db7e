#include "station/sequence/retry.h"

#include <string.h>

#include "base/text/text.h"
#include "limits/record/record_json.h"

/* A mark that is found again this near is the same mark. */
#define SAME_PLACE_MM 0.3

struct first_try retry_keep_first(const struct run *run, struct step_mark before_grading)
{
    struct first_try first = {
        .record = run->record,
        .request = run->request,
        .before_grading = before_grading,
        .answered = run->interface.answered,
        .vlcd_v = run->vlcd_v,
        .vlcd_at_edge = run->vlcd_at_edge,
        .settle_ns = run->settle_ns,
    };
    memcpy(first.strings_conduct, run->power.strings_conduct, sizeof first.strings_conduct);
    return first;
}

void retry_resume(struct run *run, const struct first_try *first)
{
    const struct record *earlier = first->record;
    for (size_t i = 0; i < first->before_grading.measurements; i++)
        *LIST_APPEND(&run->record->measurements) = earlier->measurements.items[i];
    for (size_t i = 0; i < first->before_grading.findings; i++)
        *LIST_APPEND(&run->record->findings) = earlier->findings.items[i];
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (!check_is_in(check, CHECKS_BY_CAMERA) && check != CHECK_VISUAL)
            run->record->checks[check] = earlier->checks[check];
    run->before_wipe = &earlier->findings;
    run->vlcd_v = first->vlcd_v;
    run->vlcd_at_edge = first->vlcd_at_edge;
    run->settle_ns = first->settle_ns;
    memcpy(run->power.strings_conduct, first->strings_conduct, sizeof first->strings_conduct);
}

static bool may_be_contact(const struct finding *finding)
{
    return finding->kind == FINDING_NO_RESPONSE || finding->kind == FINDING_BUS_LINE ||
           finding->kind == FINDING_NO_DISPLAY || finding->kind == FINDING_NO_BACKLIGHT;
}

/* A bad contact can lower a current, add to a voltage, and spoil all that is seen of a picture. */
static bool contact_explains(const struct first_try *first, const struct module *module,
                             const struct measurement *m)
{
    const struct spec *spec = module_spec(module, m->name);
    bool is_low_current = text_equal(m->unit, "mA") && m->value < m->min;
    if (!spec || spec->check == CHECK_BACKLIGHT)
        return is_low_current || (!text_equal(m->unit, "mA") && m->value > m->max);
    return spec->table != SPEC_ELECTRICAL || spec->check == CHECK_CONTRAST_VOLTAGE ||
           (is_low_current && !first->answered);
}

static void keep_measurement(struct record *record, const struct measurement *failed)
{
    for (size_t i = 0; i < record->measurements.count; i++) {
        struct measurement *again = &record->measurements.items[i];
        if (!text_equal(again->name, failed->name))
            continue;
        if (again->verdict != VERDICT_FAIL || (failed->binds && !again->binds))
            *again = *failed;
        return;
    }
    *LIST_APPEND(&record->measurements) = *failed;
}

static struct finding *found_again(struct record *record, const struct finding *earlier)
{
    struct finding *nearest = NULL;
    double nearest_mm = SAME_PLACE_MM;
    for (size_t i = 0; i < record->findings.count; i++) {
        struct finding *finding = &record->findings.items[i];
        double away_mm = hypot(finding->x_mm - earlier->x_mm, finding->y_mm - earlier->y_mm);
        if (finding->kind == earlier->kind && finding->placed == earlier->placed &&
            !finding->by_operator && away_mm <= nearest_mm &&
            (finding->placed || text_equal(finding->detail, earlier->detail) ||
             may_be_contact(finding))) {
            nearest = finding;
            nearest_mm = away_mm;
        }
    }
    return nearest;
}

/* A mark was dirt only if the glass has been looked at again and it is gone. */
static bool was_wiped_away(const struct record *record, const struct finding *finding)
{
    bool is_surface = finding->kind == FINDING_SCRATCH || finding->kind == FINDING_BUBBLE;
    return finding->kind <= FINDING_MURA &&
           record->checks[is_surface ? CHECK_SURFACE : CHECK_SPOTS].status == CHECK_MEASURED;
}

/* One that is still there keeps the larger of its two sizes, so that no second look passes it. */
static void keep_finding(struct record *record, const struct first_try *first,
                         const struct finding *failed)
{
    struct finding *again = found_again(record, failed);
    bool is_cured =
        first->request == REQUEST_WIPE ? was_wiped_away(record, failed) : may_be_contact(failed);
    if (again && (!finding_is_confirmed(again) || again->length_mm < failed->length_mm ||
                  again->width_mm < failed->width_mm))
        *again = *failed;
    else if (!again && !is_cured)
        *LIST_APPEND(&record->findings) = *failed;
}

static bool lost_contact_in_wipe(const struct record *record, const struct first_try *first)
{
    for (size_t i = first->before_grading.findings; i < record->findings.count; i++)
        if (may_be_contact(&record->findings.items[i]) && !record->findings.items[i].by_operator &&
            !findings_have(&first->record->findings, record->findings.items[i].kind))
            return true;
    return false;
}

/* The unit worked until it was handled, so what the second try saw of it is not its fault. */
static void discard_second_look(struct record *record, const struct first_try *first)
{
    size_t kept = first->before_grading.findings;
    for (size_t i = kept; i < record->findings.count; i++)
        if (record->findings.items[i].by_operator)
            record->findings.items[kept++] = record->findings.items[i];
    record->findings.count = kept;
    record->measurements.count = first->before_grading.measurements;
    if (!*record->error)
        TEXT_COPY(record->error, "the unit lost contact when it was wiped: seat it and test again");
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (check_is_in(check, CHECKS_BY_CAMERA) && record->checks[check].status == CHECK_MEASURED)
            record_set_check(record, check, CHECK_NOT_DONE, "the unit lost contact");
}

void retry_merge(struct record *record, const struct module *module, const struct first_try *first)
{
    const struct record *earlier = first->record;
    bool wiped = first->request == REQUEST_WIPE;
    if (wiped && lost_contact_in_wipe(record, first))
        discard_second_look(record, first);
    for (size_t i = 0; i < earlier->measurements.count; i++) {
        const struct measurement *m = &earlier->measurements.items[i];
        if (m->verdict == VERDICT_FAIL && (wiped || !contact_explains(first, module, m)))
            keep_measurement(record, m);
    }
    for (size_t i = 0; i < earlier->findings.count; i++)
        if (earlier->findings.items[i].class != CLASS_NONE)
            keep_finding(record, first, &earlier->findings.items[i]);
    json_t *json = record_to_json(earlier);
    json_put_text(json, "followed_by", wiped ? "wipe" : "reseat");
    json_put(record->context, "first_try", json);
    if (wiped)
        record->duration_s += earlier->duration_s;
}
