#include "station/web/core/guard.h"

#include <limits.h>
#include <microhttpd.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text/text.h"
#include "station/web/reply.h"

#define MAX_BODY_MIB 1
#define HOST_SIZE 256

static const struct {
    const char *name;
    const char *value;
} standing_headers[] = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
     "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
     "require-trusted-types-for 'script'"},
    {"X-Content-Type-Options", "nosniff"},
    {"X-Frame-Options", "DENY"},
    {"Referrer-Policy", "same-origin"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Cache-Control", "no-store"},
};

void guard_add_headers(struct exchange *exchange)
{
    for (size_t i = 0; i < COUNT_OF(standing_headers); i++)
        if (!json_object_get(exchange->reply.headers, standing_headers[i].name))
            reply_header(exchange, standing_headers[i].name, standing_headers[i].value);
}

static bool is_address_called(const struct exchange *exchange, const char *host)
{
    int fd = MHD_get_connection_info(exchange->connection, MHD_CONNECTION_INFO_CONNECTION_FD)
                 ->connect_fd;
    union socket_address address = {0};
    char text[INET6_ADDRSTRLEN];
    if (getsockname(fd, &address.any, &(socklen_t){sizeof address}) != 0)
        return false;
    socket_address_format(&address, text);
    return text_equal_nocase(host, text);
}

static bool is_machine_name(const char *host)
{
    char name[HOST_SIZE] = "";
    if (gethostname(name, HOST_NAME_MAX + 1) != 0)
        return false;
    if (text_equal_nocase(host, name))
        return true;
    TEXT_APPEND(name, ".local");
    return text_equal_nocase(host, name);
}

/* A page can point a name of its own at our address, and would then count as our own origin. */
static bool check_host(struct exchange *exchange, struct error *err)
{
    const struct site *site = exchange->site;
    const char *header = exchange_header(exchange, "Host");
    char host[HOST_SIZE];
    if (!header || !host_split(header, host, sizeof host))
        return reply_error(exchange, HTTP_BAD_REQUEST, err, "the Host header is missing or bad");
    if (host_is_loopback(host) || is_address_called(exchange, host) ||
        text_index(host, site->options.hosts, site->options.host_count) >= 0 ||
        (!site->listener.is_loopback && is_machine_name(host)))
        return true;
    return reply_error(exchange, HTTP_MISDIRECTED, err,
                       "this station does not go by that name; 'lcdqc serve --host NAME' adds one");
}

/* Either scheme, since a proxy in front may speak TLS for us. */
static bool is_own_origin(const struct exchange *exchange, const char *origin)
{
    const char *host = strstr(origin, "://");
    return host && text_equal_nocase(host + strlen("://"), exchange_header(exchange, "Host"));
}

static bool is_reading(const struct exchange *exchange)
{
    return text_equal(exchange->method, "GET");
}

/* A link from elsewhere may open a page. Nothing else may come from another site, or port. */
static bool check_origin(struct exchange *exchange, struct error *err)
{
    const char *origin = exchange_header(exchange, "Origin");
    const char *site = exchange_header(exchange, "Sec-Fetch-Site");
    const char *mode = exchange_header(exchange, "Sec-Fetch-Mode");
    bool foreign = (origin && !is_own_origin(exchange, origin)) ||
                   (site && !text_equal(site, "same-origin") && !text_equal(site, "none"));
    if (!foreign || (is_reading(exchange) && mode && text_equal(mode, "navigate")))
        return true;
    return reply_error(exchange, HTTP_FORBIDDEN, err, "requests from other sites are refused");
}

/* No form can send this type, and no other site's script may. */
static bool is_json(const char *type)
{
    static const char json[] = "application/json";
    return type && strcspn(type, "; ") == strlen(json) && !strncasecmp(type, json, strlen(json));
}

static bool check_body(struct exchange *exchange, struct error *err)
{
    const char *length = exchange_header(exchange, "Content-Length");
    int64_t size = 0;
    if (exchange_header(exchange, "Transfer-Encoding"))
        return reply_error(exchange, HTTP_LENGTH_REQUIRED, err, "a body needs a Content-Length");
    if (length && (!text_to_integer(length, &size) || size > (int64_t)(MAX_BODY_MIB * MEBIBYTE)))
        return reply_error(exchange, HTTP_TOO_LARGE, err, "a body may have at most %d MiB",
                           MAX_BODY_MIB);
    if ((size || text_equal(exchange->method, "POST")) &&
        !is_json(exchange_header(exchange, "Content-Type")))
        return reply_error(exchange, HTTP_UNSUPPORTED_TYPE, err,
                           "send JSON, with the header 'Content-Type: application/json'");
    return true;
}

bool guard_admit(struct exchange *exchange, struct error *err)
{
    return check_host(exchange, err) && check_origin(exchange, err) && check_body(exchange, err);
}
