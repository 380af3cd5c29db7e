#include <stdio.h>

#include "db/plant.h"
#include "station/cli/open_db.h"
#include "station/cli/open_hook.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/sequence/setup/jig_setup.h"
#include "station/web/server.h"

static void announce(const struct args *args, const struct server *server)
{
    if (args->json)
        output_json(json_pack("{ss}", "url", server_url(server)));
    else
        printf("Serving at %s (Ctrl-C stops it)\n", server_url(server));
    fflush(stdout);
}

static enum exit_status run(const struct args *args, struct error *err)
{
    struct error no_jig;
    size_t host_count;
    char *db_path = cli_db_path(args);
    bool is_plant = plant_is_address(db_path);
    if (is_plant && (args_has(args, "jig") || args_has(args, "sync"))) {
        free(db_path);
        plant_refuse_work(err);
        return STATUS_FROM_ERROR;
    }
    char *jig = is_plant ? NULL : jig_choose(args_text(args, "jig"), &no_jig);
    const char **hosts = args_all(args, "host", &host_count);
    const struct server_options options = {
        .db_path = db_path,
        .listen = args_text(args, "listen"),
        .jig = jig,
        .limits_dir = cli_limits_dir(args),
        .hook_file = args_text(args, "hook"),
        .plant = is_plant ? NULL : cli_plant(args_text(args, "sync")),
        .tls_certificate = args_text(args, "tls-cert"),
        .tls_key = args_text(args, "tls-key"),
        .hosts = hosts,
        .host_count = host_count,
        .real_time = args_has(args, "real-time"),
    };
    struct hook hook; /* only to refuse a bad one now, and not at the first unit */
    struct server *server =
        hook_load(&hook, options.hook_file, jig, err) ? server_start(&options, err) : NULL;
    enum exit_status status = server ? STATUS_DONE : STATUS_FROM_ERROR;
    if (server) {
        if (!jig && !is_plant)
            notice("units cannot be tested here, since %s", no_jig.message);
        announce(args, server);
        server_wait(server);
    }
    server_stop(server);
    free(hosts);
    free(jig);
    free(db_path);
    return status;
}

static const struct flag flags[] = {
    {.name = "listen", .value = "ADDRESS:PORT", .help = "where; else " DEFAULT_LISTEN},
    {.name = "jig", .value = "virtual|FILE", .help = "the jig (else $LCDQC_JIG, else jig.ini)"},
    {.name = "sync", .value = "PLANT", .help = "keep syncing with it (else $LCDQC_PLANT)"},
    HOOK_FLAG,
    {.name = "host", .value = "NAME", .help = "another name that it goes by", .repeats = true},
    {.name = "tls-cert", .value = "FILE", .help = "serve HTTPS with this PEM certificate"},
    {.name = "tls-key", .value = "FILE", .help = "the certificate's private key"},
    {.name = "real-time", .help = "make the virtual jig's waits really pass"},
    {0},
};

const struct command serve_command = {
    .name = "serve",
    .group = GROUP_STATION,
    .summary = "serve the operator's console and the dashboards to a browser",
    .usage = "serve [--listen ADDRESS:PORT] [--jig virtual|FILE] [FLAG]...",
    .details = "Other machines may connect only once there are users: see 'lcdqc user'.\n"
               "With no jig it serves the lots and the dashboards, and tests nothing.",
    .example = "serve --jig virtual\n"
               "serve --listen 0.0.0.0:8443 --tls-cert station.crt --tls-key station.key",
    .flags = flags,
    .run = run,
};
