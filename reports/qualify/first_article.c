/* The sample feedback sheet: each line answered by the samples' records, or else by a person. */
#include "base/text/text.h"
#include "limits/qualify/tables.h"
#include "reports/lot/wording.h"
#include "reports/qualify/kinds.h"
#include "reports/qualify/layout.h"

#define LINE_OPEN "open"
#define LINE_EXEMPT "n/a"

struct samples {
    const struct module *module;
    LIST_OF(const struct record *);
    bool whole; /* every unit has its record */
};

static bool has_verdict(const struct record *record, const void *context)
{
    (void)context;
    return record->verdict == VERDICT_PASS || record->verdict == VERDICT_FAIL;
}

static bool is_outside(const json_t *line, const json_t *values)
{
    for (size_t i = 0; i < json_array_size(values); i++) {
        double value = json_number_value(json_array_get(values, i));
        if (value < json_get_figure(line, "min") || value > json_get_figure(line, "max"))
            return true;
    }
    return false;
}

/* Each of these two gives incomplete where the station cannot say. */
static enum verdict answer_by_readings(const struct samples *samples, json_t *line)
{
    json_t *values = json_array();
    for (size_t i = 0; i < samples->count; i++) {
        double value = reading_of(samples->items[i], json_get_text(line, "key"));
        if (isfinite(value))
            json_array_append_new(values, json_real(value));
    }
    json_put(line, "values", values);
    if (is_outside(line, values))
        return VERDICT_FAIL;
    return samples->whole && json_array_size(values) == samples->count ? VERDICT_PASS
                                                                       : VERDICT_INCOMPLETE;
}

/* Without a check, the line stands for the whole inspection. */
static enum verdict answer_by_check(const struct samples *samples, json_t *line)
{
    int check = text_index(json_get_text(line, "check"), check_names, CHECK_COUNT);
    enum verdict verdict = samples->whole ? VERDICT_PASS : VERDICT_INCOMPLETE;
    for (size_t i = 0; i < samples->count; i++) {
        const struct record *record = samples->items[i];
        const char *fault = check < 0 && record->verdict == VERDICT_FAIL ? record->reason : NULL;
        for (size_t k = 0; check >= 0 && k < record->findings.count; k++) {
            const struct finding *finding = &record->findings.items[k];
            const struct inspection_line *item = module_line(samples->module, finding->item);
            if (finding->class != CLASS_NONE && item && item->checks[check])
                fault = finding->reason;
        }
        if (fault) {
            char note[768];
            TEXT_FORMAT(note, "%s: %s", record->serial, fault);
            json_put_text(line, "note", note);
            return VERDICT_FAIL;
        }
        if (check >= 0 && record->checks[check].status != CHECK_MEASURED)
            verdict = VERDICT_INCOMPLETE;
    }
    return verdict;
}

static bool answer_by_station(const struct samples *samples, json_t *line)
{
    bool has_figures = json_object_get(line, "unit");
    enum verdict verdict =
        has_figures ? answer_by_readings(samples, line) : answer_by_check(samples, line);
    bool is_optional = has_figures && !*json_get_text(line, "expected") && samples->whole;
    if (verdict == VERDICT_INCOMPLETE && !is_optional)
        return false;
    json_put_text(line, "result",
                  verdict == VERDICT_INCOMPLETE ? LINE_EXEMPT : verdict_names[verdict]);
    json_put_text(line, "by", "station");
    return true;
}

/* The latest entry stands. The earlier ones stay in the journal. */
static void answer_by_entry(const struct study *study, json_t *line)
{
    for (size_t i = json_array_size(study->events); i-- > 0;) {
        json_t *event = json_array_get(study->events, i);
        json_t *entry =
            json_object_get(json_object_get(event, "entries"), json_get_text(line, "key"));
        if (!entry)
            continue;
        const json_t *values = json_object_get(entry, "values");
        json_object_update(line, entry);
        json_put_text(line, "by", json_get_text(event, "by"));
        if (values)
            json_put_text(line, "result",
                          verdict_names[is_outside(line, values) ? VERDICT_FAIL : VERDICT_PASS]);
        return;
    }
}

