#include <string.h>

#include "limits/judge/defect_list.h"
#include "limits/record/record_json.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/cli/print_record.h"

static void print(const struct record *record, bool as_json)
{
    if (!as_json) {
        print_findings(stdout, &record->findings);
        print_verdict(stdout, record->verdict, record->reason);
        return;
    }
    json_t *json = json_object();
    json_put_text(json, "verdict", verdict_names[record->verdict]);
    json_put_text(json, "class", class_names[record->class]);
    json_put_text(json, "supplier_class", class_names[record->supplier_class]);
    json_put_text(json, "reason", record->reason);
    json_put_text(json, "module", record->module);
    json_put(json, "findings", findings_to_json(&record->findings));
    output_json(json);
}

static enum exit_status run(const struct args *args, struct error *err)
{
    struct module *module = cli_open_module(args, err);
    if (!module)
        return STATUS_FROM_ERROR;
    struct record *record = record_new(module, "");
    memset(record->checks, 0, sizeof record->checks); /* the verdict is on the list alone */
    enum exit_status status = STATUS_FROM_ERROR;
    if (defect_list_read(args->operands[0], args_text(args, "encoding"), module, &record->findings,
                         err)) {
        record_conclude(record, module);
        print(record, args->json);
        status = status_of_verdict(record->verdict);
    }
    record_free(record);
    module_close(module);
    return status;
}

const struct command judge_command = {
    .name = "judge",
    .group = GROUP_IMAGES,
    .summary = "apply the defect tables to defects measured with a loupe",
    .usage = "judge --module M FILE.csv",
    .details =
        "Columns: kind, x_mm, y_mm, length_mm, width_mm; optionally depth_mm, item and note.\n"
        "Kinds: spot, display-spot, deformed-dot, line, scratch, bubble, mura; the glass chips\n"
        "chip, corner-chip, pad-chip, ledge-chip and protuberance, whose x, y and z go in length,\n"
        "width and depth; faults at any size, such as crack and missing-dot; and visual, with the\n"
        "item that it breaks. Nothing is stored.",
    .example = "judge --module @M defects.csv",
    .flags = (const struct flag[]){MODULE_FLAG,
                                   {.name = "encoding",
                                    .value = "NAME",
                                    .help = "the file's code page, if it is not Unicode"},
                                   {0}},
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
