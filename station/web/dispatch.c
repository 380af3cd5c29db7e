#include "station/web/dispatch.h"

#include <string.h>

#include "base/text/text.h"
#include "station/web/access/access.h"
#include "station/web/core/guard.h"
#include "station/web/core/static_files.h"
#include "station/web/reply.h"

/* Where only the method is wrong, `allowed` lists those that the path takes. */
static const struct route *find_route(struct exchange *exchange, char *allowed, size_t size)
{
    for (const struct feature *const *feature = server_features; *feature; feature++) {
        for (const struct route *route = (*feature)->routes; route->path; route++) {
            if (!exchange_match(exchange, route->path))
                continue;
            if (text_equal(route->method, exchange->method))
                return route;
            text_append(allowed, size, "%s%s", *allowed ? ", " : "", route->method);
        }
    }
    return NULL;
}

static bool answer(struct exchange *exchange, struct error *err)
{
    char allowed[64] = "";
    const struct route *route = find_route(exchange, allowed, sizeof allowed);
    if (route) {
        bool admitted = access_admit(exchange, route->role, err);
        exchange_release_db(exchange);
        return admitted && exchange_read_query(exchange, err) &&
               exchange_read_body(exchange, err) && route->handle(exchange, err);
    }
    if (*allowed) {
        reply_header(exchange, "Allow", allowed);
        return reply_error(exchange, HTTP_METHOD_NOT_ALLOWED, err, "this address takes %s",
                           allowed);
    }
    if (text_equal(exchange->method, "GET"))
        return static_files_reply(exchange, err);
    return reply_error(exchange, HTTP_NOT_FOUND, err, "there is nothing at this address");
}

static void reply_failure(struct exchange *exchange, const struct error *err)
{
    if (exchange->reply.status == HTTP_OK)
        exchange->reply.status = err->kind == ERROR_INPUT ? HTTP_BAD_REQUEST : HTTP_SERVER_ERROR;
    if (exchange->reply.status == HTTP_SERVER_ERROR)
        notice("a request failed: %s", err->message);
    reply_json(exchange, json_pack("{so}", "error", json_text(err->message)));
}

static enum MHD_Result send_reply(struct exchange *exchange)
{
    exchange_release_db(exchange);
    guard_add_headers(exchange);
    struct bytes *body = &exchange->reply.body;
    struct MHD_Response *response =
        MHD_create_response_from_buffer(body->size, body->data, MHD_RESPMEM_MUST_FREE);
    if (!response)
        return MHD_NO;
    *body = (struct bytes){0};
    const char *name;
    json_t *value;
    json_object_foreach (exchange->reply.headers, name, value)
        MHD_add_response_header(response, name, json_string_value(value));
    enum MHD_Result result =
        MHD_queue_response(exchange->connection, exchange->reply.status, response);
    MHD_destroy_response(response);
    return result;
}

/* Called once with the headers, once for each part of the body, and once more at its end. */
enum MHD_Result dispatch_request(void *site, struct MHD_Connection *connection, const char *path,
                                 const char *method, const char *version, const char *upload,
                                 size_t *upload_size, void **exchange)
{
    (void)version;
    struct exchange *current = *exchange;
    struct error err = {0};
    if (!current) {
        *exchange = current = exchange_new(site, connection);
        current->method = text_equal(method, "HEAD") ? "GET" : method;
        current->path = path;
        if (guard_admit(current, &err))
            return MHD_YES;
        reply_failure(current, &err);
    } else if (*upload_size) {
        bytes_add(&current->upload, upload, *upload_size);
        *upload_size = 0;
        return MHD_YES;
    } else if (!answer(current, &err)) {
        reply_failure(current, &err);
    }
    return send_reply(current);
}

void dispatch_completed(void *unused, struct MHD_Connection *connection, void **exchange,
                        enum MHD_RequestTerminationCode reason)
{
    (void)unused, (void)connection, (void)reason;
    exchange_free(*exchange);
    *exchange = NULL;
}

size_t dispatch_keep_escapes(void *unused, struct MHD_Connection *connection, char *text)
{
    (void)unused, (void)connection;
    return strlen(text);
}
