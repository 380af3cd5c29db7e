#include "station/web/access/access.h"

#include <inttypes.h>
#include <microhttpd.h>
#include <pthread.h>

#include "base/json_fields.h"
#include "base/text/text.h"
#include "base/version.h"
#include "station/sequence/setup/jig_setup.h"
#include "station/web/access/sessions.h"
#include "station/web/access/throttle.h"
#include "station/web/core/static_files.h"
#include "station/web/reply.h"

#define COOKIE_NAME_SIZE 32

extern const struct feature access_feature;

struct access {
    struct sessions *sessions;
    /* One password at a time: that bounds Argon2's memory, and no guess outruns the throttle. */
    pthread_mutex_t password_lock;
    struct throttle *throttle;
};

static void *open_access(const struct server_options *options, struct error *err)
{
    (void)options, (void)err;
    struct access *access = xcalloc(1, sizeof *access);
    access->sessions = sessions_new();
    access->throttle = throttle_new();
    pthread_mutex_init(&access->password_lock, NULL);
    return access;
}

static void close_access(void *state)
{
    struct access *access = state;
    sessions_free(access->sessions);
    free(access->throttle);
    pthread_mutex_destroy(&access->password_lock);
    free(access);
}

static struct access *access_of(const struct exchange *exchange)
{
    return exchange_state(exchange, &access_feature);
}

bool access_is_local(const struct site *site)
{
    return site->listener.is_loopback && !site->options.host_count;
}

static bool find_whether_open(struct exchange *exchange, bool *is_open, struct error *err)
{
    struct db *db = exchange_db(exchange, err);
    bool exist = true;
    bool ok = db && users_exist(db, &exist, err);
    *is_open = ok && !exist && access_is_local(exchange->site);
    return ok;
}

/* With the port, since browsers share a host's cookies among its ports. */
static void name_cookie(const struct exchange *exchange, char name[COOKIE_NAME_SIZE])
{
    text_format(name, COOKIE_NAME_SIZE, "lcdqc-%u", exchange->site->listener.port);
}

static const char *token_of(const struct exchange *exchange)
{
    char name[COOKIE_NAME_SIZE];
    name_cookie(exchange, name);
    const char *token = MHD_lookup_connection_value(exchange->connection, MHD_COOKIE_KIND, name);
    return token ? token : "";
}

/* An empty token takes the cookie away. */
static void set_cookie(struct exchange *exchange, const char *token)
{
    char name[COOKIE_NAME_SIZE], cookie[256];
    name_cookie(exchange, name);
    TEXT_FORMAT(cookie, "%s=%s; Path=/; HttpOnly; SameSite=Strict%s%s", name, token,
                exchange_options(exchange)->tls_key ? "; Secure" : "", *token ? "" : "; Max-Age=0");
    reply_header(exchange, "Set-Cookie", cookie);
}

static bool refuse_for_now(struct exchange *exchange, int64_t wait_ns, struct error *err)
{
    char seconds[24];
    TEXT_FORMAT(seconds, "%" PRId64, (wait_ns + NS_PER_S - 1) / NS_PER_S);
    reply_header(exchange, "Retry-After", seconds);
    return reply_error(exchange, HTTP_TOO_MANY_REQUESTS, err,
                       "too many wrong passwords: try again in %s s", seconds);
}

static bool check_password(struct exchange *exchange, const char *name, const char *password,
                           struct error *err)
{
    struct user user;
    struct db *db = exchange_db(exchange, err);
    if (!db || !users_find(db, name, &user, err))
        return false;
    char address[INET6_ADDRSTRLEN];
    const void *client =
        MHD_get_connection_info(exchange->connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)
            ->client_addr;
    socket_address_format(client, address);

    struct access *access = access_of(exchange);
    pthread_mutex_lock(&access->password_lock);
    struct sign_in_try try = {name, address, clock_now_ns(&CLOCK_REAL)};
    int64_t wait_ns = throttle_wait_ns(access->throttle, &try);
    bool right = !wait_ns && user_has_password(&user, password);
    if (!wait_ns)
        throttle_note(access->throttle, &try, right);
    pthread_mutex_unlock(&access->password_lock);

