#include <stdio.h>

#include "limits/module_json.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"

/* Loading each one makes this the way to check a folder of edited tables. */
static bool summarise(const struct module_ids *ids, const char *limits_dir, json_t *list,
                      struct error *err)
{
    for (size_t i = 0; i < ids->count; i++) {
        struct module *module = module_open(ids->items[i].id, limits_dir, err);
        if (!module)
            return false;
        json_array_append_new(list, module_summary_json(module));
        module_close(module);
    }
    return true;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    struct module_ids ids;
    if (!module_list(cli_limits_dir(args), &ids, err))
        return STATUS_FROM_ERROR;
    json_t *list = json_array();
    bool ok = summarise(&ids, cli_limits_dir(args), list, err);
    if (ok && args->json)
        output_json(json_pack("{sO}", "modules", list));
    for (size_t i = 0; ok && !args->json && i < json_array_size(list); i++) {
        const json_t *module = json_array_get(list, i);
        printf("%-18s %-9s %s\n", json_get_text(module, "id"), json_get_text(module, "controller"),
               json_get_text(module, "description"));
    }
    json_decref(list);
    free(ids.items);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

const struct command modules_command = {
    .name = "modules",
    .group = GROUP_UNITS,
    .summary = "list the modules, and check that their tables load",
    .usage = "modules",
    .example = "modules\nmodules --limits my-limits",
    .run = run,
};
