#include "station/web/picture_link.h"

json_t *picture_link(json_t *record)
{
    if (*json_get_text(record, "picture"))
        json_put(record, "picture",
                 json_sprintf("/api/v1/attempts/%s/picture", json_get_text(record, "uid")));
    return record;
}