    if (wait_ns)
        return refuse_for_now(exchange, wait_ns, err);
    if (!right)
        return reply_error(exchange, HTTP_UNAUTHORIZED, err, "wrong name or password");
    exchange->user = user;
    return true;
}

/* On an open station a name is all that it takes. */
static bool prove(struct exchange *exchange, bool is_open, const char *name, const char *password,
                  struct error *err)
{
    struct user named = {.role = ROLE_ENGINEER};
    if (!text_clean_name(named.name, sizeof named.name, name, "name", err))
        return false;
    if (!is_open)
        return check_password(exchange, named.name, password ? password : "", err);
    exchange->user = named;
    return true;
}

/* A session holds only while its user exists with the same password, and has their role of now. */
static bool resume_session(struct exchange *exchange, bool is_open, struct error *err)
{
    struct user then, now;
    if (!sessions_find(access_of(exchange)->sessions, token_of(exchange), clock_now_ns(&CLOCK_REAL),
                       &then))
        return true;
    if (!*then.password_hash) {
        if (is_open)
            exchange->user = then;
        return true;
    }
    struct db *db = exchange_db(exchange, err);
    if (!db || !users_find(db, then.name, &now, err))
        return false;
    if (text_equal(then.password_hash, now.password_hash))
        exchange->user = now;
    return true;
}

static bool identify(struct exchange *exchange, struct error *err)
{
    bool is_open;
    if (!find_whether_open(exchange, &is_open, err))
        return false;
    exchange->user.role = is_open ? ROLE_VIEWER : ROLE_NONE;
    char *password = NULL;
    char *name = MHD_basic_auth_get_username_password(exchange->connection, &password);
    bool ok = name ? prove(exchange, is_open, name, password, err)
                   : resume_session(exchange, is_open, err);
    MHD_free(name);
    MHD_free(password);
    return ok;
}

bool access_admit(struct exchange *exchange, enum role needed, struct error *err)
{
    if (!identify(exchange, err))
        return false;
    if (exchange->user.role >= needed)
        return true;
    if (!*exchange->user.name)
        return reply_error(exchange, HTTP_UNAUTHORIZED, err, "sign in first");
    return reply_error(exchange, HTTP_FORBIDDEN, err, "this takes the role of %s",
                       role_names[needed]);
}

static bool get_session(struct exchange *exchange, struct error *err)
{
    bool is_open;
    if (!find_whether_open(exchange, &is_open, err))
        return false;
    const char *jig = exchange_options(exchange)->jig;
    json_t *json = json_object();
    json_put_text(json, "user", exchange->user.name);
    json_put_text(json, "role", role_names[exchange->user.role]);
    json_put_bool(json, "needs_password", !is_open);
    json_put_text(json, "jig", !jig ? "none" : text_equal(jig, VIRTUAL_JIG) ? "virtual" : "real");
    json_put_text(json, "version", lcdqc_version);
    json_put(json, "features", static_files_features());
    return reply_json(exchange, json);
}

static bool sign_in(struct exchange *exchange, struct error *err)
{
    const json_t *body = exchange_body(exchange);
    bool is_open;
    if (!field_required(body, "name", err) || !find_whether_open(exchange, &is_open, err) ||
        !prove(exchange, is_open, json_get_text(body, "name"), json_get_text(body, "password"),
               err))
        return false;
    char token[TOKEN_SIZE];
    struct sessions *sessions = access_of(exchange)->sessions;
    sessions_end(sessions, token_of(exchange));
    sessions_begin(sessions, &exchange->user, clock_now_ns(&CLOCK_REAL), token);
    set_cookie(exchange, token);
    return get_session(exchange, err);
}

static bool sign_out(struct exchange *exchange, struct error *err)
{
    (void)err;
    sessions_end(access_of(exchange)->sessions, token_of(exchange));
    set_cookie(exchange, "");
    return reply_json(exchange, json_object());
}

static const struct route routes[] = {
    {"GET", "/api/v1/session", ROLE_NONE, get_session},
    {"POST", "/api/v1/session", ROLE_NONE, sign_in},
    {"DELETE", "/api/v1/session", ROLE_NONE, sign_out},
    {0},
};

const struct feature access_feature = {
    .routes = routes,
    .open = open_access,
    .close = close_access,
};
