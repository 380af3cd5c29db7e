/* Routes for attempts at units: reading them, and an engineer's voids and waivers. */
#include "db/pictures.h"
#include "station/actions/attempts.h"
#include "station/web/exchange.h"
#include "station/web/picture_link.h"
#include "station/web/reply.h"

/* Fails if there are none. Call attempts_clear whatever the result. */
static bool find(struct exchange *exchange, struct attempt_filter filter, struct attempts *found,
                 struct error *err)
{
    *found = (struct attempts){0};
    struct db *db = exchange_db(exchange, err);
    return db && records_find(db, filter, found, err) &&
           (found->count || reply_error(exchange, HTTP_NOT_FOUND, err, "there is no record of '%s'",
                                        filter.uid ? filter.uid : filter.serial));
}

static struct attempt_filter by_uid(const struct exchange *exchange)
{
    return (struct attempt_filter){.uid = exchange_param(exchange, "uid")};
}

static json_t *attempt_json(const struct attempt *attempt)
{
    json_t *json = picture_link(attempt_to_json(attempt));
    json_put_text(json, "lot_uid", attempt->lot_uid);
    return json;
}

static bool get_unit(struct exchange *exchange, struct error *err)
{
    struct attempts found;
    struct attempt_filter filter = {.serial = exchange_param(exchange, "serial")};
    bool ok = find(exchange, filter, &found, err);
    if (ok) {
        json_t *list = json_array();
        for (size_t i = 0; i < found.count; i++)
            json_array_append_new(list, attempt_json(&found.items[i]));
        reply_json(exchange, json_pack("{so}", "attempts", list));
    }
    attempts_clear(&found);
    return ok;
}

static bool get_attempt(struct exchange *exchange, struct error *err)
{
    struct attempts found;
    bool ok = find(exchange, by_uid(exchange), &found, err) &&
              reply_json(exchange, attempt_json(found.items));
    attempts_clear(&found);
    return ok;
}

static bool reply_picture(struct exchange *exchange, const char *path, struct error *err)
{
    struct bytes jpeg = {0};
    if (!*path)
        return reply_error(exchange, HTTP_NOT_FOUND, err, "this attempt has no picture");
    struct db *db = exchange_db(exchange, err);
    bool ok = db && picture_load(db, path, &jpeg, err) ? reply_bytes(exchange, "image/jpeg", &jpeg)
                                                       : reply_not_found(exchange, err);
    bytes_free(&jpeg);
    return ok;
}

static bool get_picture(struct exchange *exchange, struct error *err)
{
    struct attempts found;
    bool ok = find(exchange, by_uid(exchange), &found, err) &&
              reply_picture(exchange, found.items->record->picture_path, err);
    attempts_clear(&found);
    return ok;
}

static bool remark_on(struct exchange *exchange, enum attempt_remark kind, struct error *err)
{
    struct attempts after = {0};
    struct attempt_choice choice = {.uid = exchange_param(exchange, "uid")};
    struct db *db = exchange_db(exchange, err);
    bool ok =
        db &&
        action_remark_on_attempt(db, choice, kind, exchange_user(exchange),
                                 json_get_text(exchange_body(exchange), "reason"), &after, err) &&
        reply_json(exchange, attempt_json(after.items));
    attempts_clear(&after);
    return ok;
}

static bool void_attempt(struct exchange *exchange, struct error *err)
{
    return remark_on(exchange, REMARK_VOID, err);
}

static bool waive_attempt(struct exchange *exchange, struct error *err)
{
    return remark_on(exchange, REMARK_WAIVER, err);
}

static const struct route routes[] = {
    {"GET", "/api/v1/units/:serial", ROLE_VIEWER, get_unit},
    {"GET", "/api/v1/attempts/:uid", ROLE_VIEWER, get_attempt},
    {"GET", "/api/v1/attempts/:uid/picture", ROLE_VIEWER, get_picture},
    {"POST", "/api/v1/attempts/:uid/void", ROLE_ENGINEER, void_attempt},
    {"POST", "/api/v1/attempts/:uid/waive", ROLE_ENGINEER, waive_attempt},
    {0},
};

const struct feature units_feature = {.routes = routes};
