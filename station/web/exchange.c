#include "station/web/core/exchange_data.h"

#include <microhttpd.h>
#include <string.h>

#include "base/json_fields.h"
#include "base/text/text.h"

struct exchange *exchange_new(const struct site *site, struct MHD_Connection *connection)
{
    struct exchange *exchange = xcalloc(1, sizeof *exchange);
    exchange->site = site;
    exchange->connection = connection;
    exchange->query = json_object();
    exchange->params = json_object();
    exchange->body = json_object();
    exchange->reply.status = MHD_HTTP_OK;
    exchange->reply.headers = json_object();
    return exchange;
}

void exchange_free(struct exchange *exchange)
{
    if (!exchange)
        return;
    exchange_release_db(exchange);
    bytes_free(&exchange->upload);
    json_decref(exchange->query);
    json_decref(exchange->params);
    json_decref(exchange->body);
    json_decref(exchange->reply.headers);
    bytes_free(&exchange->reply.body);
    free(exchange);
}

const char *exchange_header(const struct exchange *exchange, const char *name)
{
    return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

/* NULL where the escapes give a NUL, or what is not UTF-8. */
static json_t *decode(const char *encoded, size_t length)
{
    char *text = xasprintf("%.*s", (int)length, encoded);
    json_t *decoded = MHD_http_unescape(text) == strlen(text) ? json_string(text) : NULL;
    free(text);
    return decoded;
}

static enum MHD_Result take_query_value(void *query, enum MHD_ValueKind kind, const char *name,
                                        const char *value)
{
    (void)kind;
    json_t *decoded = value ? decode(value, strlen(value)) : json_string("");
    json_t **object = query;
    if (json_object_set_new(*object, name, decoded) == 0)
        return MHD_YES;
    json_decref(*object);
    *object = NULL;
    return MHD_NO;
}

bool exchange_read_query(struct exchange *exchange, struct error *err)
{
    MHD_get_connection_values(exchange->connection, MHD_GET_ARGUMENT_KIND, take_query_value,
                              &exchange->query);
    return exchange->query || error_set(err, ERROR_INPUT, "the query must be UTF-8 text");
}

bool exchange_read_body(struct exchange *exchange, struct error *err)
{
    if (!exchange->upload.size)
        return true;
    json_error_t cause;
    json_t *body =
        json_loadb(exchange->upload.data, exchange->upload.size, JSON_REJECT_DUPLICATES, &cause);
    if (!body)
        return error_set(err, ERROR_INPUT, "the body is not JSON: line %d, column %d", cause.line,
                         cause.column);
    json_decref(exchange->body);
    exchange->body = body;
    return json_is_object(body) || error_set(err, ERROR_INPUT, "the body must be a JSON object");
}

bool exchange_match(struct exchange *exchange, const char *pattern)
{
    json_object_clear(exchange->params);
    const char *path = exchange->path;
    while (*pattern == '/' && *path == '/') {
        size_t wanted = strcspn(++pattern, "/");
        size_t given = strcspn(++path, "/");
        if (*pattern == ':') {
            char name[32];
            TEXT_FORMAT(name, "%.*s", (int)wanted - 1, pattern + 1);
            if (!given || json_object_set_new(exchange->params, name, decode(path, given)) != 0)
                return false;
        } else if (wanted != given || memcmp(pattern, path, given) != 0) {
            return false;
        }
        pattern += wanted;
        path += given;
    }
    return !*pattern && !*path;
}

const char *exchange_param(const struct exchange *exchange, const char *name)
{
    return json_get_text(exchange->params, name);
}

const char *exchange_query(const struct exchange *exchange, const char *name)
{
    const char *value = json_get_text(exchange->query, name);
    return *value ? value : NULL;
}

bool exchange_query_integer(const struct exchange *exchange, const char *name, int64_t min,
                            int64_t max, int64_t *value, struct error *err)
{
    return field_integer(exchange->query, name, min, max, value, err);
}

bool exchange_query_choice(const struct exchange *exchange, const char *name,
                           const char *const *choices, size_t count, int *index, struct error *err)
{
    return field_choice(exchange->query, name, choices, count, index, err);
}

const json_t *exchange_body(const struct exchange *exchange)
{
    return exchange->body;
}

const char *exchange_user(const struct exchange *exchange)
{
    return exchange->user.name;
}

enum role exchange_role(const struct exchange *exchange)
{
    return exchange->user.role;
}

struct db *exchange_db(struct exchange *exchange, struct error *err)
{
    if (!exchange->db)
        exchange->db = db_pool_take(exchange->site->pool, err);
    return exchange->db;
}

void exchange_release_db(struct exchange *exchange)
{
    db_pool_give_back(exchange->site->pool, exchange->db);
    exchange->db = NULL;
}

const struct server_options *exchange_options(const struct exchange *exchange)
{
    return &exchange->site->options;
}

void *exchange_state(const struct exchange *exchange, const struct feature *feature)
{
    size_t index = 0;
    while (exchange->site->features[index] != feature)
        index++;
    return exchange->site->states[index];
}
