/* The socket that the server listens on. */
#pragma once

#include <netinet/in.h>

#include "base/error.h"

union socket_address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
};

struct listener {
    union socket_address address;
    bool is_loopback;
    unsigned port; /* the one it got, once it is open */
};

/* "127.0.0.1:8080", "[::1]:8080" or "localhost:8080". No name is looked up. */
MUST_CHECK bool listener_parse(struct listener *listener, const char *text, struct error *err);

/* Gives the listening socket, or -1. */
MUST_CHECK int listener_open(struct listener *listener, struct error *err);

/* Without port or brackets. An IPv4 address that came by way of IPv6 is written as IPv4. */
void socket_address_format(const union socket_address *address, char out[INET6_ADDRSTRLEN]);

/* Whether `host` is "localhost" or a loopback address in figures. */
bool host_is_loopback(const char *host);

/* Cuts "HOST:PORT" or "[HOST]:PORT" in two. The port is "" where there is none; NULL if bad. */
const char *host_split(const char *text, char *host, size_t size);
