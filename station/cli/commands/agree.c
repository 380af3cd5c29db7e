#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "db/lots/agreements.h"
#include "db/lots/lots.h"
#include "limits/house_limits.h"
#include "station/cli/open_db.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/cli/remark_flags.h"

static json_t *limit_to_json(const struct house_limit *limit,
                             const struct agreed_limits *agreements)
{
    json_t *json = json_pack("{sssssssn}", "limit", limit->name, "description", limit->description,
                             "basis", basis_names[BASIS_HOUSE], "agreement");
    for (size_t i = 0; i < agreements->count; i++) {
        const struct agreed_limit *agreement = &agreements->items[i];
        if (!text_equal(agreement->limit, limit->name))
            continue;
        json_put(json, "agreement", agreed_limit_to_json(agreement));
        if (text_equal(agreement->digest, limit->digest))
            json_put_text(json, "basis", basis_names[BASIS_AGREED]);
    }
    return json;
}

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

static bool show(struct db *db, const struct args *args, const char *supplier,
                 const struct module *module, struct error *err)
{
    struct agreed_limits agreements;
    bool ok = agreements_load(db, supplier, module->id, &agreements, err);
    struct house_limits limits = house_limits_of(module);
    json_t *list = json_array();
    for (size_t i = 0; i < limits.count; i++)
        json_array_append_new(list, limit_to_json(&limits.items[i], &agreements));
    if (ok && args->json) {
        output_json(
            json_pack("{sssssO}", "supplier", supplier, "module", module->id, "limits", list));
    } else if (ok) {
        printf("House limits of %s, for %s\n", module->id, supplier);
        for (size_t i = 0; i < json_array_size(list); i++)
            print_limit(json_array_get(list, i));
    }
    json_decref(list);
    free(limits.items);
    free(agreements.items);
    return ok;
}

static bool change_one(struct db *db, const struct args *args, const char *supplier,
                       const struct module *module, const char *limit, struct error *err)
{
    struct remark remark;
    if (args_has(args, "withdraw"))
        return cli_remark(args, &remark, err) &&
               agreement_withdraw(db, supplier, module->id, limit, &remark, err);
    struct agreed_limit agreement = {0};
    const char *date = args_required(args, "date", err);
    if (date && strlen(date) >= DATE_SIZE)
        return error_set(err, ERROR_INPUT, "--date takes YYYY-MM-DD, not '%s'", date);
    TEXT_COPY(agreement.limit, limit);
    TEXT_COPY(agreement.date, date);
    return date && args_required(args, "by", err) && args_required(args, "reference", err) &&
           args_name(args, "by", agreement.by, sizeof agreement.by, err) &&
           args_name(args, "reference", agreement.reference, sizeof agreement.reference, err) &&
           agreement_record(db, supplier, module, &agreement, err);
}

static bool change(struct db *db, const struct args *args, const char *supplier,
                   const struct module *module, struct error *err)
{
    if (!db_begin(db, err))
        return false;
    bool ok = true;
    for (size_t i = 0; ok && i < args->operand_count; i++)
        ok = change_one(db, args, supplier, module, args->operands[i], err);
    return db_end(db, ok, err);
}

/* A misspelt name would otherwise leave the real supplier unbound without a word. */
static bool notice_stranger(struct db *db, char supplier[NAME_SIZE], struct error *err)
{
    struct lots lots = {0};
    bool ok = supplier_adopt_spelling(db, supplier, err) &&
              lots_list(db, (struct lot_filter){.supplier = supplier}, &lots, err);
    if (ok && !lots.count)
        notice("this station has no lot from '%s' yet; check the spelling", supplier);
    free(lots.items);
    return ok;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    char supplier[NAME_SIZE];
    bool changes = args->operand_count > 0;
    if (!args_required(args, "supplier", err) ||
        !args_name(args, "supplier", supplier, sizeof supplier, err))
        return STATUS_FROM_ERROR;
    if (!changes &&
        (args_has(args, "withdraw") || args_has(args, "reference") || args_has(args, "by"))) {
        error_format(err, ERROR_INPUT,
                     "name the limit; without these flags, 'lcdqc agree' lists them");
        return STATUS_FROM_ERROR;
    }
    struct module *module = cli_open_module(args, err);
    struct db *db = module ? cli_open_db(args, changes ? DB_WRITE : DB_READ, err) : NULL;
    bool ok = db && notice_stranger(db, supplier, err) &&
              (!changes || change(db, args, supplier, module, err)) &&
              show(db, args, supplier, module, err);
    db_close(db);
    module_close(module);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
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
