#include "station/cli/open_module.h"

const char *cli_limits_dir(const struct args *args)
{
    const char *folder =
        args_has(args, "limits") ? args_text(args, "limits") : getenv("LCDQC_LIMITS");
    return folder && *folder ? folder : NULL;
}

struct module *cli_open_module(const struct args *args, struct error *err)
{
    const char *id = args_required(args, "module", err);
    return id ? module_open(id, cli_limits_dir(args), err) : NULL;
}
