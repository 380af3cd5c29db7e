#include "db/import/import.h"

#include <inttypes.h>
#include <stdio.h>

#include "station/cli/open_db.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/cli/print_lot.h"

static void output_result(const struct import_result *result)
{
    json_t *json = json_object();
    json_put_integer(json, "imported", result->imported);
    json_put_integer(json, "already_there", result->already_there);
    json_put_integer(json, "left_out", result->left_out);
    json_put_integer(json, "lots_opened", result->lots_opened);
    json_put(json, "warnings", json_incref(result->warnings));
    json_put(json, "lots", lots_to_json(&result->lots));
    output_json(json);
}

static void print_result(const struct import_result *result)
{
    print_lots(&result->lots);
    printf("\nRows imported: %" PRId64 ". Already there: %" PRId64 ". Lots opened: %" PRId64 ".\n",
           result->imported, result->already_there, result->lots_opened);
    if (result->left_out)
        printf("Rows left out as voided or not of inspection: %" PRId64 ".\n", result->left_out);
    fflush(stdout);
    output_warnings(result->warnings);
}

static enum exit_status run(const struct args *args, struct error *err)
{
    int date_order = DATE_DMY;
    if (!args_choice(args, "date-order", date_order_names, DATE_ORDER_COUNT, &date_order, err))
        return STATUS_FROM_ERROR;
    struct import_options options = {
        .limits_dir = cli_limits_dir(args),
        .encoding = args_text(args, "encoding"),
        .has_date_order = args_has(args, "date-order"),
        .date_order = (enum date_order)date_order,
        .close = args_has(args, "close"),
        .past_stop = args_has(args, "past-stop"),
    };
    struct import_result result = {0};
    struct db *db = cli_open_db(args, DB_WRITE, err);
    bool ok = db && import_file(db, args->operands[0], &options, &result, err);
    if (ok)
        (args->json ? output_result : print_result)(&result);
    import_result_clear(&result);
    db_close(db);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

static const struct flag flags[] = {
    {.name = "close", .help = "close each lot before opening the next"},
    {.name = "encoding",
     .value = "NAME",
     .help = "of a file that is not Unicode: CP1252, GBK, ..."},
    {.name = "date-order",
     .value = "ORDER",
     .help = "dmy, mdy or ymd, for dates such as 01/02/2026"},
    {.name = "past-stop", .help = "take lots although the switching rules have stopped inspection"},
    {0},
};

const struct command import_command = {
    .name = "import",
    .group = GROUP_LOTS,
    .summary = "take results from a spreadsheet, all or nothing",
    .usage = "import [--close] FILE.csv",
    .details = "A row for each unit: lot, serial, verdict and class; optionally item, tested_at,\n"
               "operator and measurements such as idd_ma. With supplier, module, lot_size and\n"
               "received it opens the lots that it does not know. Repeating it changes nothing.",
    .example = "import --close results.csv",
    .flags = flags,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
