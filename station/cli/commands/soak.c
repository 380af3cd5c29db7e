#include "station/qualify/soak.h"
#include "station/cli/study_command.h"

static void print_sample(const json_t *sample)
{
    printf("%9.3f h  supply %.4g mA\n", json_get_figure(sample, "hours"),
           json_get_figure(sample, "idd_ma"));
    fflush(stdout);
}

static enum exit_status keep_soaking(const struct study_call *call, struct error *err)
{
    const struct args *args = call->args;
    struct study *study = study_load(call->db, QUALIFY_SOAK, call->name, err);
    if (!study)
        return STATUS_FROM_ERROR;
    const char *serial =
        json_string_value(json_array_get(json_object_get(study->plan, "serials"), 0));
    struct jig_setup *setup = cli_open_jig(args, study->module, serial, err);
    struct soak_watcher watcher = {.sample = args->json ? NULL : print_sample};
    bool ok = setup && soak_admit(call->db, study, setup->is_virtual, err) &&
              (soak_run(call->db, study, setup, watcher, err) ||
               error_prefix(err, "the soak has paused, and the same command resumes it"));
    jig_setup_close(setup);
    study_free(study);
    return ok ? study_verb_show(call, err) : STATUS_FROM_ERROR;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    static const struct study_verb verbs[] = {
        {"open", true, " module supplier serial hours every-minutes by ", study_verb_open, NULL},
        {"run", true, JIG_FLAG_NAMES, keep_soaking, NULL},
        {0},
    };
    return study_command_run(args, QUALIFY_SOAK, verbs, err);
}

static const struct flag flags[] = {
    MODULE_FLAG,
    {.name = "serial", .value = "S", .help = "the unit", .repeats = true},
    {.name = "supplier", .value = "NAME", .help = "whose unit it is"},
    {.name = "hours", .value = "H", .help = "how long it is to run"},
    {.name = "every-minutes", .value = "N", .help = "between samples; else 5"},
    BY_FLAG,
    REPORT_FLAG,
    JIG_FLAGS,
    {.name = "real-time", .help = "make the virtual jig's waits really pass"},
    {0},
};

const struct command soak_command = {
    .name = "soak",
    .group = GROUP_QUALIFY,
    .summary = "cycle one unit's patterns for hours, logging its current and luminance",
    .usage = "soak open ID --module M --serial S --hours H [--every-minutes N]\n"
             "soak run ID [--jig virtual|FILE]\n"
             "soak show ID [-o FILE.pdf]\n"
             "soak list",
    .details =
        "After a stop or a power cut, run goes on from the last sample. The exit status is 1\n"
        "for a unit that failed, and 3 for a soak that has paused.",
    .example = "soak open K-1 --module @M --serial A --hours 48\n"
               "soak run K-1 -o K-1.pdf",
    .flags = flags,
    .min_operands = 1,
    .max_operands = 2,
    .run = run,
};
