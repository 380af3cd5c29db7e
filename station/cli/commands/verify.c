#include "db/verify.h"

#include <inttypes.h>
#include <stdio.h>

#include "station/cli/open_db.h"
#include "station/cli/output.h"

static void output_result(const struct verification *result)
{
    json_t *json = json_object();
    json_put_bool(json, "ok", !result->problem_count);
    json_put_integer(json, "entries", result->entries);
    json_put_integer(json, "records", result->records);
    json_put_integer(json, "pictures", result->pictures);
    json_put_text(json, "head", result->head);
    json_put_integer(json, "problem_count", result->problem_count);
    json_put(json, "problems", json_incref(result->problems));
    output_json(json);
}

static void print_result(const struct verification *result)
{
    for (size_t i = 0; i < json_array_size(result->problems); i++)
        printf("%s\n", json_string_value(json_array_get(result->problems, i)));
    printf("Journal entries: %" PRId64 ". Records: %" PRId64 ". Pictures: %" PRId64 ".\n",
           result->entries, result->records, result->pictures);
    if (result->problem_count)
        printf("PROBLEMS FOUND: %" PRId64 "\n", result->problem_count);
    else if (result->entries && !*result->head)
        puts("All is as the stations stored it.");
    else if (result->entries)
        printf("All is as it was stored. Keep this elsewhere, for a later --head:\n%s\n",
               result->head);
}

static enum exit_status run(const struct args *args, struct error *err)
{
    struct verification result = {0};
    struct db *db = cli_open_existing_db(args, err);
    bool ok = db && db_verify(db, args_text(args, "head"), &result, err);
    if (ok)
        (args->json ? output_result : print_result)(&result);
    json_decref(result.problems);
    db_close(db);
    if (!ok)
        return STATUS_FROM_ERROR;
    return result.problem_count ? STATUS_FAIL : STATUS_DONE;
}

static const struct flag flags[] = {
    {.name = "head", .value = "HASH", .help = "what an earlier run printed, which must still hold"},
    {0},
};

const struct command verify_command = {
    .name = "verify",
    .group = GROUP_STATION,
    .summary = "check that records and pictures are as they were stored",
    .usage = "verify [--head HASH]",
    .details = "It changes nothing, and exits with 1 if it finds a problem.",
    .example = "verify --db backups/station.db",
    .flags = flags,
    .run = run,
};
