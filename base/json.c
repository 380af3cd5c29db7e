#include "base/json.h"

#include <math.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text/text.h"

json_t *json_text(const char *text)
{
    if (!text || !*text)
        return json_null();
    json_t *string = json_string(text);
    if (string)
        return string;
    char *mended = xstrdup(text);
    size_t length = strlen(mended);
    for (size_t at = 0; (at += text_valid_utf8(mended + at, length - at)) < length;)
        mended[at] = '?';
    string = json_string(mended);
    free(mended);
    return string;
}

json_t *json_figure(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_rounded(double value, int places)
{
    double scale = pow(10, places);
    return json_figure(round(value * scale) / scale + 0.0); /* adding 0 turns -0 into 0 */
}

void json_put(json_t *object, const char *key, json_t *value)
{
    json_object_set_new(object, key, value ? value : json_null());
}

void json_put_text(json_t *object, const char *key, const char *text)
{
    json_put(object, key, json_text(text));
}

void json_put_figure(json_t *object, const char *key, double value)
{
    json_put(object, key, json_figure(value));
}

void json_put_integer(json_t *object, const char *key, int64_t value)
{
    json_put(object, key, json_integer(value));
}

void json_put_bool(json_t *object, const char *key, bool value)
{
    json_put(object, key, json_boolean(value));
}

const char *json_get_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

double json_get_figure(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static int add_chunk(const char *chunk, size_t size, void *bytes)
{
    bytes_add(bytes, chunk, size);
    return 0;
}

void bytes_add_json(struct bytes *bytes, const json_t *json, size_t flags)
{
    json_dump_callback(json, add_chunk, bytes, flags | JSON_DIGITS);
}
