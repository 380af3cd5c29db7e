#include "db/journal/derive.h"

#include "base/text/text.h"
#include "db/query.h"
#include "limits/record/record.h"

#define BATCH_SIZE 128
#define DATE_LENGTH 10

#define ENTRY_KEY(entry) sql_text((entry)->station), sql_integer((entry)->seq)

static struct sql_value text_of(const json_t *object, const char *key)
{
    return sql_text(json_get_text(object, key));
}

static struct sql_value real_of(const json_t *object, const char *key)
{
    return sql_real(json_get_figure(object, key));
}

static struct sql_value integer_of(const json_t *object, const char *key)
{
    return sql_integer(json_integer_value(json_object_get(object, key)));
}

static struct sql_value truth_of(const json_t *object, const char *key)
{
    return sql_integer(json_is_true(json_object_get(object, key)));
}

/* An entry from before failures had a basis lacks the key, and so the column is NULL. */
static struct sql_value if_given(const json_t *object, const char *key, struct sql_value value)
{
    return json_object_get(object, key) ? value : sql_text(NULL);
}

#define BLAME_OF(object)                                                                           \
    if_given(object, "basis", text_of(object, "basis")),                                           \
        if_given(object, "basis", truth_of(object, "binds_supplier"))

/* Such an entry's lot has one decision and one count, which stand for the supplier's too. */
static const char *key_or(const json_t *object, const char *key, const char *older_key)
{
    return json_object_get(object, key) ? key : older_key;
}

static bool derive_measurements(struct db *db, const struct entry *entry, struct error *err)
{
    size_t i;
    const json_t *m;
    json_array_foreach (json_object_get(entry->body, "measurements"), i, m)
        if (!query_run(db, "derive/measurement",
                       SQL_VALUES(ENTRY_KEY(entry), sql_integer((int64_t)i), text_of(m, "name"),
                                  real_of(m, "value"), text_of(m, "unit"), real_of(m, "min"),
                                  real_of(m, "max"), text_of(m, "verdict"), text_of(m, "class"),
                                  text_of(m, "item"), BLAME_OF(m)),
                       err))
            return false;
    return true;
}

static bool derive_findings(struct db *db, const struct entry *entry, const char *batch,
                            struct error *err)
{
    size_t i;
    const json_t *f;
    json_array_foreach (json_object_get(entry->body, "findings"), i, f)
        if (!query_run(db, "derive/finding",
                       SQL_VALUES(ENTRY_KEY(entry), sql_integer((int64_t)i), sql_text(batch),
                                  text_of(f, "kind"), text_of(f, "item"), text_of(f, "class"),
                                  real_of(f, "x_mm"), real_of(f, "y_mm"), real_of(f, "length_mm"),
                                  real_of(f, "width_mm"), BLAME_OF(f)),
                       err))
            return false;
    return true;
}

static bool derive_picture(struct db *db, const struct entry *entry, struct error *err)
{
    const json_t *picture = json_object_get(entry->body, "stored_picture");
    return !picture || query_run(db, "derive/picture",
                                 SQL_VALUES(ENTRY_KEY(entry), text_of(picture, "file"),
                                            text_of(picture, "sha256"), sql_text(entry->stored_at),
                                            sql_integer(0)),
                                 err);
}

