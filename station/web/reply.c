#include "station/web/reply.h"

#include <ctype.h>
#include <string.h>

#include "station/web/core/exchange_data.h"

/* A report carries its style and its pictures within it, and never a script. */
#define DOCUMENT_POLICY                                                                            \
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'; "       \
    "sandbox"

void reply_header(struct exchange *exchange, const char *name, const char *value)
{
    json_put_text(exchange->reply.headers, name, value);
}

bool reply_bytes(struct exchange *exchange, const char *type, struct bytes *body)
{
    reply_header(exchange, "Content-Type", type);
    bytes_free(&exchange->reply.body);
    exchange->reply.body = *body;
    *body = (struct bytes){0};
    return true;
}

bool reply_json(struct exchange *exchange, json_t *json)
{
    if (!json)
        return false;
    struct bytes body = {0};
    bytes_add_json(&body, json, JSON_COMPACT);
    json_decref(json);
    bytes_add_text(&body, "\n");
    return reply_bytes(exchange, "application/json", &body);
}

static bool is_plain(unsigned char letter)
{
    return isalnum(letter) || strchr("-_.", letter);
}

/* RFC 6266: a plain name for simple clients, then the whole one. */
bool reply_download(struct exchange *exchange, const char *type, const char *file_name,
                    struct bytes *body)
{
    const unsigned char *name = (const unsigned char *)file_name;
    struct bytes header = {0};
    bytes_add_text(&header, "attachment; filename=\"");
    for (const unsigned char *at = name; *at; at++)
        bytes_printf(&header, "%c", is_plain(*at) ? *at : '_');
    bytes_add_text(&header, "\"; filename*=UTF-8''");
    for (const unsigned char *at = name; *at; at++)
        bytes_printf(&header, is_plain(*at) ? "%c" : "%%%02X", *at == '/' ? '_' : *at);
    reply_header(exchange, "Content-Disposition", header.data);
    bytes_free(&header);
    return reply_bytes(exchange, type, body);
}

bool reply_document(struct exchange *exchange, struct document *document,
                    enum document_format format, const char *name, struct error *err)
{
    static const char *const types[DOCUMENT_FORMAT_COUNT] = {
        [DOCUMENT_PDF] = "application/pdf",
        [DOCUMENT_HTML] = "text/html; charset=utf-8",
        [DOCUMENT_XLSX] = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        [DOCUMENT_CSV] = "text/csv; charset=utf-8",
    };
    struct bytes body = {0};
    bool ok = document_render(document, format, &body, err);
    document_free(document);
    if (ok && format == DOCUMENT_HTML) {
        reply_header(exchange, "Content-Security-Policy", DOCUMENT_POLICY);
        reply_bytes(exchange, types[format], &body);
    } else if (ok) {
        char *file_name = xasprintf("%s.%s", name, document_format_names[format]);
        reply_download(exchange, types[format], file_name, &body);
        free(file_name);
    }
    bytes_free(&body);
    return ok;
}

bool reply_refuse(struct exchange *exchange, enum http_status status)
{
    exchange->reply.status = status;
    return false;
}

bool reply_not_found(struct exchange *exchange, const struct error *err)
{
    return err->kind == ERROR_INPUT && reply_refuse(exchange, HTTP_NOT_FOUND);
}
