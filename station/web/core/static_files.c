#include "station/web/core/static_files.h"

#include <string.h>

#include "base/embedded.h"
#include "base/file.h"
#include "base/text/text.h"
#include "station/web/reply.h"

#define URL_FOLDER "/static/"
#define FOLDER "web/static/"
#define SHELL FOLDER "shell/index.html"
#define CHART_JS "chart.min.js" /* Debian's, so it is built in under its bare name */
#define ETAG_DIGITS 20

static const char *type_of(const char *path)
{
    static const char *const extensions[] = {"html", "css", "js", "json", "svg"};
    static const char *const types[] = {"text/html; charset=utf-8", "text/css; charset=utf-8",
                                        "text/javascript; charset=utf-8", "application/json",
                                        "image/svg+xml"};
    int index = text_index(path_extension(path), extensions, COUNT_OF(extensions));
    return index < 0 ? "application/octet-stream" : types[index];
}

static const struct embedded_file *find_file(const struct exchange *exchange)
{
    const char *path = exchange->path;
    if (text_equal(path, URL_FOLDER CHART_JS))
        return embedded_find(station_files, CHART_JS);
    if (text_starts_with(path, URL_FOLDER)) {
        char name[256];
        TEXT_FORMAT(name, FOLDER "%s", path + strlen(URL_FOLDER));
        return embedded_find(station_files, name);
    }
    const char *accepted = exchange_header(exchange, "Accept");
    bool is_page = text_equal(path, "/") ||
                   (!text_starts_with(path, "/api/") && accepted && strstr(accepted, "text/html"));
    return is_page ? embedded_find(station_files, SHELL) : NULL;
}

bool static_files_reply(struct exchange *exchange, struct error *err)
{
    const struct embedded_file *file = find_file(exchange);
    if (!file)
        return reply_error(exchange, HTTP_NOT_FOUND, err, "there is nothing at this address");

    char digest[DIGEST_SIZE], etag[DIGEST_SIZE];
    bytes_digest(file->start, embedded_size(file), digest);
    TEXT_FORMAT(etag, "\"%.*s\"", ETAG_DIGITS, digest);
    reply_header(exchange, "ETag", etag);
    reply_header(exchange, "Cache-Control", "no-cache");
    const char *held = exchange_header(exchange, "If-None-Match");
    if (held && strstr(held, etag))
        exchange->reply.status = HTTP_NOT_MODIFIED;

    /* libmicrohttpd leaves the body out of a 304, and needs it for the length. */
    struct bytes body = {0};
    bytes_add(&body, file->start, embedded_size(file));
    return reply_bytes(exchange, type_of(file->path), &body);
}

json_t *static_files_features(void)
{
    json_t *names = json_array();
    for (const struct embedded_file *file = station_files; file->path; file++) {
        if (!text_starts_with(file->path, FOLDER))
            continue;
        const char *name = file->path + strlen(FOLDER);
        const char *slash = strchrnul(name, '/');
        if (text_equal(slash, "/feature.js"))
            json_array_append_new(names, json_stringn(name, (size_t)(slash - name)));
    }
    return names;
}