static void conclude(const struct study *study, json_t *result, size_t open, size_t failed)
{
    const json_t *decision = study_last_event(study, "decision");
    json_put_integer(result, "lines_open", (int64_t)open);
    json_put_integer(result, "lines_failed", (int64_t)failed);
    json_put(result, "decision", json_deep_copy(decision));
    if (!decision) {
        result_conclude(result, STUDY_OPEN, "%s open and %zu NG; %s", counted(open, "line").text,
                        failed, open ? "fill in the sheet" : "it waits for an engineer's decision");
        return;
    }
    const char *status = json_get_text(decision, "status"),
               *why = json_get_text(decision, "reason");
    char deviation[64] = "";
    if (failed && text_equal(status, STUDY_APPROVED))
        TEXT_FORMAT(deviation, " as a deviation, with %s NG,", counted(failed, "line").text);
    json_array_clear(json_object_get(result, "pending"));
    result_conclude(result, status, "%s%s by %s on %.10s%s%s", status, deviation,
                    json_get_text(decision, "by"), json_get_text(decision, "at"), *why ? ": " : "",
                    why);
}

static void assess(const struct study *study, json_t *result)
{
    struct samples samples = {.module = study->module};
    for (size_t i = 0; i < study_unit_count(study); i++) {
        const struct record *record = result_fill_slot(
            study, result, json_pack("{ss}", "serial", study_serial(study, i)), has_verdict, NULL);
        if (record)
            *LIST_APPEND(&samples) = record;
    }
    samples.whole = !result_pending(result);

    json_t *lines = json_deep_copy(json_object_get(study->plan, "lines")), *line;
    size_t i, open = 0, failed = 0;
    json_array_foreach (lines, i, line) {
        bool is_stations = text_equal(json_get_text(line, "how"), sheet_how_names[HOW_STATION]);
        bool answered = is_stations && answer_by_station(&samples, line);
        /* A person answers for the station only what it has tried, and could not tell. */
        bool enterable = !is_stations || (!answered && samples.whole);
        json_put_bool(line, "enterable", enterable);
        if (!answered)
            json_put_text(line, "result", LINE_OPEN);
        if (enterable)
            answer_by_entry(study, line);
        open += text_equal(json_get_text(line, "result"), LINE_OPEN);
        failed += text_equal(json_get_text(line, "result"), verdict_names[VERDICT_FAIL]);
    }
    free(samples.items);
    json_put(result, "lines", lines);
    conclude(study, result, open, failed);
}

static void add_line(struct block *table, const json_t *line)
{
    const char *result = json_get_text(line, "result"), *label = json_get_text(line, "label");
    const char *source = json_get_text(line, "source"), *note = json_get_text(line, "note");
    const json_t *values = json_object_get(line, "values");
    char found[512] = "";
    for (size_t i = 0; i < json_array_size(values); i++)
        TEXT_APPEND(found, "%s%.5g", i ? "; " : "", json_number_value(json_array_get(values, i)));
    if (*found)
        TEXT_APPEND(found, " %s%s", json_get_text(line, "unit"), *note ? ": " : "");
    block_cell(table, TONE_PLAIN, "%s", json_get_text(line, "item"));
    block_cell(table, TONE_PLAIN, "%s",
               sentence(*label ? label : json_get_text(line, "title")).text);
    block_cell(table, TONE_MUTED, "%s", json_get_text(line, "key"));
    block_cell(table, TONE_PLAIN, "%s%s", json_get_text(line, "expected"),
               *json_get_text(line, "expected") && source_is_house(source) ? " (house)" : "");
    block_cell(table, TONE_PLAIN, "%s%s", found, note);
    block_cell(table, TONE_MUTED, "%s", json_get_text(line, "by"));
    block_cell(table, layout_tone(result), "%s", text_equal(result, "fail") ? "NG" : result);
}

static void compose(struct document *document, const json_t *result)
{
    static const struct column columns[] = {
        {"Item", 1.1, false}, {"What", 4, false}, {"Key", 3.3, false},    {"Required", 3.6, false},
        {"Found", 3, false},  {"By", 1.9, false}, {"Result", 1.4, false},
    };
    struct block *table = NULL;
    const char *section = "";
    const json_t *line;
    size_t i;
    json_array_foreach (json_object_get(result, "lines"), i, line) {
        if (!table || !text_equal(section, json_get_text(line, "section"))) {
            section = json_get_text(line, "section");
            document_heading(document, section);
            table = document_table(document, section, columns, COUNT_OF(columns));
        }
        add_line(table, line);
    }
    document_note(document, TONE_MUTED,
                  "A limit marked (house) is ours, not the datasheet's. A line without a figure is "
                  "checked against the supplier's drawing. The RoHS figures are as the supplier "
                  "declares them: the station analyses no material.");
}

const struct study_ops first_article_ops = {"First article report", assess, compose};
