#include "station/hook/hook.h"

#include <string.h>

#include "base/file.h"
#include "base/text/text.h"
#include "fixtures/jig.h"
#include "station/hook/child.h"

bool hook_load(struct hook *hook, const char *hook_file, const char *jig, struct error *err)
{
    *hook = (struct hook){.takes_virtual = hook_file != NULL};
    const char *path = hook_file ? hook_file : jig;
    if (!hook_file && (!jig || text_equal(jig, VIRTUAL_JIG)))
        return true;
    char *folder = path_folder(path);
    TEXT_COPY(hook->folder, folder);
    free(folder);
    return hook_section_read_file(path, &hook->config, err) &&
           (!hook_file || hook->config.word_count ||
            error_set(err, ERROR_INPUT, "%s has no [hook] section: see docs/integrations.md",
                      path));
}

bool hook_run(const struct hook *hook, struct db *db, struct hook_call *call, struct error *err)
{
    struct hook_config config = hook->config;
    char *argv[HOOK_MAX_WORDS + 1] = {config.words};
    for (size_t i = 1; i < config.word_count; i++)
        argv[i] = argv[i - 1] + strlen(argv[i - 1]) + 1;
    if (!hook_calls_begin(db, call, config.timeout_s, err))
        return false;
    struct error trouble;
    const struct child_task task = {argv, hook->folder, call->input, config.timeout_s};
    TEXT_COPY(call->failure, child_run(&task, &trouble) ? "" : trouble.message);
    return hook_calls_end(db, call, err);
}

/* Takes over `json`. */
static void tell(const struct hook *hook, struct db *db, const char *event, const char *name,
                 json_t *json)
{
    struct hook_call call = {0};
    TEXT_COPY(call.uid, json_get_text(json, "uid"));
    TEXT_COPY(call.event, event);
    TEXT_COPY(call.name, name);
    json_put_text(json, "event", event);
    char *text = json_dumps(json, JSON_COMPACT | JSON_DIGITS);
    json_decref(json);
    call.input = xasprintf("%s\n", text);
    free(text);

    struct error err;
    if (!hook_run(hook, db, &call, &err))
        notice("the hook for %s %s: %s", event, name, err.message);
    else if (*call.failure)
        notice("the hook failed for %s %s, which is stored: %s; 'lcdqc hook retry' runs it again",
               event, name, call.failure);
    free(call.input);
}

void hook_tell_record(const struct hook *hook, struct db *db, const struct record *record)
{
    if (!hook->config.takes_records || record->purpose != PURPOSE_INSPECTION ||
        (record->is_virtual && !hook->takes_virtual))
        return;
    struct attempts found;
    struct error err;
    if (!records_find(db, (struct attempt_filter){.uid = record->uid}, &found, &err))
        notice("the hook was not run for %s: %s", record->serial, err.message);
    else if (found.count)
        tell(hook, db, "record", record->serial, attempt_to_json(found.items));
    attempts_clear(&found);
}

void hook_tell_lot(const struct hook *hook, struct db *db, const struct lot *lot)
{
    if (hook->config.takes_lots && (!lot->is_virtual || hook->takes_virtual))
        tell(hook, db, "lot", lot->details.name, lot_to_json(lot));
}
