#include <stdio.h>
#include <string.h>

#include "base/text/text.h"
#include "station/actions/agreements.h"
#include "station/cli/open_db.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/cli/remark_flags.h"

static void print_limit(const json_t *limit)
{
    const json_t *agreement = json_object_get(limit, "agreement");
    const char *basis = json_get_text(limit, "basis");
    printf("  %-7s %-22s %s\n", basis, json_get_text(limit, "limit"),
           json_get_text(limit, "description"));
    if (json_is_object(agreement))
        printf("  %-30s %s on %s in %s, as recorded by %s\n", "",
               source_is_house(basis) ? "its figures have changed since it was agreed" : "agreed",
               json_get_text(agreement, "date"), json_get_text(agreement, "reference"),
               json_get_text(agreement, "by"));
}

static void show(const struct args *args, json_t *result)
{
    output_warnings(json_object_get(result, "warnings"));
    if (args->json) {
        output_json(json_incref(result));
        return;
    }
    printf("House limits of %s, for %s\n", json_get_text(result, "module"),
           json_get_text(result, "supplier"));
    const json_t *limits = json_object_get(result, "limits");
    for (size_t i = 0; i < json_array_size(limits); i++)
        print_limit(json_array_get(limits, i));
}

static bool read_agreement(const struct args *args, struct agreed_limit *agreement,
                           struct error *err)
{
    const char *date = args_required(args, "date", err);
    if (date && strlen(date) >= DATE_SIZE)
        return error_set(err, ERROR_INPUT, "--date takes YYYY-MM-DD, not '%s'", date);
    TEXT_COPY(agreement->date, date);
    return date && args_required(args, "by", err) && args_required(args, "reference", err) &&
           args_name(args, "by", agreement->by, sizeof agreement->by, err) &&
           args_name(args, "reference", agreement->reference, sizeof agreement->reference, err);
}

static bool read_order(const struct args *args, struct agreement_order *order,
                       struct remark *withdrawal, struct error *err)
{
    if (!args_required(args, "supplier", err) ||
        !args_name(args, "supplier", order->supplier, sizeof order->supplier, err))
        return false;
    if (!args->operand_count)
        return !(args_has(args, "withdraw") || args_has(args, "reference") ||
                 args_has(args, "by")) ||
               error_set(err, ERROR_INPUT,
                         "name the limit; without these flags, 'lcdqc agree' lists them");
    order->limits = (const char *const *)args->operands;
    order->limit_count = args->operand_count;
    if (!args_has(args, "withdraw"))
        return read_agreement(args, &order->agreement, err);
    order->withdrawal = withdrawal;
    return cli_remark(args, withdrawal, err);
}

static enum exit_status run(const struct args *args, struct error *err)
{
    struct agreement_order order = {0};
    struct remark withdrawal;
    struct module *module =
        read_order(args, &order, &withdrawal, err) ? cli_open_module(args, err) : NULL;
    struct db *db = module ? cli_open_db(args, order.limit_count ? DB_WRITE : DB_READ, err) : NULL;
    order.module = module;
    json_t *result = db ? action_agree(db, order, err) : NULL;
    enum exit_status status = result ? STATUS_DONE : STATUS_FROM_ERROR;
    if (result)
        show(args, result);
    json_decref(result);
    db_close(db);
    module_close(module);
    return status;
}

static const struct flag flags[] = {
    {.name = "supplier", .value = "NAME", .help = "who has agreed"},
    MODULE_FLAG,
    {.name = "date", .value = "DATE", .help = "when the supplier agreed, as YYYY-MM-DD"},
    {.name = "reference", .value = "TEXT", .help = "the contract, order or letter that says so"},
    {.name = "withdraw", .help = "end the agreement"},
    REMARK_FLAGS,
    {0},
};

const struct command agree_command = {
    .name = "agree",
    .group = GROUP_LOTS,
    .summary = "list house limits, or record that a supplier has agreed to one",
    .usage = "agree --supplier NAME --module M\n"
             "agree LIMIT... --supplier NAME --module M --by NAME --date DATE --reference TEXT\n"
             "agree LIMIT... --withdraw --supplier NAME --module M --by NAME --reason TEXT",
    .details =
        "An agreed limit binds the supplier as the datasheet's limits do. It holds for the units\n"
        "that are stored from now on, until it is withdrawn or its figures are changed.",
    .example = "agree --supplier 'Sample supplier' --module @M\n"
               "agree uniformity_pct --supplier 'Sample supplier' --module @M --by Quality --date "
               "2026-01-05 --reference QA-17",
    .flags = flags,
    .max_operands = SIZE_MAX,
    .run = run,
};
