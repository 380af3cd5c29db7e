#include <stdio.h>
#include <string.h>

#include "base/text/text.h"
#include "station/actions/lots.h"
#include "station/cli/open_db.h"
#include "station/cli/open_hook.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/cli/print_lot.h"
#include "station/cli/remark_flags.h"
#include "station/cli/sampling_flags.h"

static bool read_details(const struct args *args, const struct module *module,
                         struct lot_details *details, struct error *err)
{
    if (!lot_details_default(details, module, err) || !cli_nature(args, &details->nature, err))
        return false;
    const char *received = args_text(args, "received");
    if (received && strlen(received) >= DATE_SIZE)
        return error_set(err, ERROR_INPUT, "--received takes YYYY-MM-DD, not '%s'", received);
    if (received)
        TEXT_COPY(details->received, received);
    return text_clean_name(details->name, NAME_SIZE, args->operands[1], "lot's name", err) &&
           args_required(args, "supplier", err) && args_required(args, "size", err) &&
           args_name(args, "supplier", details->supplier, NAME_SIZE, err) &&
           args_integer(args, "size", 1, LOT_MAX_SIZE, &details->size, err) &&
           cli_sampling(args, &details->scheme, &details->level, err) &&
           args_name(args, "order", details->order_number, NAME_SIZE, err) &&
           args_name(args, "date-code", details->date_code, NAME_SIZE, err) &&
           args_number(args, "temperature", &details->temperature_c, err) &&
           args_number(args, "humidity", &details->humidity_pct, err) &&
           args_name(args, "resubmits", details->resubmits, NAME_SIZE, err) &&
           args_name(args, "by", details->opened_by, NAME_SIZE, err);
}

/* Prints the lot, or passes on the failure to get one, and frees it. */
static enum exit_status finish_with(const struct args *args, struct lot *lot)
{
    if (!lot)
        return STATUS_FROM_ERROR;
    if (args->json)
        output_json(lot_to_json(lot));
    else
        print_lot(lot);
    enum exit_status status = lot->decision == DECISION_REJECTED ? STATUS_FAIL : STATUS_DONE;
    lot_free(lot);
    return status;
}

static enum exit_status run_open(struct db *db, const struct args *args, struct error *err)
{
    struct lot_details details;
    struct opened_lot opened;
    struct module *module = cli_open_module(args, err);
    bool ok = module && read_details(args, module, &details, err) &&
              action_open_lot(db, &details, module, &opened, err);
    module_close(module);
    if (!ok)
        return STATUS_FROM_ERROR;
    output_warnings(json_object_get(opened.json, "warnings"));
    if (args->json)
        output_json(json_incref(opened.json));
    else
        print_lot(opened.lot);
    opened_lot_clear(&opened);
    return STATUS_DONE;
}

static enum exit_status run_show(struct db *db, const struct args *args, struct error *err)
{
    return finish_with(args, lot_load(db, args->operands[1], err));
}

static enum exit_status run_close(struct db *db, const struct args *args, struct error *err)
{
    struct hook hook;
    if (!cli_open_hook(args, &hook, err))
        return STATUS_FROM_ERROR;
    struct lot *lot = action_close_lot(db, &hook, args->operands[1], args_text(args, "by"),
                                       args_text(args, "reason"), err);
    if (!lot || lot->closed_at[0])
        return finish_with(args, lot);
    notice("%s", err->message);
    finish_with(args, lot);
    return STATUS_NO_VERDICT;
}

static enum exit_status run_dispose(struct db *db, const struct args *args, struct error *err)
{
    struct remark remark;
    int disposition = DISPOSITION_NONE;
    if (!args_required(args, "as", err) || !cli_remark(args, &remark, err) ||
        !args_choice(args, "as", disposition_names, DISPOSITION_COUNT, &disposition, err))
        return STATUS_FROM_ERROR;
    struct lot *lot = lot_dispose(db, args->operands[1], (enum disposition)disposition, remark.by,
                                  remark.reason, err);
    return finish_with(args, lot) == STATUS_FROM_ERROR ? STATUS_FROM_ERROR : STATUS_DONE;
}