static bool derive_record(struct db *db, const struct entry *entry, struct error *err)
{
    const json_t *r = entry->body;
    struct sql_value is_virtual = truth_of(r, "virtual");
    char batch[BATCH_SIZE];
    if (*entry->lot_uid)
        TEXT_COPY(batch, entry->lot_uid);
    else
        TEXT_FORMAT(batch, "%s/%s/%s/%.*s", entry->station, json_get_text(r, "module"),
                    is_virtual.integer ? "virtual" : "real", DATE_LENGTH,
                    json_get_text(r, "tested_at"));
    return query_run(db, "derive/attempt",
                     SQL_VALUES(ENTRY_KEY(entry), text_of(r, "uid"), sql_text(entry->lot_uid),
                                sql_text(batch), text_of(r, "serial"), text_of(r, "module"),
                                text_of(r, "purpose"), is_virtual, truth_of(r, "imported"),
                                text_of(r, "verdict"), text_of(r, "class"), text_of(r, "item"),
                                text_of(r, "operator"), text_of(r, "tested_at"),
                                real_of(r, "duration_s"),
                                if_given(r, "supplier_class", text_of(r, "supplier_class")),
                                truth_of(r, "blame_unknown")),
                     err) &&
           derive_measurements(db, entry, err) && derive_findings(db, entry, batch, err) &&
           derive_picture(db, entry, err);
}

static bool derive_limits(struct db *db, const struct entry *entry, struct error *err)
{
    return query_run(db, "derive/limits",
                     SQL_VALUES(ENTRY_KEY(entry), text_of(entry->body, "digest"),
                                text_of(entry->body, "module")),
                     err);
}

static bool derive_remark(struct db *db, const struct entry *entry, struct error *err)
{
    const json_t *body = entry->body;
    return query_run(db, "derive/remark",
                     SQL_VALUES(ENTRY_KEY(entry), text_of(body, "record"), sql_text(entry->kind),
                                text_of(body, "by"), text_of(body, "reason"),
                                sql_text(entry->stored_at)),
                     err);
}

static bool derive_classes(struct db *db, const struct entry *entry, struct error *err)
{
    const char *class;
    const json_t *c;
    json_object_foreach (json_object_get(entry->body, "classes"), class, c)
        if (!query_run(db, "derive/class",
                       SQL_VALUES(sql_text(entry->lot_uid), sql_text(class), real_of(c, "aql"),
                                  text_of(c, "severity"), text_of(c, "severity_reason"),
                                  text_of(c, "letter"), integer_of(c, "n"), integer_of(c, "ac"),
                                  integer_of(c, "re"), integer_of(c, "inspected"),
                                  integer_of(c, "defectives"),
                                  integer_of(c, key_or(c, "supplier_defectives", "defectives")),
                                  integer_of(c, "blame_unknown")),
                       err))
            return false;
    return true;
}

static bool derive_plans(struct db *db, const struct entry *entry, struct error *err)
{
    return query_run(db, "derive/plans",
                     SQL_VALUES(sql_text(entry->lot_uid), sql_integer(entry->seq),
                                text_of(entry->body, "nature"), truth_of(entry->body, "virtual")),
                     err) &&
           derive_classes(db, entry, err);
}

static bool derive_opening(struct db *db, const struct entry *entry, struct error *err)
{
    const json_t *l = entry->body;
    return query_run(db, "derive/lot",
                     SQL_VALUES(ENTRY_KEY(entry), sql_text(entry->lot_uid), text_of(l, "id"),
                                text_of(l, "module"), text_of(l, "supplier"), integer_of(l, "size"),
                                text_of(l, "scheme"), text_of(l, "level"), text_of(l, "order"),
                                text_of(l, "date_code"), text_of(l, "received"),
                                real_of(l, "temperature_c"), real_of(l, "humidity_pct"),
                                text_of(l, "resubmits"), text_of(l, "limits_digest"),
                                text_of(l, "opened_by"), sql_text(entry->stored_at),
                                text_of(l, "room_warning")),
                     err) &&
           derive_plans(db, entry, err);
}

static bool derive_history(struct db *db, const struct entry *entry, struct error *err)
{
    const json_t *body = entry->body;
    const char *class;
    const json_t *c;
    json_object_foreach (json_object_get(body, "classes"), class, c)
        if (!query_run(db, "derive/history",
                       SQL_VALUES(ENTRY_KEY(entry), sql_text(class), text_of(body, "supplier"),
                                  text_of(body, "module"), truth_of(body, "virtual"),
                                  integer_of(body, "turn"), sql_text(entry->kind),
                                  text_of(body, *entry->lot_uid ? "id" : "by"),
                                  text_of(c, "severity"),
                                  text_of(c, key_or(c, "supplier_outcome", "outcome"))),
                       err))
            return false;
    return true;
}

