#include "db/remark.h"

#include "base/text/text.h"

bool remark_make(struct remark *remark, const char *by, const char *reason, struct error *err)
{
    *remark = (struct remark){0};
    return text_clean_name(remark->by, sizeof remark->by, by ? by : "", "person's name", err) &&
           text_clean_name(remark->reason, sizeof remark->reason, reason ? reason : "", "reason",
                           err);
}

json_t *remark_to_json(const struct remark *remark)
{
    if (!remark->by[0])
        return json_null();
    json_t *json = json_object();
    json_put_text(json, "by", remark->by);
    json_put_text(json, "reason", remark->reason);
    json_put_text(json, "at", remark->at);
    return json;
}