static enum exit_status run_list(struct db *db, const struct args *args, struct error *err)
{
    char module[NAME_SIZE] = "";
    if (!args_name(args, "module", module, sizeof module, err))
        return STATUS_FROM_ERROR;
    *strchrnul(module, '#') = '\0';
    struct lots lots;
    bool ok = lots_list(db, (struct lot_filter){args_text(args, "supplier"), module}, &lots, err);
    if (ok && args->json)
        output_json(json_pack("{so}", "lots", lots_to_json(&lots)));
    else if (ok && lots.count)
        print_lots(&lots);
    else if (ok)
        printf("There are no such lots; open one with 'lcdqc lot open'.\n");
    free(lots.items);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

static const struct action {
    const char *name;
    size_t operands;
    enum db_access access;
    enum exit_status (*run)(struct db *db, const struct args *args, struct error *err);
} actions[] = {
    {"open", 2, DB_WRITE, run_open},       {"show", 2, DB_READ, run_show},
    {"close", 2, DB_WRITE, run_close},     {"list", 1, DB_READ, run_list},
    {"dispose", 2, DB_WRITE, run_dispose},
};

static enum exit_status run(const struct args *args, struct error *err)
{
    for (const struct action *action = actions; action < actions + COUNT_OF(actions); action++) {
        if (!text_equal(args->operands[0], action->name) || args->operand_count != action->operands)
            continue;
        struct db *db = cli_open_db(args, action->access, err);
        enum exit_status status = db ? action->run(db, args, err) : STATUS_FROM_ERROR;
        db_close(db);
        return status;
    }
    error_format(err, ERROR_INPUT,
                 "give open, show, close or dispose and the lot's ID, or list; see 'lcdqc lot "
                 "--help'");
    return STATUS_FROM_ERROR;
}

static const struct flag flags[] = {
    MODULE_FLAG,
    {.name = "supplier", .value = "NAME", .help = "who delivered it"},
    {.name = "size", .value = "N", .help = "how many units it has"},
    {.name = "order", .value = "TEXT", .help = "the order's number"},
    {.name = "date-code", .value = "TEXT", .help = "the maker's date code"},
    {.name = "received", .value = "DATE", .help = "as YYYY-MM-DD; else today"},
    {.name = "temperature", .value = "C", .help = "the room's, in Celsius"},
    {.name = "humidity", .value = "PERCENT", .help = "the room's relative humidity"},
    {.name = "resubmits", .value = "ID", .help = "the rejected lot that it presents again"},
    SAMPLING_FLAGS,
    NATURE_FLAGS,
    {.name = "as", .value = "WHAT", .help = "the disposition: return, sort or use-as-is"},
    REMARK_FLAGS,
    HOOK_JIG_FLAG,
    HOOK_FLAG,
    {0},
};

const struct command lot_command = {
    .name = "lot",
    .group = GROUP_LOTS,
    .summary = "open a lot, follow its sample, and close it with a decision",
    .usage = "lot open ID --module M --supplier NAME --size N\n"
             "lot show ID\n"
             "lot close ID [--by NAME] [--reason TEXT]\n"
             "lot dispose ID --as return|sort|use-as-is --by NAME --reason TEXT\n"
             "lot list [--supplier NAME] [--module M]",
    .details =
        "A lot is virtual or real from its first unit on, unless a flag says so sooner.\n"
        "show and close exit with 1 for a rejected lot; close exits with 3, and leaves the "
        "lot open,\n"
        "if the sample is short or one of its units is on the jig. If failures that the plan does\n"
        "not count could reject the lot, close needs --by and --reason.",
    .example = "lot open 2026-014 --module @M --supplier 'Sample supplier' --size 1000\n"
               "lot close 2026-014",
    .flags = flags,
    .min_operands = 1,
    .max_operands = 2,
    .run = run,
};
