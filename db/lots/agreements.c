#include "db/lots/agreements.h"

#include <string.h>

#include "base/text/text.h"
#include "db/journal/journal.h"
#include "db/lots/lots.h"
#include "db/query.h"
#include "limits/judge/house_limits.h"

static struct agreed_limit *find(const struct agreed_limits *agreements, const char *limit)
{
    for (size_t i = 0; i < agreements->count; i++)
        if (text_equal_nocase(agreements->items[i].limit, limit))
            return &agreements->items[i];
    return NULL;
}

/* A later entry on a limit replaces the earlier one. */
static void take_entry(struct agreed_limits *agreements, const char *kind, const json_t *body)
{
    struct agreed_limit *earlier = find(agreements, json_get_text(body, "limit"));
    if (earlier)
        *earlier = agreements->items[--agreements->count];
    if (!text_equal(kind, ENTRY_LIMIT_AGREED))
        return;
    struct agreed_limit *agreement = LIST_APPEND(agreements);
    TEXT_COPY(agreement->limit, json_get_text(body, "limit"));
    TEXT_COPY(agreement->digest, json_get_text(body, "digest"));
    TEXT_COPY(agreement->description, json_get_text(body, "description"));
    TEXT_COPY(agreement->by, json_get_text(body, "by"));
    TEXT_COPY(agreement->date, json_get_text(body, "date"));
    TEXT_COPY(agreement->reference, json_get_text(body, "reference"));
}

bool agreements_load(struct db *db, const char *supplier, const char *module,
                     struct agreed_limits *agreements, struct error *err)
{
    *agreements = (struct agreed_limits){0};
    char spelling[NAME_SIZE];
    TEXT_COPY(spelling, supplier);
    if (!supplier_adopt_spelling(db, spelling, err))
        return false;
    bool ok = true;
    struct query *rows =
        query_start(db, "lots/agreements", SQL_VALUES(sql_text(spelling), sql_text(module)));
    while (ok && query_next(rows)) {
        json_t *body = journal_parse(query_text(rows, "body"), err);
        ok = body != NULL;
        if (ok)
            take_entry(agreements, query_text(rows, "kind"), body);
        json_decref(body);
    }
    return query_finish(rows, err) && ok;
}

/* Takes over `body`. */
static bool append(struct db *db, const char *kind, const char *supplier, const char *module,
                   json_t *body, struct error *err)
{
    char spelling[NAME_SIZE];
    if (!text_clean_name(spelling, sizeof spelling, supplier, "supplier", err) ||
        !supplier_adopt_spelling(db, spelling, err)) {
        json_decref(body);
        return false;
    }
    json_put_text(body, "supplier", spelling);
    json_put_text(body, "module", module);
    return journal_append(db, kind, "", body, err);
}

static bool check_date(const char *date, struct error *err)
{
    char today[DATE_SIZE];
    date_today(today);
    if (!date_is_valid(date))
        return error_set(err, ERROR_INPUT,
                         "the date of the agreement, '%s', is not a date as YYYY-MM-DD", date);
    return strcmp(date, today) <= 0 ||
           error_set(err, ERROR_INPUT, "the date of the agreement, %s, is in the future", date);
}

static bool name_house_limit(const struct module *module, struct agreed_limit *agreement,
                             struct error *err)
{
    struct house_limits limits = house_limits_of(module);
    const struct house_limit *limit = house_limits_find(&limits, agreement->limit);
    if (limit) {
        TEXT_COPY(agreement->limit, limit->name);
        TEXT_COPY(agreement->digest, limit->digest);
        TEXT_COPY(agreement->description, limit->description);
    } else {
        error_format(err, ERROR_INPUT, "%s has no house limit '%s'; it has", module->id,
                     agreement->limit);
        for (size_t i = 0; i < limits.count; i++)
            TEXT_APPEND(err->message, "%s %s", i ? "," : "", limits.items[i].name);
    }
    free(limits.items);
    return limit != NULL;
}

bool agreement_record(struct db *db, const char *supplier, const struct module *module,
                      struct agreed_limit *agreement, struct error *err)
{
    if (!*agreement->by || !*agreement->reference)
        return error_set(err, ERROR_INPUT, "an agreement needs a name and a reference");
    return check_date(agreement->date, err) && name_house_limit(module, agreement, err) &&
           append(db, ENTRY_LIMIT_AGREED, supplier, module->id, agreed_limit_to_json(agreement),
                  err);
}

bool agreement_withdraw(struct db *db, const char *supplier, const char *module, const char *limit,
                        const struct remark *remark, struct error *err)
{
    struct agreed_limits agreements;
    bool ok = agreements_load(db, supplier, module, &agreements, err);
    const struct agreed_limit *agreement = find(&agreements, limit);
    ok = ok &&
         (agreement || error_set(err, ERROR_INPUT, "%s has not agreed to a limit '%s' of %s",
                                 supplier, limit, module)) &&
         append(db, ENTRY_AGREEMENT_WITHDRAWN, supplier, module,
                json_pack("{ssssss}", "limit", agreement->limit, "by", remark->by, "reason",
                          remark->reason),
                err);
    free(agreements.items);
    return ok;
}

bool terms_load(struct db *db, const char *supplier, const struct module *module,
                struct terms *terms, struct error *err)
{
    struct agreed_limits *agreements = &terms->agreements;
    if (!agreements_load(db, supplier, module->id, agreements, err))
        return false;
    if (!agreements->count)
        return true;
    struct house_limits limits = house_limits_of(module);
    size_t kept = 0;
    for (size_t i = 0; i < agreements->count; i++) {
        const struct house_limit *limit = house_limits_find(&limits, agreements->items[i].limit);
        if (limit && text_equal(limit->digest, agreements->items[i].digest))
            agreements->items[kept++] = agreements->items[i];
    }
    agreements->count = kept;
    free(limits.items);
    return true;
}
