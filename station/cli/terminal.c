#include "station/cli/terminal.h"

#include <unistd.h>

#include "base/text/text.h"
#include "station/cli/open_module.h"
#include "station/cli/print_record.h"
#include "station/cli/prompt.h"
#include "station/cli/terminal_checklist.h"
#include "station/sequence/power/interrupt.h"

enum checklist_mode {
    CHECKLIST_ASK,
    CHECKLIST_OK,
    CHECKLIST_SKIP,
};

static bool refuse_virtual_flags(const struct args *args, struct error *err)
{
    static const char *const flags[] = {"fault", "seed", "bus", "trace", "real-time"};
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (args_has(args, flags[i]))
            return error_set(err, ERROR_INPUT, "--%s is for --jig " VIRTUAL_JIG " alone", flags[i]);
    return true;
}

struct jig_setup *cli_open_jig(const struct args *args, const struct module *module,
                               const char *serial, struct error *err)
{
    return cli_open_jig_seated(args, module, serial, (struct seating){.fault = ""}, err);
}

struct jig_setup *cli_open_jig_seated(const struct args *args, const struct module *module,
                                      const char *serial, struct seating seating, struct error *err)
{
    int64_t seed = virtual_seed_of_serial(serial);
    char *name = jig_choose(args_text(args, "jig"), err);
    struct jig_setup *setup = NULL;
    if (name && args_integer(args, "seed", 0, INT64_MAX, &seed, err) &&
        (text_equal(name, VIRTUAL_JIG) || refuse_virtual_flags(args, err))) {
        struct virtual_options options = {
            .seed = (uint64_t)seed,
            .seating = seating.number,
            .limits_dir = cli_limits_dir(args),
            .bus = args_text(args, "bus"),
            .trace_path = args_text(args, "trace"),
            .real_time = args_has(args, "real-time"),
        };
        const char **faults = args_all(args, "fault", &options.fault_count);
        if (*seating.fault) {
            faults = xreallocarray(faults, options.fault_count + 1, sizeof *faults);
            faults[options.fault_count++] = seating.fault;
        }
        options.faults = faults;
        interrupt_catch();
        setup = jig_setup_open(name, module, &options, err);
        free(faults);
    }
    free(name);
    return setup;
}

static void show_step(struct operator_ui *ui, const struct step_report *report)
{
    static const struct {
        const char *word;
        enum verdict color;
    } looks[STEP_STATE_COUNT] = {
        [STEP_OK] = {"ok", VERDICT_PASS},
        [STEP_FAILED] = {"FAIL", VERDICT_FAIL},
        [STEP_NOT_DONE] = {"not done", VERDICT_INCOMPLETE},
        [STEP_ERROR] = {"ERROR", VERDICT_ERROR},
    };
    (void)ui;
    bool live = isatty(STDOUT_FILENO);
    if (report->state == STEP_RUNNING && !live)
        return;
    printf("%s  %2zu/%zu %-26s ", live ? "\r\033[K" : "", report->index + 1, report->count,
           report->label);
    if (report->state == STEP_RUNNING)
        fputs("...", stdout);
    else
        printf("%s%s%s%s%s\n", print_color(stdout, looks[report->state].color),
               looks[report->state].word, print_plain(stdout), *report->summary ? "  " : "",
               report->summary);
    fflush(stdout);
}

static bool ask_request(struct operator_ui *ui, enum request request, const char *why,
                        struct wait_condition waiting)
{
    (void)ui;
    char answer[PROMPT_SIZE];
    return prompt_ask(
               answer, waiting,
               "\n%s.\nThe power is off. %s, then press Enter (n lets this result stand): ", why,
               request == REQUEST_WIPE ? "Wipe the glass, and check the lens"
                                       : "Take the unit out and seat it again") &&
           prompt_is_yes(answer);
}

bool terminal_is_attended(void)
{
    return isatty(STDIN_FILENO) && isatty(STDERR_FILENO) && !prompt_is_in_background();
}

bool terminal_ui_open(const struct args *args, struct operator_ui *ui, struct error *err)
{
    static const char *const modes[] = {"ask", "ok", "skip"};
    int mode = terminal_is_attended() ? CHECKLIST_ASK : CHECKLIST_SKIP;
    if (!args_choice(args, "checklist", modes, COUNT_OF(modes), &mode, err))
        return false;
    *ui = (struct operator_ui){
        .step = args->json ? NULL : show_step,
        .request = mode == CHECKLIST_ASK || terminal_is_attended() ? ask_request : NULL,
        .checklist = mode == CHECKLIST_ASK  ? terminal_checklist
                     : mode == CHECKLIST_OK ? checklist_all_in_order
                                            : NULL,
    };
    return true;
}
