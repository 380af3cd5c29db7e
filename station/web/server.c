#include "station/web/server.h"

#include <sodium.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text/text.h"
#include "station/sequence/power/interrupt.h"
#include "station/web/access/access.h"
#include "station/web/dispatch.h"

#define MAX_CONNECTIONS 200
#define MAX_CONNECTIONS_PER_ADDRESS 50
#define MAX_HEADER_BYTES (32 * 1024)
#define IDLE_TIMEOUT_S 30
#define TLS_VERSIONS "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"
#define SIGNAL_POLL_NS (50 * NS_PER_MS)

struct server {
    struct site site;
    struct bytes certificate;
    struct bytes key;
    struct MHD_Daemon *daemon;
    char url[96];
};

static bool read_tls(struct server *server, struct error *err)
{
    const struct server_options *options = &server->site.options;
    if (!options->tls_certificate != !options->tls_key)
        return error_set(err, ERROR_INPUT, "TLS needs both a certificate and its key");
    return !options->tls_key ||
           (file_read(options->tls_certificate, MEBIBYTE, &server->certificate, err) &&
            file_read(options->tls_key, MEBIBYTE, &server->key, err));
}

static bool check_users(const struct site *site, struct error *err)
{
    struct db *db = db_pool_take(site->pool, err);
    bool exist = false;
    bool ok = db && users_exist(db, &exist, err);
    db_pool_give_back(site->pool, db);
    if (ok && !exist && !access_is_local(site))
        return error_set(err, ERROR_INPUT,
                         "other machines may connect only once there are users: add one with "
                         "'lcdqc user add NAME --role engineer'");
    return ok;
}

static bool open_features(struct site *site, struct error *err)
{
    size_t count = 0;
    while (server_features[count])
        count++;
    site->features = server_features;
    site->states = xcalloc(count + 1, sizeof *site->states);
    for (size_t i = 0; i < count; i++)
        if (server_features[i]->open &&
            !(site->states[i] = server_features[i]->open(&site->options, err)))
            return false;
    return true;
}

/* A thread for each connection, so that a slow request holds up no other. */
static bool start_daemon(struct server *server, int socket, struct error *err)
{
    const struct server_options *given = &server->site.options;
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, socket, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, MAX_CONNECTIONS, NULL},
        {MHD_OPTION_PER_IP_CONNECTION_LIMIT, MAX_CONNECTIONS_PER_ADDRESS, NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, MAX_HEADER_BYTES, NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, IDLE_TIMEOUT_S, NULL},
        {given->tls_key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0, server->key.data},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, server->certificate.data},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, TLS_VERSIONS},
        {MHD_OPTION_END, 0, NULL},
    };
    unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
                     (given->tls_key ? MHD_USE_TLS : 0);
    server->daemon = MHD_start_daemon(flags, 0, NULL, NULL, dispatch_request, &server->site,
                                      MHD_OPTION_NOTIFY_COMPLETED, dispatch_completed, NULL,
                                      MHD_OPTION_UNESCAPE_CALLBACK, dispatch_keep_escapes, NULL,
                                      MHD_OPTION_ARRAY, options, MHD_OPTION_END);
    if (!server->daemon && given->tls_key)
        return error_set(err, ERROR_INPUT,
                         "%s and %s must be a certificate and its own key, as PEM without a "
                         "passphrase",
                         given->tls_certificate, given->tls_key);
    return server->daemon || error_set_errno(err, ERROR_STATION, "the server could not start");
}

static void write_url(struct server *server)
{
    const struct site *site = &server->site;
    char host[INET6_ADDRSTRLEN];
    socket_address_format(&site->listener.address, host);
    bool is_v6 = site->listener.address.any.sa_family == AF_INET6;
    TEXT_FORMAT(server->url, "%s://%s%s%s:%u/", site->options.tls_key ? "https" : "http",
                is_v6 ? "[" : "", host, is_v6 ? "]" : "", site->listener.port);
}

static bool bring_up(struct server *server, struct error *err)
{
    struct site *site = &server->site;
    const char *listen = site->options.listen ? site->options.listen : DEFAULT_LISTEN;
    if (!listener_parse(&site->listener, listen, err) || !read_tls(server, err) ||
        !check_users(site, err))
        return false;
    int socket = listener_open(&site->listener, err);
    if (socket < 0)
        return false;
    if (!open_features(site, err)) {
        close(socket);
        return false;
    }
    write_url(server);
    if (!site->listener.is_loopback && !site->options.tls_key)
        notice("without TLS, passwords cross the network in the clear");
    return start_daemon(server, socket, err);
}

struct server *server_start(const struct server_options *options, struct error *err)
{
    if (sodium_init() < 0) {
        error_format(err, ERROR_STATION, "there is no source of random numbers");
        return NULL;
    }
    interrupt_catch();
    json_object_seed(0); /* jansson would otherwise do so in whichever thread came first */
    struct server *server = xcalloc(1, sizeof *server);
    server->site.options = *options;
    server->site.pool = db_pool_new(options->db_path);
    if (bring_up(server, err))
        return server;
    server_stop(server);
    return NULL;
}

const char *server_url(const struct server *server)
{
    return server->url;
}

void server_wait(const struct server *server)
{
    (void)server;
    while (!interrupt_signal())
        clock_sleep_ns(&CLOCK_REAL, SIGNAL_POLL_NS);
}

void server_stop(struct server *server)
{
    if (!server)
        return;
    void **states = server->site.states;
    for (size_t i = 0; states && server_features[i]; i++)
        if (states[i] && server_features[i]->interrupt)
            server_features[i]->interrupt(states[i]);
    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    for (size_t i = 0; states && server_features[i]; i++)
        if (states[i] && server_features[i]->close)
            server_features[i]->close(states[i]);
    free(states);
    db_pool_free(server->site.pool);
    bytes_free(&server->certificate);
    bytes_free(&server->key);
    free(server);
}
