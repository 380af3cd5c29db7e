#include "station/cli/study_command.h"

#include <string.h>

#include "base/text/text.h"
#include "station/cli/open_db.h"
#include "station/cli/output.h"

/* Takes over the result, or passes on the failure to get one. */
static enum exit_status finish_with(const struct study_call *call, json_t *result,
                                    struct error *err)
{
    bool ok = result && cli_deliver(call->args, result, study_report(call->kind, result), err);
    bool failed =
        study_has_status(result, STUDY_FAILED) || study_has_status(result, STUDY_REJECTED);
    json_decref(result);
    return !ok ? STATUS_FROM_ERROR : failed ? STATUS_FAIL : STATUS_DONE;
}

enum exit_status study_verb_open(const struct study_call *call, struct error *err)
{
    json_put_text(call->fields, "id", call->name);
    return finish_with(
        call, qualify_open(call->db, call->kind, call->fields, cli_limits_dir(call->args), err),
        err);
}

enum exit_status study_verb_show(const struct study_call *call, struct error *err)
{
    return finish_with(call, study_result(call->db, call->kind, call->name, err), err);
}

static enum exit_status list(const struct study_call *call, struct error *err)
{
    json_t *studies = study_summaries(call->db, call->kind, err), *study;
    if (!studies)
        return STATUS_FROM_ERROR;
    size_t i;
    if (call->args->json)
        output_json(json_pack("{sO}", "studies", studies));
    else if (!json_array_size(studies))
        puts("There are none yet.");
    else
        json_array_foreach (studies, i, study)
            printf("%-16s %-16s %.10s  %-9s%s %s\n", json_get_text(study, "id"),
                   json_get_text(study, "module"), json_get_text(study, "opened_at"),
                   json_get_text(study, "status"),
                   json_is_true(json_object_get(study, "virtual")) ? " (virtual)" : "",
                   json_get_text(study, "summary"));
    json_decref(studies);
    return STATUS_DONE;
}

static const struct study_verb readers[] = {
    {"show", true, " output ", study_verb_show, NULL},
    {"list", false, "", list, NULL},
    {0},
};

static const struct study_verb *find_verb(const struct study_verb *verbs, const char *name)
{
    for (; verbs->name; verbs++)
        if (text_equal(verbs->name, name))
            return verbs;
    return NULL;
}

static bool check_usage(const struct args *args, const struct study_verb *verb, struct error *err)
{
    const char *command = args->command->name;
    if (!verb)
        return error_set(err, ERROR_INPUT, "there is no '%s %.40s'; see 'lcdqc %s --help'", command,
                         args->operands[0], command);
    if (args->operand_count != (verb->takes_id ? 2 : 1))
        return error_set(err, ERROR_INPUT, "%s %s takes %s ID", command, verb->name,
                         verb->takes_id ? "the study's" : "no");
    for (const struct flag *flag = args->command->flags; flag->name; flag++) {
        char spaced[64];
        TEXT_FORMAT(spaced, " %s ", flag->name);
        bool fits = strstr(verb->flags, spaced) || (verb->takes_id && flag->letter == 'o');
        if (args_has(args, flag->name) && !fits)
            return error_set(err, ERROR_INPUT, "%s %s takes no --%s", command, verb->name,
                             flag->name);
    }
    return true;
}

enum exit_status study_command_run(const struct args *args, enum qualification kind,
                                   const struct study_verb *verbs, struct error *err)
{
    const struct study_verb *reader = find_verb(readers, args->operands[0]);
    const struct study_verb *verb = reader ? reader : find_verb(verbs, args->operands[0]);
    if (!check_usage(args, verb, err))
        return STATUS_FROM_ERROR;
    char name[NAME_SIZE];
    struct study_call call = {.args = args, .kind = kind, .name = verb->takes_id ? name : NULL};
    enum exit_status status = STATUS_FROM_ERROR;
    if ((!verb->takes_id ||
         text_clean_name(name, sizeof name, args->operands[1], "study's ID", err)) &&
        (call.fields = cli_fields(args, err)) &&
        (call.db = cli_open_db(args, reader ? DB_READ : DB_WRITE, err)))
        status =
            verb->run
                ? verb->run(&call, err)
                : finish_with(&call, qualify_act(call.db, kind, name, verb->act, call.fields, err),
                              err);
    db_close(call.db);
    json_decref(call.fields);
    return status;
}
