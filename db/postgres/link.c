#include "db/postgres/link.h"

#include <poll.h>
#include <string.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/text/text.h"
#include "db/catalog.h"

#define STOP_POLL_MS 100
#define COPY_CHUNK_BYTES ((size_t)256 * 1024)

/* They stand before the address, so that it may give others. A dead peer is noticed in 30 s. */
static const char *const defaults[][2] = {
    {"connect_timeout", "5"},      {"keepalives_idle", "15"},
    {"keepalives_interval", "5"},  {"keepalives_count", "3"},
    {"tcp_user_timeout", "30000"}, {"fallback_application_name", "lcdqc"},
};

void link_drop(struct link *link)
{
    if (link->server)
        pq.finish(link->server);
    link->server = NULL;
}

/* libpq's first line says what happened; the rest is guesswork. */
static bool lose(struct link *link, const char *what, struct error *err)
{
    const char *cause = pq.errorMessage(link->server);
    error_format(err, ERROR_STATION, "%s %s: %.*s", what, link->address, (int)strcspn(cause, "\n"),
                 cause);
    link_drop(link);
    return false;
}

static bool lose_connection(struct link *link, struct error *err)
{
    return lose(link, "lost the connection to", err);
}

static bool await_socket(struct link *link, short events, struct error *err)
{
    int64_t deadline_ns = clock_now_ns(&CLOCK_REAL) + link->patience_s * NS_PER_S;
    struct pollfd socket = {.fd = pq.socket(link->server), .events = events};
    while (poll(&socket, 1, STOP_POLL_MS) <= 0) {
        if (link->stop && *link->stop)
            error_format(err, ERROR_ABORTED, "stopped while waiting for %s", link->address);
        else if (clock_now_ns(&CLOCK_REAL) > deadline_ns)
            error_format(err, ERROR_STATION, "%s has not answered for %d s", link->address,
                         link->patience_s);
        else
            continue;
        link_drop(link);
        return false;
    }
    return pq.consumeInput(link->server) || lose_connection(link, err);
}

static bool flush(struct link *link, struct error *err)
{
    int state;
    while ((state = pq.flush(link->server)) == 1)
        if (!await_socket(link, POLLIN | POLLOUT, err))
            return false;
    return state == 0 || lose_connection(link, err);
}

static bool check_result(const struct link *link, const PGresult *result, struct error *err)
{
    if (pq.resultStatus(result) != PGRES_FATAL_ERROR)
        return true;
    const char *cause = pq.resultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    return error_set(err, ERROR_STATION, "%s: %s", link->address,
                     cause ? cause : "the connection was lost");
}

/* Reads until the server is ready again, or wants a COPY's rows. An error is the last result. */
static PGresult *await_result(struct link *link, struct error *err)
{
    PGresult *last = NULL;
    bool ok = flush(link, err);
    while (ok && !(last && pq.resultStatus(last) == PGRES_COPY_IN)) {
        while (ok && pq.isBusy(link->server))
            ok = await_socket(link, POLLIN, err);
        PGresult *result = ok ? pq.getResult(link->server) : NULL;
        if (!result)
            break;
        pq.clear(last);
        last = result;
    }
    if (ok && (!last || pq.status(link->server) != CONNECTION_OK))
        ok = lose_connection(link, err);
    if (ok)
        link->in_transaction = pq.transactionStatus(link->server) != PQTRANS_IDLE;
    if (ok && check_result(link, last, err))
        return last;
    pq.clear(last);
    return NULL;
}

PGresult *link_ask(struct link *link, const char *sql, const struct parameters *parameters,
                   struct error *err)
{
    if (!link->server) {
        error_format(err, ERROR_STATION, "lost the connection to %s", link->address);
        return NULL;
    }
    int sent = parameters ? pq.sendQueryParams(link->server, sql, parameters->count,
                                               parameters->types, parameters->texts, NULL, NULL, 0)
                          : pq.sendQuery(link->server, sql);
    return sent || lose_connection(link, err) ? await_result(link, err) : NULL;
}

static bool discard(PGresult *result)
{
    bool ok = result;
    pq.clear(result);
    return ok;
}

bool link_run(struct link *link, const char *sql, struct error *err)
{
    return discard(link_ask(link, sql, NULL, err));
}

bool link_copy(struct link *link, const char *sql, const struct bytes *rows, struct error *err)
{
    if (!link_run(link, sql, err))
        return false;
    for (size_t sent = 0; sent < rows->size; sent += COPY_CHUNK_BYTES) {
        size_t size = rows->size - sent < COPY_CHUNK_BYTES ? rows->size - sent : COPY_CHUNK_BYTES;
        if (pq.putCopyData(link->server, rows->data + sent, (int)size) != 1)
            return lose_connection(link, err);
        if (!flush(link, err))
            return false;
    }
    return (pq.putCopyEnd(link->server, NULL) == 1 || lose_connection(link, err)) &&
           discard(await_result(link, err));
}

static void ignore_notice(void *unused, const char *message)
{
    (void)unused, (void)message;
}

static bool configure(struct link *link, struct error *err)
{
    const char *encoding = pq.parameterStatus(link->server, "server_encoding");
    if (encoding && !text_equal(encoding, "UTF8") && !text_equal(encoding, "SQL_ASCII"))
        return error_set(err, ERROR_INPUT,
                         "%s holds %s text, and names may be in any script: create the database "
                         "with the encoding UTF8",
                         link->address, encoding);
    pq.setNoticeProcessor(link->server, ignore_notice, NULL);
    char *settings = catalog_statement("postgres/configure");
    bool ok = (pq.setnonblocking(link->server, 1) == 0 || lose_connection(link, err)) &&
              link_run(link, settings, err);
    free(settings);
    return ok;
}

static bool dial(struct link *link, struct error *err)
{
    const char *keys[COUNT_OF(defaults) + 3] = {0}, *values[COUNT_OF(defaults) + 3] = {0};
    size_t count = 0;
    for (; count < COUNT_OF(defaults); count++) {
        keys[count] = defaults[count][0];
        values[count] = defaults[count][1];
    }
    keys[count] = "dbname";
    values[count++] = link->address;
    keys[count] = "client_encoding";
    values[count] = "UTF8";
    link->server = pq.connectdbParams(keys, values, 1);
    if (pq.status(link->server) != CONNECTION_OK)
        return lose(link, "cannot reach", err);
    if (configure(link, err))
        return true;
    link_drop(link);
    return false;
}

/* A server that has gone has left its last words, and then the end of the stream, to be read. */
static bool is_alive(const struct link *link)
{
    struct pollfd socket = {.fd = pq.socket(link->server), .events = POLLIN};
    while (poll(&socket, 1, 0) > 0)
        if (!pq.consumeInput(link->server))
            return false;
    return pq.status(link->server) == CONNECTION_OK;
}

bool link_connect(struct link *link, struct error *err)
{
    if (link->in_transaction || (link->server && is_alive(link)))
        return true;
    link_drop(link);
    return dial(link, err);
}
