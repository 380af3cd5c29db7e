#include <stdio.h>

#include "base/text/text.h"
#include "db/lots/standing.h"
#include "station/cli/open_db.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/cli/remark_flags.h"
#include "station/cli/sampling_flags.h"

enum {
    ACTION_SHOW = STEP_COUNT
};

static void print_standing(const struct standing *standing, const struct module *module)
{
    printf("%s from %s%s\n", standing->module, standing->supplier,
           standing->is_virtual ? " (VIRTUAL)" : "");
    for (enum lot_class which = 0; which < LOT_CLASS_COUNT; which++) {
        const struct switching *state = &standing->classes[which];
        if (isnan(lot_class_aql(module, which)))
            continue;
        printf("  %s: %s%s%s\n", lot_class_names[which],
               state->stopped ? "STOPPED" : severity_names[state->severity],
               state->reason[0] ? ": " : "", state->reason);
        if (!state->stopped)
            printf("         lots accepted in a row: %d%s\n", state->accepted_in_row,
                   switching_offers_reduced(state) ? "; reduced inspection may be approved" : "");
    }
}

static bool act(const struct args *args, int action, const struct module *module, struct error *err)
{
    char supplier[NAME_SIZE];
    enum lot_nature nature = NATURE_UNSETTLED;
    struct remark remark;
    if (!args_required(args, "supplier", err) ||
        !args_name(args, "supplier", supplier, sizeof supplier, err) ||
        !cli_nature(args, &nature, err) ||
        (action != ACTION_SHOW && !cli_remark(args, &remark, err)))
        return false;
    struct standing standing;
    struct db *db = cli_open_db(args, action == ACTION_SHOW ? DB_READ : DB_WRITE, err);
    bool ok =
        db && standing_load(db, supplier, module->id, nature, &standing, err) &&
        (action == ACTION_SHOW || standing_take_step(db, &standing, (enum standing_step)action,
                                                     remark.by, remark.reason, err));
    db_close(db);
    if (ok && args->json)
        output_json(standing_to_json(&standing, !isnan(module->aql_total)));
    else if (ok)
        print_standing(&standing, module);
    return ok;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    bool shows = !args->operand_count || text_equal_nocase(args->operands[0], "show");
    int action =
        shows ? ACTION_SHOW : text_index(args->operands[0], standing_step_names, STEP_COUNT);
    if (action < 0) {
        error_format(err, ERROR_INPUT,
                     "give show, approve-reduced, end-reduced or corrective-action, not '%s'",
                     args->operands[0]);
        return STATUS_FROM_ERROR;
    }
    struct module *module = cli_open_module(args, err);
    bool ok = module && act(args, action, module, err);
    module_close(module);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

static const struct flag flags[] = {
    {.name = "supplier", .value = "NAME", .help = "whose history"},
    MODULE_FLAG,
    NATURE_FLAGS,
    REMARK_FLAGS,
    {0},
};

const struct command switching_command = {
    .name = "switching",
    .group = GROUP_LOTS,
    .summary = "show a supplier's severity; approve reduced, or resume after a stop",
    .usage = "switching show --supplier NAME --module M\n"
             "switching approve-reduced --supplier NAME --module M --by NAME --reason TEXT\n"
             "switching end-reduced --supplier NAME --module M --by NAME --reason TEXT\n"
             "switching corrective-action --supplier NAME --module M --by NAME --reason TEXT",
    .details =
        "Reduced inspection is offered after 10 lots in a row accepted on normal. The limit\n"
        "numbers of Table VIII are not applied, as ANSI/ASQ Z1.4 allows.",
    .example = "switching show --supplier 'Sample supplier' --module @M",
    .flags = flags,
    .max_operands = 1,
    .run = run,
};
