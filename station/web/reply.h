/* How a route's handler ends: `return reply_json(exchange, lot_to_json(lot));`. */
#pragma once

#include "base/json.h"
#include "reports/document/document.h"

struct exchange;

enum http_status {
    HTTP_OK = 200,
    HTTP_NOT_MODIFIED = 304,
    HTTP_BAD_REQUEST = 400,
    HTTP_UNAUTHORIZED = 401,
    HTTP_FORBIDDEN = 403,
    HTTP_NOT_FOUND = 404,
    HTTP_METHOD_NOT_ALLOWED = 405,
    HTTP_CONFLICT = 409,
    HTTP_LENGTH_REQUIRED = 411,
    HTTP_TOO_LARGE = 413,
    HTTP_UNSUPPORTED_TYPE = 415,
    HTTP_MISDIRECTED = 421,
    HTTP_TOO_MANY_REQUESTS = 429,
    HTTP_SERVER_ERROR = 500,
};

/* Takes over `json`. NULL, from a call that has failed and filled in the error, gives false. */
bool reply_json(struct exchange *exchange, json_t *json);

/* These take over the contents of `body`, and give true. `type` is as in "image/jpeg". */
bool reply_bytes(struct exchange *exchange, const char *type, struct bytes *body);
bool reply_download(struct exchange *exchange, const char *type, const char *file_name,
                    struct bytes *body);

/* Frees the document. HTML is shown, and the others are saved as `name` with their extension. */
MUST_CHECK bool reply_document(struct exchange *exchange, struct document *document,
                               enum document_format format, const char *name, struct error *err);

/* Sets a header, in place of any of that name. */
void reply_header(struct exchange *exchange, const char *name, const char *value);

/* Has the handler's failure sent with this status. Gives false. */
bool reply_refuse(struct exchange *exchange, enum http_status status);

/* The same, with the message. */
#define reply_error(exchange, status, err, ...)                                                    \
    (error_format(err, ERROR_INPUT, __VA_ARGS__), reply_refuse(exchange, status), error_result())

/* After a look-up has failed: bad input there means that there is no such thing. Gives false. */
bool reply_not_found(struct exchange *exchange, const struct error *err);
