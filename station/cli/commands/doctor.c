#include "station/actions/doctor.h"
#include "base/text/text.h"
#include "fixtures/real_jig.h"
#include "station/cli/open_db.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/cli/print_record.h"
#include "station/cli/terminal.h"

static void print(const struct diagnoses *list, bool as_json)
{
    static const enum verdict colors[HEALTH_COUNT] = {VERDICT_PASS, VERDICT_INCOMPLETE,
                                                      VERDICT_FAIL};
    enum health worst = diagnoses_worst(list);
    if (as_json) {
        output_json(diagnoses_to_json(list));
        return;
    }
    for (size_t i = 0; i < list->count; i++) {
        const struct diagnosis *found = &list->items[i];
        printf("%s%-8s%s %s: %s\n", print_color(stdout, colors[found->health]),
               health_names[found->health], print_plain(stdout), found->topic, found->message);
    }
    puts(worst == HEALTH_PROBLEM ? "\nNo unit can pass until the problems are fixed."
                                 : "\nThe station is ready.");
}

/* The one that is named; else those that the jig is wired for. */
static bool list_modules(const struct args *args, const char *jig, struct module_ids *ids,
                         struct error *err)
{
    if (args_has(args, "module")) {
        struct module_id *id = LIST_APPEND(ids);
        TEXT_COPY(id->id, args_text(args, "module"));
        return true;
    }
    if (text_equal(jig, VIRTUAL_JIG))
        return module_list(cli_limits_dir(args), ids, err);
    struct jig_settings settings;
    if (!real_jig_read_settings(jig, &settings, err))
        return false;
    for (size_t i = 0; i < settings.modules.count; i++)
        *LIST_APPEND(ids) = settings.modules.items[i];
    jig_settings_free(&settings);
    return true;
}

static bool examine_module(const struct args *args, const struct module_ids *ids, size_t index,
                           struct diagnoses *list, struct error *err)
{
    struct module *module = module_open(ids->items[index].id, cli_limits_dir(args), err);
    struct jig_setup *setup = module ? cli_open_jig(args, module, "doctor", err) : NULL;
    bool ok = setup != NULL;
    char *database = index == 0 ? cli_db_path(args) : NULL;
    /* Only for one module is it known what the socket holds, and so what is safe to apply. */
    if (ok)
        action_examine(setup, database, ids->count == 1, list);
    free(database);
    jig_setup_close(setup);
    module_close(module);
    return ok;
}

static bool examine(const struct args *args, const char *jig, struct diagnoses *list,
                    struct error *err)
{
    if (!doctor_devices(jig, list, err))
        return false;
    if (diagnoses_worst(list) == HEALTH_PROBLEM)
        return true;
    struct module_ids ids = {0};
    bool ok = list_modules(args, jig, &ids, err);
    for (size_t i = 0; ok && i < ids.count; i++)
        ok = examine_module(args, &ids, i, list, err);
    if (ids.count > 1)
        diagnoses_add(list, HEALTH_WARNING, "camera",
                      "for its scale, focus and exposure, put a unit in and give --module");
    free(ids.items);
    return ok;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    struct diagnoses list = {0};
    char *jig = jig_choose(args_text(args, "jig"), err);
    enum exit_status status = STATUS_FROM_ERROR;
    if (jig && examine(args, jig, &list, err)) {
        print(&list, args->json);
        status = diagnoses_worst(&list) == HEALTH_PROBLEM ? STATUS_NO_VERDICT : STATUS_DONE;
    }
    free(list.items);
    free(jig);
    return status;
}

const struct command doctor_command = {
    .name = "doctor",
    .group = GROUP_STATION,
    .summary = "check the jig's devices, meters and camera, and say what to fix",
    .usage = "doctor [--jig virtual|FILE] [--module M]",
    .details = "For the camera's scale, focus and exposure, put a good unit in the socket first.\n"
               "Exits with 3 if something would keep every unit from passing.",
    .example = "doctor --jig virtual --module @M",
    .flags = (const struct flag[]){MODULE_FLAG, JIG_FLAGS, {0}},
    .run = run,
};
