#include "reports/stats/labels.h"

#include "base/text/text.h"

size_t labels_number(struct labels *labels, const char *name)
{
    if (!labels->numbers)
        labels->numbers = json_object();
    char *key = xstrdup(name);
    text_lower(key);
    const json_t *known = json_object_get(labels->numbers, key);
    size_t number = known ? (size_t)json_integer_value(known) : labels->count;
    if (!known) {
        json_object_set_new_nocheck(labels->numbers, key, json_integer((json_int_t)number));
        *LIST_APPEND(labels) = name;
    }
    free(key);
    return number;
}

void labels_clear(struct labels *labels)
{
    json_decref(labels->numbers);
    free(labels->items);
    *labels = (struct labels){0};
}
