#include "station/cli/open_hook.h"

#include "station/sequence/setup/jig_setup.h"

bool cli_open_hook(const struct args *args, struct hook *hook, struct error *err)
{
    struct error no_jig;
    char *jig = jig_choose(args_text(args, "jig"), &no_jig);
    bool ok = hook_load(hook, args_text(args, "hook"), jig, err);
    free(jig);
    return ok;
}
