#include "base/json_fields.h"

#include <inttypes.h>

#include "base/text/number.h"
#include "base/text/text.h"

static const json_t *given(const json_t *object, const char *key)
{
    const json_t *member = json_object_get(object, key);
    bool blank = json_is_null(member) || (json_is_string(member) && !json_string_length(member));
    return blank ? NULL : member;
}

bool field_required(const json_t *object, const char *key, struct error *err)
{
    return given(object, key) || error_set(err, ERROR_INPUT, "'%s' is required", key);
}

bool field_name(const json_t *object, const char *key, char *out, size_t size, struct error *err)
{
    const json_t *member = given(object, key);
    if (member && !json_is_string(member))
        return error_set(err, ERROR_INPUT, "'%s' must be text", key);
    return !member || text_clean_name(out, size, json_string_value(member), key, err);
}

bool field_number(const json_t *object, const char *key, double *value, struct error *err)
{
    const json_t *member = given(object, key);
    struct written_number written;
    if (json_is_number(member))
        *value = json_number_value(member);
    else if (json_is_string(member) && number_read(json_string_value(member), &written))
        *value = written.value;
    else if (member)
        return error_set(err, ERROR_INPUT, "'%s' must be a number", key);
    return true;
}

bool field_integer(const json_t *object, const char *key, int64_t min, int64_t max, int64_t *value,
                   struct error *err)
{
    const json_t *member = given(object, key);
    if (!member)
        return true;
    int64_t whole = json_integer_value(member);
    bool is_whole = json_is_integer(member) ||
                    (json_is_string(member) && text_to_integer(json_string_value(member), &whole));
    if (!is_whole || whole < min || whole > max)
        return error_set(err, ERROR_INPUT,
                         "'%s' must be a whole number from %" PRId64 " to %" PRId64, key, min, max);
    *value = whole;
    return true;
}

bool field_bool(const json_t *object, const char *key, bool *value, struct error *err)
{
    const json_t *member = given(object, key);
    if (member && !json_is_boolean(member))
        return error_set(err, ERROR_INPUT, "'%s' must be true or false", key);
    if (member)
        *value = json_is_true(member);
    return true;
}

bool field_choice(const json_t *object, const char *key, const char *const *choices, size_t count,
                  int *index, struct error *err)
{
    const json_t *member = given(object, key);
    if (!member)
        return true;
    int found = json_is_string(member) ? text_index(json_string_value(member), choices, count) : -1;
    if (found < 0) {
        char list[384];
        text_join_choices(list, sizeof list, choices, count);
        return error_set(err, ERROR_INPUT, "'%s' must be %s", key, list);
    }
    *index = found;
    return true;
}
