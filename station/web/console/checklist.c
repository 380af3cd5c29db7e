#include "station/web/console/checklist.h"

#include "base/json_fields.h"
#include "limits/judge/judge.h"
#include "limits/module_json.h"
#include "station/sequence/operator_ui.h"

#define MAX_ENTRIES 200

json_t *checklist_to_json(const struct module *module, const struct record *record)
{
    json_t *lines = json_array(), *handed_over = json_array();
    for (size_t i = 0; i < module->lines.count; i++)
        if (checklist_asks(record, &module->lines.items[i]))
            json_array_append_new(lines, inspection_line_to_json(module, &module->lines.items[i]));
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (check != CHECK_VISUAL && record->checks[check].status == CHECK_BY_OPERATOR)
            json_array_append_new(handed_over, json_string(check_names[check]));
    return json_pack("{sssosos[]}", "kind", "checklist", "lines", lines, "handed_over", handed_over,
                     "findings");
}

static bool read_sizes(const json_t *entry, struct finding *finding, struct error *err)
{
    double x_mm = NAN, y_mm = NAN;
    if (!field_number(entry, "length_mm", &finding->length_mm, err) ||
        !field_number(entry, "width_mm", &finding->width_mm, err) ||
        !field_number(entry, "depth_mm", &finding->depth_mm, err) ||
        !field_number(entry, "x_mm", &x_mm, err) || !field_number(entry, "y_mm", &y_mm, err))
        return false;
    if (!isnan(x_mm) != !isnan(y_mm))
        return error_set(err, ERROR_INPUT, "a place needs both x and y");
    finding->placed = !isnan(x_mm);
    finding->x_mm = finding->placed ? x_mm : 0;
    finding->y_mm = finding->placed ? y_mm : 0;
    return true;
}

/* Without a kind, it is the operator's word against the line that `item` names. */
static bool read_entry(const struct module *module, const json_t *entry, struct finding *finding,
                       struct error *err)
{
    int kind = FINDING_VISUAL;
    if (!field_choice(entry, "kind", finding_kind_names, FINDING_KIND_COUNT, &kind, err))
        return false;
    finding->kind = (enum finding_kind)kind;
    finding->by_operator = true;
    return field_name(entry, "item", finding->item, sizeof finding->item, err) &&
           read_sizes(entry, finding, err) && judge_can_judge(module, finding, err);
}

bool checklist_read_findings(const struct module *module, const json_t *entries,
                             struct findings *found, struct error *err)
{
    if (!json_is_array(entries) || json_array_size(entries) > MAX_ENTRIES)
        return error_set(err, ERROR_INPUT, "'findings' must be a list of at most %d", MAX_ENTRIES);
    struct findings read = {0};
    for (size_t i = 0; i < json_array_size(entries); i++) {
        if (!read_entry(module, json_array_get(entries, i), LIST_APPEND(&read), err)) {
            findings_clear(&read);
            return false;
        }
    }
    judge_findings(module, &read);
    findings_clear(found);
    *found = read;
    return true;
}
