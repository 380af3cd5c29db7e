#include "reports/qualify/assess.h"

#include "base/text/text.h"
#include "db/qualify_history.h"
#include "limits/qualify/judge.h"
#include "reports/lot/wording.h"
#include "reports/qualify/kinds.h"
#include "reports/qualify/layout.h"

#define MOST_LISTED 50

static const struct study_ops *const kinds[QUALIFY_COUNT] = {
    &first_article_ops, &reliability_ops, &soak_ops, &gauge_ops, &attribute_ops, &shift_check_ops};

enum verdict study_verdict_of(enum qualification kind, const struct record *record)
{
    bool of_station =
        kind == QUALIFY_GAUGE || kind == QUALIFY_ATTRIBUTE || kind == QUALIFY_SHIFT_CHECK;
    return of_station ? qualify_station_verdict(record) : record->verdict;
}

static json_t *run_to_json(enum qualification kind, const struct study_run *run)
{
    const struct record *record = run->record;
    enum verdict verdict = study_verdict_of(kind, record);
    json_t *json = json_object();
    json_object_update(json, (json_t *)run->slot);
    json_put_text(json, "uid", record->uid);
    json_put_text(json, "tested_at", record->tested_at);
    json_put_text(json, "operator", record->operator_name);
    json_put_text(json, "jig", json_get_text(record->context, "jig"));
    json_put_text(json, "verdict", verdict_names[verdict]);
    json_put_text(json, "reason", verdict == VERDICT_PASS ? "" : record->reason);
    json_put(json, "void", remark_to_json(&run->voided));
    json_put_bool(json, "used", false);
    return json;
}

/* Those that a shift check vouches for, or casts doubt on. */
static bool add_lots(struct db *db, const struct study *study, json_t *result, struct error *err)
{
    int64_t until = study->runs.count ? study->runs.items[study->runs.count - 1].seq : study->seq;
    int64_t since = json_integer_value(json_object_get(study->plan, "last_good_seq"));
    json_t *lots =
        since ? history_lots_between(db, study->station, since, until, study->is_virtual, err)
              : json_array();
    json_put(result, "lots", lots);
    return lots != NULL;
}

json_t *study_assess(struct db *db, const struct study *study, struct error *err)
{
    json_t *result = json_object(), *runs = json_array();
    json_put_text(result, "id", study->name);
    json_put_text(result, "uid", study->uid);
    json_put_text(result, "kind", qualification_names[study->kind]);
    json_put_text(result, "module", study->module->id);
    json_put_text(result, "supplier", json_get_text(study->plan, "supplier"));
    json_put_bool(result, "virtual", study->is_virtual);
    json_put_text(result, "opened_by", json_get_text(study->plan, "by"));
    json_put_text(result, "opened_at", study->opened_at);
    json_put_text(result, "limits", study->module->digest);
    json_put(result, "serials", json_deep_copy(json_object_get(study->plan, "serials")));
    json_put(result, "pending", json_array());
    json_put(result, "runs", runs);
    for (size_t i = 0; i < study->runs.count; i++)
        json_array_append_new(runs, run_to_json(study->kind, &study->runs.items[i]));
    kinds[study->kind]->assess(study, result);
    if (study->kind != QUALIFY_SHIFT_CHECK || add_lots(db, study, result, err))
        return result;
    json_decref(result);
    return NULL;
}

json_t *study_result(struct db *db, enum qualification kind, const char *name, struct error *err)
{
    struct study *study = study_load(db, kind, name, err);
    json_t *result = study ? study_assess(db, study, err) : NULL;
    study_free(study);
    return result;
}