/* It is in the history so that it reaches every station. With no class and no turn, switching
 * passes over it. */
static bool derive_agreement(struct db *db, const struct entry *entry, struct error *err)
{
    const json_t *body = entry->body;
    return query_run(db, "derive/history",
                     SQL_VALUES(ENTRY_KEY(entry), sql_text(""), text_of(body, "supplier"),
                                text_of(body, "module"), sql_integer(false), sql_integer(0),
                                sql_text(entry->kind), text_of(body, "by"), sql_text(""),
                                sql_text("")),
                     err);
}

static bool derive_closing(struct db *db, const struct entry *entry, struct error *err)
{
    const json_t *l = entry->body;
    bool resubmitted = *json_get_text(l, "resubmits");
    return query_run(db, "derive/closing",
                     SQL_VALUES(sql_text(entry->lot_uid), text_of(l, "decision"),
                                text_of(l, "closed_by"), sql_text(entry->stored_at),
                                text_of(l, key_or(l, "supplier_decision", "decision")),
                                text_of(l, "closing_reason")),
                     err) &&
           derive_classes(db, entry, err) && (resubmitted || derive_history(db, entry, err));
}

static bool derive_disposition(struct db *db, const struct entry *entry, struct error *err)
{
    const json_t *body = entry->body;
    return query_run(db, "derive/disposition",
                     SQL_VALUES(sql_text(entry->lot_uid), text_of(body, "disposition"),
                                text_of(body, "by"), text_of(body, "reason"),
                                sql_text(entry->stored_at)),
                     err);
}

static bool derive_setting(struct db *db, const struct entry *entry, struct error *err)
{
    return query_run(db, "derive/setting",
                     SQL_VALUES(sql_text(entry->station), text_of(entry->body, "name"),
                                integer_of(entry->body, "value")),
                     err);
}

static bool derive_removal(struct db *db, const struct entry *entry, struct error *err)
{
    size_t i;
    const json_t *seq;
    json_array_foreach (json_object_get(entry->body, "entries"), i, seq)
        if (!query_run(db, "derive/picture_removed",
                       SQL_VALUES(sql_text(entry->station), sql_integer(json_integer_value(seq))),
                       err))
            return false;
    return true;
}

static const struct {
    const char *kind;
    bool (*derive)(struct db *db, const struct entry *entry, struct error *err);
} derivations[] = {
    {ENTRY_RECORD, derive_record},
    {ENTRY_LIMITS, derive_limits},
    {ENTRY_VOID, derive_remark},
    {ENTRY_WAIVER, derive_remark},
    {ENTRY_LOT_OPENED, derive_opening},
    {ENTRY_LOT_STARTED, derive_plans},
    {ENTRY_LOT_CLOSED, derive_closing},
    {ENTRY_DISPOSITION, derive_disposition},
    {ENTRY_REDUCED_APPROVED, derive_history},
    {ENTRY_REDUCED_ENDED, derive_history},
    {ENTRY_CORRECTIVE_ACTION, derive_history},
    {ENTRY_LIMIT_AGREED, derive_agreement},
    {ENTRY_AGREEMENT_WITHDRAWN, derive_agreement},
    {ENTRY_SETTING, derive_setting},
    {ENTRY_PICTURES_REMOVED, derive_removal},
};

bool derive(struct db *db, const struct entry *entry, struct error *err)
{
    for (size_t i = 0; i < COUNT_OF(derivations); i++)
        if (text_equal(derivations[i].kind, entry->kind))
            return derivations[i].derive(db, entry, err);
    return true;
}
