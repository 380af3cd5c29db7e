/* study_verb_test: a study's runs on the jig, guided from the terminal. */
#include <unistd.h>

#include "base/text/text.h"
#include "station/cli/prompt.h"
#include "station/cli/study_command.h"
#include "station/qualify/turn.h"
#include "station/sequence/power/interrupt.h"

struct sitting {
    const struct study_call *call;
    struct operator_ui ui;
    struct turn_wish wish;
    char serial[NAME_SIZE];
    char appraiser[NAME_SIZE];
    char operator_name[NAME_SIZE];
    struct module *module;
    char last_run[768]; /* in words, for as long as its slot is not filled */
};

static bool begin_sitting(struct sitting *sitting, struct error *err)
{
    const struct args *args = sitting->call->args;
    const json_t *fields = sitting->call->fields;
    if (json_array_size(json_object_get(fields, "serial")) > 1 ||
        json_array_size(json_object_get(fields, "appraiser")) > 1)
        return error_set(err, ERROR_INPUT, "test takes one --serial and one --appraiser at most");
    char *jig = jig_choose(args_text(args, "jig"), err);
    sitting->wish = (struct turn_wish){sitting->serial, sitting->appraiser,
                                       jig && text_equal(jig, VIRTUAL_JIG)};
    bool ok = jig && args_name(args, "serial", sitting->serial, NAME_SIZE, err) &&
              args_name(args, "appraiser", sitting->appraiser, NAME_SIZE, err) &&
              args_name(args, "operator", sitting->operator_name, NAME_SIZE, err) &&
              terminal_ui_open(args, &sitting->ui, err);
    free(jig);
    if (!isatty(STDOUT_FILENO))
        sitting->ui.step = NULL;
    return ok;
}

static bool is_seated(const struct sitting *sitting, const struct turn *turn)
{
    char answer[PROMPT_SIZE];
    return sitting->wish.is_virtual || !terminal_is_attended() ||
           (prompt_ask(
                answer, (struct wait_condition){0},
                "\nNext, with %zu to go: %s.\nSeat the unit afresh, then press Enter or scan "
                "it (n stops here): ",
                turn->left, turn->label) &&
            (prompt_is_yes(answer) || text_equal(answer, turn->inspection.serial)));
}

static bool make_run(struct sitting *sitting, const struct turn *turn, struct error *err)
{
    const struct args *args = sitting->call->args;
    struct inspection inspection = turn->inspection;
    struct admission admission;
    inspection.ui = &sitting->ui;
    if (*sitting->operator_name)
        TEXT_COPY(inspection.operator_name, sitting->operator_name);
    if (!sitting->module &&
        !(sitting->module = module_open(turn->module, cli_limits_dir(args), err)))
        return false;
    struct jig_setup *setup =
        cli_open_jig_seated(args, sitting->module, inspection.serial,
                            (struct seating){turn->seating, turn->fault}, err);
    struct record *record =
        setup && inspect_admit(sitting->call->db, setup, &inspection, &admission, err)
            ? inspect_unit(sitting->call->db, setup, &inspection, err)
            : NULL;
    jig_setup_close(setup);
    if (!record)
        return false;
    enum verdict verdict = study_verdict_of(sitting->call->kind, record);
    TEXT_FORMAT(sitting->last_run, "%s: %s", turn->label, verdict_names[verdict]);
    if (verdict != VERDICT_PASS)
        TEXT_APPEND(sitting->last_run, ", %s", record->reason);
    if (!args->json)
        puts(sitting->last_run);
    fflush(stdout);
    record_free(record);
    return true;
}

static bool make_runs(struct sitting *sitting, struct error *err)
{
    const struct study_call *call = sitting->call;
    struct turn turn, next;
    bool ok = turn_next(call->db, call->kind, call->name, sitting->wish, &turn, err) && turn.left;
    for (bool goes_on = true; ok && goes_on && turn.left && is_seated(sitting, &turn);) {
        if (!(ok = make_run(sitting, &turn, err)))
            break;
        ok = turn_next(call->db, call->kind, call->name, sitting->wish, &next, err);
        bool filled = !json_equal(next.slot, turn.slot);
        if (filled)
            sitting->last_run[0] = '\0';
        goes_on =
            filled && !interrupt_signal() && (sitting->wish.is_virtual || terminal_is_attended());
        turn_clear(&turn);
        turn = next;
    }
    if (ok && turn.left && !*sitting->last_run)
        notice("next, with %zu to go: %s", turn.left, turn.label);
    turn_clear(&turn);
    return ok;
}

enum exit_status study_verb_test(const struct study_call *call, struct error *err)
{
    struct sitting sitting = {.call = call};
    bool ok = begin_sitting(&sitting, err) && make_runs(&sitting, err);
    module_close(sitting.module);
    if (!ok)
        return STATUS_FROM_ERROR;
    if (!call->args->json)
        putchar('\n');
    enum exit_status status = study_verb_show(call, err);
    if (*sitting.last_run)
        notice("the study cannot use this run, so it is still due: %s", sitting.last_run);
    return status == STATUS_DONE && *sitting.last_run ? STATUS_NO_VERDICT : status;
}