json_t *study_summaries(struct db *db, enum qualification kind, struct error *err)
{
    static const char *const keys[] = {"id",      "uid",       "kind",      "module", "supplier",
                                       "virtual", "opened_by", "opened_at", "status", "summary"};
    json_t *plans = studies_list(db, kind, NULL, MOST_LISTED, err);
    json_t *summaries = plans ? json_array() : NULL;
    for (size_t i = 0; summaries && i < json_array_size(plans); i++) {
        json_t *result =
            study_result(db, kind, json_get_text(json_array_get(plans, i), "uid"), err);
        json_t *summary = json_object();
        for (size_t k = 0; result && k < COUNT_OF(keys); k++)
            json_object_set(summary, keys[k], json_object_get(result, keys[k]));
        json_array_append_new(summaries, summary);
        if (!result) {
            json_decref(summaries);
            summaries = NULL;
        }
        json_decref(result);
    }
    json_decref(plans);
    return summaries;
}

static void add_facts(struct document *document, const json_t *result)
{
    const json_t *serials = json_object_get(result, "serials");
    char list[1024] = "";
    for (size_t i = 0; i < json_array_size(serials); i++)
        TEXT_APPEND(list, "%s%s", i ? ", " : "", json_string_value(json_array_get(serials, i)));
    struct block *facts = document_facts(document, 2);
    block_fact(facts, "Module", "%s", json_get_text(result, "module"));
    if (*json_get_text(result, "supplier"))
        block_fact(facts, "Supplier", "%s", json_get_text(result, "supplier"));
    block_fact(facts, "Units", "%s", list);
    block_fact(facts, "Opened", "%s", minute_of(json_get_text(result, "opened_at")).text);
    block_fact(facts, "Opened by", "%s", json_get_text(result, "opened_by"));
    block_fact(facts, "Limits", "%.12s", json_get_text(result, "limits"));
}

static void add_runs(struct document *document, const json_t *runs)
{
    static const struct json_column columns[] = {
        {"Serial", "serial", 2, LOOK_TEXT},       {"Run", "run", 2.4, LOOK_TEXT},
        {"Tested", "tested_at", 2.4, LOOK_TIME},  {"Operator", "operator", 1.8, LOOK_TEXT},
        {"Verdict", "verdict", 1.6, LOOK_STATUS}, {"Remark", "remark", 5, LOOK_TEXT},
    };
    json_t *rows = json_deep_copy(runs), *row;
    size_t i;
    json_array_foreach (rows, i, row) {
        const json_t *voided = json_object_get(row, "void");
        char run[256], remark[768] = "";
        TEXT_FORMAT(run, "%s%s", json_get_text(row, "stage"), json_get_text(row, "appraiser"));
        if (json_object_get(row, "trial"))
            TEXT_APPEND(run, "%strial %g", *run ? ", " : "", json_get_figure(row, "trial"));
        if (json_is_object(voided))
            TEXT_FORMAT(remark, "Voided by %s (%s). ", json_get_text(voided, "by"),
                        json_get_text(voided, "reason"));
        else if (!json_is_true(json_object_get(row, "used")))
            TEXT_COPY(remark, "Not used. ");
        TEXT_APPEND(remark, "%s", sentence(json_get_text(row, "reason")).text);
        json_put_text(row, "run", run);
        json_put_text(row, "remark", remark);
    }
    LAYOUT_TABLE(document, "Runs on the jig", rows, columns);
    json_decref(rows);
}

struct document *study_report(enum qualification kind, const json_t *result)
{
    char subject[NAME_SIZE + MODULE_ID_SIZE + 8];
    TEXT_FORMAT(subject, "%s · %s", json_get_text(result, "id"), json_get_text(result, "module"));
    struct document *document = document_new(&(struct document_setup){
        kinds[kind]->title, subject, json_is_true(json_object_get(result, "virtual"))});
    const char *status = json_get_text(result, "status");
    document_banner(document, layout_tone(status), sentence(status).text, "%s.",
                    sentence(json_get_text(result, "summary")).text);
    add_facts(document, result);
    kinds[kind]->compose(document, result);
    add_runs(document, json_object_get(result, "runs"));
    layout_signatures(document, kind == QUALIFY_FIRST_ARTICLE ? "Supplier's sales" : "Tested by",
                      "Quality engineer");
    return document;
}
