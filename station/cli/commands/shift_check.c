#include <ctype.h>

#include "base/text/text.h"
#include "station/cli/output.h"
#include "station/cli/study_command.h"
#include "station/qualify/shift.h"

static void print_status(const json_t *status)
{
    const char *message = json_get_text(status, "message");
    const json_t *lot;
    size_t i;
    if (text_equal(json_get_text(status, "state"), "off"))
        printf("The jig '%s' has no shift check.\n", json_get_text(status, "jig"));
    else if (*message)
        printf("%c%s.\n", toupper((unsigned char)*message), message + 1);
    else
        printf("The shift check is good, and is next due at %s.\n",
               json_get_text(status, "due_at"));
    json_array_foreach (json_object_get(status, "lots"), i, lot) {
        const char *name = json_get_text(lot, "lot");
        printf("%s  %-20s %-16s %5g units  %-9s %s\n",
               i ? "" : "\nTested since the last good check:\n", *name ? name : "(no lot)",
               json_get_text(lot, "module"), json_get_figure(lot, "units"),
               json_get_text(lot, "decision"), json_get_text(lot, "supplier"));
    }
}

/* Takes over the status, or passes on the failure to get one. */
static enum exit_status finish_with(const struct args *args, json_t *status)
{
    if (!status)
        return STATUS_FROM_ERROR;
    bool blocks = json_is_true(json_object_get(status, "blocks"));
    if (args->json)
        output_json(json_incref(status));
    else
        print_status(status);
    json_decref(status);
    return blocks ? STATUS_FAIL : STATUS_DONE;
}

static enum exit_status show_status(const struct study_call *call, struct error *err)
{
    char *jig = jig_choose(args_text(call->args, "jig"), err);
    json_t *status = jig ? shift_status(call->db, jig, err) : NULL;
    free(jig);
    return finish_with(call->args, status);
}

static enum exit_status run_check(const struct study_call *call, struct error *err)
{
    const struct args *args = call->args;
    char by[NAME_SIZE] = "", reason[2 * NAME_SIZE] = "";
    if (!args_name(args, "operator", by, sizeof by, err) ||
        !args_name(args, "new-baseline", reason, sizeof reason, err) ||
        (*reason && !args_required(args, "operator", err)))
        return STATUS_FROM_ERROR;
    char *jig = jig_choose(args_text(args, "jig"), err);
    char *uid = jig ? shift_begin(call->db,
                                  (struct shift_order){jig, cli_limits_dir(args), by, reason}, err)
                    : NULL;
    struct study_call check = *call;
    check.name = uid;
    enum exit_status status = uid ? study_verb_test(&check, err) : STATUS_FROM_ERROR;
    free(uid);
    free(jig);
    return status;
}

static enum exit_status try_virtual(const struct study_call *call, struct error *err)
{
    bool off = args_has(call->args, "off");
    struct module *module = off ? NULL : cli_open_module(call->args, err);
    bool ok = (off || module) && shift_try_virtual(call->db, module ? module->id : NULL, err);
    module_close(module);
    if (!ok ||
        finish_with(call->args, shift_status(call->db, VIRTUAL_JIG, err)) == STATUS_FROM_ERROR)
        return STATUS_FROM_ERROR;
    return STATUS_DONE;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    static const struct study_verb verbs[] = {
        {"status", false, " jig ", show_status, NULL},
        {"run", false, TEST_FLAG_NAMES "new-baseline output ", run_check, NULL},
        {"try", false, " module off ", try_virtual, NULL},
        {0},
    };
    return study_command_run(args, QUALIFY_SHIFT_CHECK, verbs, err);
}

static const struct flag flags[] = {
    {.name = "new-baseline", .value = "REASON", .help = "measure drift from this check on"},
    MODULE_FLAG,
    {.name = "off", .help = "take the virtual jig's check away again"},
    REPORT_FLAG,
    OPERATOR_FLAGS,
    JIG_FLAGS,
    {0},
};

const struct command shift_check_command = {
    .name = "shift-check",
    .group = GROUP_QUALIFY,
    .summary = "prove the jig on a known-good and a known-bad unit",
    .usage = "shift-check run [--jig virtual|FILE] [--operator NAME] [-o FILE.pdf]\n"
             "shift-check status [--jig virtual|FILE]\n"
             "shift-check show ID [-o FILE.pdf]\n"
             "shift-check list\n"
             "shift-check try --module M | --off",
    .details =
        "The jig file's [shift] section sets the units and the interval; try writes one for\n"
        "the virtual jig. While a check is due or has failed, no unit is inspected, and\n"
        "status exits with 1.",
    .example = "shift-check run --jig line1.ini --operator operator-1\n"
               "shift-check run --jig virtual --fault meter-drift=5",
    .flags = flags,
    .min_operands = 1,
    .max_operands = 2,
    .run = run,
};
