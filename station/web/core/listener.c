#include "station/web/core/listener.h"

#include <arpa/inet.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/text/text.h"

#define MAX_PORT 65535
#define V4_WITHIN_V6 12 /* where a mapped address has its four bytes */

const char *host_split(const char *text, char *host, size_t size)
{
    bool bracketed = *text == '[';
    const char *start = text + bracketed;
    const char *end = strchrnul(start, bracketed ? ']' : ':');
    if ((bracketed && !*end) || end == start || (size_t)(end - start) >= size)
        return NULL;
    text_format(host, size, "%.*s", (int)(end - start), start);
    end += bracketed;
    if (*end && *end++ != ':')
        return NULL;
    return end[strspn(end, "0123456789")] ? NULL : end;
}

bool host_is_loopback(const char *host)
{
    struct in_addr v4;
    struct in6_addr v6;
    if (inet_pton(AF_INET, host, &v4) == 1)
        return ntohl(v4.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    if (inet_pton(AF_INET6, host, &v6) == 1)
        return IN6_IS_ADDR_LOOPBACK(&v6);
    return text_equal_nocase(host, "localhost");
}

static bool set_address(union socket_address *address, const char *host, uint16_t port)
{
    address->v4 = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port)};
    if (inet_pton(AF_INET, host, &address->v4.sin_addr) == 1)
        return true;
    address->v6 = (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = htons(port)};
    return inet_pton(AF_INET6, host, &address->v6.sin6_addr) == 1;
}

bool listener_parse(struct listener *listener, const char *text, struct error *err)
{
    char host[INET6_ADDRSTRLEN];
    const char *port_text = host_split(text, host, sizeof host);
    int64_t port;
    if (!port_text || !text_to_integer(port_text, &port) || port > MAX_PORT ||
        !set_address(&listener->address, text_equal_nocase(host, "localhost") ? "127.0.0.1" : host,
                     (uint16_t)port))
        return error_set(err, ERROR_INPUT,
                         "'%s' is no place to listen: give an address in figures and a port, such "
                         "as 127.0.0.1:8080, 0.0.0.0:8080 or [::1]:8080",
                         text);
    listener->is_loopback = host_is_loopback(host);
    listener->port = (unsigned)port;
    return true;
}

static void explain_failure(const struct listener *listener, struct error *err)
{
    int cause = errno;
    char host[INET6_ADDRSTRLEN];
    socket_address_format(&listener->address, host);
    error_format(err, ERROR_STATION, "cannot listen on port %u of %s: %s%s", listener->port, host,
                 strerror(cause),
                 cause == EADDRINUSE ? "; stop what is there, or take another" : "");
}

int listener_open(struct listener *listener, struct error *err)
{
    union socket_address *address = &listener->address;
    bool is_v4 = address->any.sa_family == AF_INET;
    socklen_t size = is_v4 ? sizeof address->v4 : sizeof address->v6;
    int fd = socket(address->any.sa_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        bind(fd, &address->any, size) != 0 || listen(fd, SOMAXCONN) != 0 ||
        getsockname(fd, &address->any, &size) != 0) {
        explain_failure(listener, err);
        if (fd >= 0)
            close(fd);
        return -1;
    }
    listener->port = ntohs(is_v4 ? address->v4.sin_port : address->v6.sin6_port);
    return fd;
}

void socket_address_format(const union socket_address *address, char out[INET6_ADDRSTRLEN])
{
    if (address->any.sa_family == AF_INET)
        inet_ntop(AF_INET, &address->v4.sin_addr, out, INET6_ADDRSTRLEN);
    else if (IN6_IS_ADDR_V4MAPPED(&address->v6.sin6_addr))
        inet_ntop(AF_INET, &address->v6.sin6_addr.s6_addr[V4_WITHIN_V6], out, INET6_ADDRSTRLEN);
    else
        inet_ntop(AF_INET6, &address->v6.sin6_addr, out, INET6_ADDRSTRLEN);
}
