#include <stdio.h>

#include "base/file.h"
#include "base/text/text.h"
#include "limits/module_json.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/cli/print_limits.h"

/* With a byte-order mark, without which Excel garbles µ and §. */
static bool export_table(const char *folder, const char *name, const char *text, struct error *err)
{
    char *path = xasprintf("%s/%s", folder, name);
    struct bytes marked = {0};
    bytes_printf(&marked, "\uFEFF%s", text);
    bool ok = file_write(path, marked.data, marked.size, err);
    bytes_free(&marked);
    free(path);
    return ok;
}

static bool export_tables(const struct module *module, const char *folder, struct error *err)
{
    if (file_exists(folder))
        return error_set(err, ERROR_INPUT, "%s is already there, and may hold edits", folder);
    bool ok = folder_make(folder, err);
    const char *name;
    json_t *text;
    json_object_foreach (module->tables, name, text)
        if (ok && text_equal(path_extension(name), "csv"))
            ok = export_table(folder, name, json_string_value(text), err);
    return ok;
}

static bool export(const struct module *module, const struct args *args, struct error *err)
{
    const char *parent = args_text(args, "export");
    char *folder = xasprintf("%s/%s", parent, module->id);
    bool ok = export_tables(module, folder, err);
    if (ok && args->json)
        output_json(json_pack("{so}", "folder", json_text(folder)));
    else if (ok)
        printf("Wrote %s. Edit its tables, and use them with --limits %s\n", folder, parent);
    free(folder);
    return ok;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    const char *id = args->operand_count ? args->operands[0] : args_text(args, "module");
    if (!id)
        error_format(err, ERROR_INPUT, "name the module; 'lcdqc modules' lists them");
    struct module *module = id ? module_open(id, cli_limits_dir(args), err) : NULL;
    bool ok = module != NULL;
    if (ok && args_has(args, "export"))
        ok = export(module, args, err);
    else if (ok && args->json)
        output_json(module_to_json(module));
    else if (ok)
        print_limits(module);
    module_close(module);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

const struct command limits_command = {
    .name = "limits",
    .group = GROUP_UNITS,
    .summary = "show a module's limits with their sources, or copy them out to edit",
    .usage = "limits M [--export DIR]",
    .example = "limits @M\nlimits @M --export my-limits",
    .flags = (const struct flag[]){MODULE_FLAG,
                                   {.name = "export",
                                    .value = "DIR",
                                    .help = "write its CSV tables to a new folder in DIR"},
                                   {0}},
    .max_operands = 1,
    .run = run,
};
