#include <stdio.h>

#include "base/text/text.h"
#include "station/cli/open_db.h"
#include "station/cli/open_hook.h"
#include "station/cli/output.h"

enum action {
    ACTION_LIST,
    ACTION_RETRY,
    ACTION_DISMISS,
};

static const char *const action_names[] = {"list", "retry", "dismiss"};

static bool is_virtual(const struct hook_call *call)
{
    json_t *input = json_loads(call->input, 0, NULL);
    bool result = json_is_true(json_object_get(input, "virtual"));
    json_decref(input);
    return result;
}

static bool retry(const struct args *args, struct db *db, struct hook_call *call, struct error *err)
{
    struct hook hook;
    if (!cli_open_hook(args, &hook, err))
        return false;
    if (!hook.config.word_count)
        return error_set(err, ERROR_INPUT, "there is no hook: give --jig FILE or --hook FILE");
    if (hook.takes_virtual || !is_virtual(call))
        return hook_run(&hook, db, call, err);
    notice("%s is virtual, and is run only with --hook FILE", call->name);
    return true;
}

/* Clears the failure of each call that is done with. Counts those named that are not. */
static bool act(const struct args *args, enum action action, struct db *db,
                struct hook_calls *calls, size_t *left, struct error *err)
{
    const char *name = args->operand_count > 1 ? args->operands[1] : NULL;
    bool found = false;
    for (size_t i = 0; i < calls->count; i++) {
        struct hook_call *call = &calls->items[i];
        if (name && !text_equal(name, call->name) && !text_equal(name, call->uid))
            continue;
        found = true;
        if (action == ACTION_DISMISS)
            call->failure[0] = '\0';
        if (!(action == ACTION_RETRY ? retry(args, db, call, err) : hook_calls_end(db, call, err)))
            return false;
        *left += call->failure[0] != '\0';
    }
    return found || !name || error_set(err, ERROR_INPUT, "the hook has not failed for '%s'", name);
}

static void show(const struct args *args, const struct hook_calls *calls)
{
    json_t *failed = json_array();
    for (size_t i = 0; i < calls->count; i++) {
        const struct hook_call *call = &calls->items[i];
        if (!*call->failure)
            continue;
        json_array_append_new(failed, json_pack("{sssssoso}", "event", call->event, "uid",
                                                call->uid, "name", json_text(call->name), "failure",
                                                json_text(call->failure)));
        if (!args->json)
            printf("%s %s: %s\n", call->event, call->name, call->failure);
    }
    if (args->json)
        output_json(json_pack("{sO}", "failed", failed));
    else if (!json_array_size(failed))
        puts("Nothing is waiting for the hook.");
    json_decref(failed);
}

static enum exit_status run(const struct args *args, struct error *err)
{
    int action = text_index(args->operands[0], action_names, COUNT_OF(action_names));
    if (action < 0 || (action == ACTION_LIST && args->operand_count > 1)) {
        error_format(err, ERROR_INPUT, "give list, retry or dismiss; see 'lcdqc hook --help'");
        return STATUS_FROM_ERROR;
    }
    struct hook_calls calls = {0};
    size_t left = 0;
    struct db *db = cli_open_db(args, action == ACTION_LIST ? DB_READ : DB_WRITE, err);
    bool ok = db && hook_calls_failed(db, &calls, err) &&
              (action == ACTION_LIST || act(args, (enum action)action, db, &calls, &left, err));
    if (ok)
        show(args, &calls);
    hook_calls_clear(&calls);
    db_close(db);
    if (!ok)
        return STATUS_FROM_ERROR;
    return left ? STATUS_NO_VERDICT : STATUS_DONE;
}

static const struct flag flags[] = {HOOK_JIG_FLAG, HOOK_FLAG, {0}};

const struct command hook_command = {
    .name = "hook",
    .group = GROUP_STATION,
    .summary = "list what the hook failed to take, and run it again",
    .usage = "hook list\nhook retry [SERIAL|LOT]\nhook dismiss [SERIAL|LOT]",
    .details = "With no name, retry and dismiss take all. retry exits with 3 if one fails again.",
    .example = "hook retry A001",
    .flags = flags,
    .min_operands = 1,
    .max_operands = 2,
    .run = run,
};
