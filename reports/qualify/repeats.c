/* Studies of the station by repeat runs: of its readings (gauge) and verdicts (attribute). */
#include "base/random.h"
#include "base/text/text.h"
#include "limits/qualify/judge.h"
#include "reports/lot/wording.h"
#include "reports/qualify/kinds.h"
#include "reports/qualify/layout.h"
#include "reports/stats/attribute.h"
#include "reports/stats/gauge.h"

#define STATION "station"

enum rating {
    RATING_ACCEPTABLE,
    RATING_MARGINAL,
    RATING_UNACCEPTABLE,
    RATING_COUNT,
};

static const char *const rating_names[RATING_COUNT] = {"acceptable", "marginal", "unacceptable"};
static const char *const rating_statuses[RATING_COUNT] = {STUDY_PASSED, STUDY_MARGINAL,
                                                          STUDY_FAILED};

/* The runs so far: an observation for each, and beside it its record. */
struct repeats {
    struct observations observations;
    struct {
        LIST_OF(const struct record *);
    } records;
};

/* A round takes each unit once, in an order of its own, so that a drift is not taken for a unit. */
static void take_round(const struct study *study, json_t *result, const char *appraiser, int trial,
                       run_test *usable, struct repeats *repeats)
{
    size_t count = study_unit_count(study), *order = xcalloc(count + 1, sizeof *order);
    struct random random = {result_pending(result) + repeats->records.count};
    for (size_t i = 0; i < count; i++) {
        size_t other = (size_t)random_below(&random, i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    for (size_t i = 0; i < count; i++) {
        const char *serial = study_serial(study, order[i]);
        json_t *slot =
            json_pack("{sssiss*}", "serial", serial, "trial", trial, "appraiser", appraiser);
        const struct record *record = result_fill_slot(study, result, slot, usable, study->plan);
        if (!record)
            continue;
        *LIST_APPEND(&repeats->records) = record;
        *LIST_APPEND(&repeats->observations) = (struct observation){
            .part = serial, .appraiser = appraiser ? appraiser : STATION, .trial = ""};
    }
    free(order);
}

/* Gives whether all runs are done. Call repeats_clear whatever the result. */
static bool gather(const struct study *study, json_t *result, run_test *usable,
                   struct repeats *repeats)
{
    const json_t *appraisers = json_object_get(study->plan, "appraisers");
    int trials = (int)json_integer_value(json_object_get(study->plan, "trials"));
    *repeats = (struct repeats){0};
    json_put_integer(result, "trials", trials);
    for (int trial = 1; trial <= trials; trial++)
        for (size_t i = 0; i == 0 || i < json_array_size(appraisers); i++)
            take_round(study, result, json_string_value(json_array_get(appraisers, i)), trial,
                       usable, repeats);
    size_t done = repeats->records.count, due = result_pending(result);
    if (due)
        result_conclude(result, STUDY_OPEN, "%zu of %zu runs are done", done, done + due);
    return !due;
}

static void repeats_clear(struct repeats *repeats)
{
    free(repeats->observations.items);
    free(repeats->records.items);
}

static bool has_readings(const struct record *record, const void *plan)
{
    const json_t *name;
    size_t i;
    json_array_foreach (json_object_get(plan, "readings"), i, name) {
        const struct measurement *reading = record_measurement(record, json_string_value(name));
        if (!reading || !isfinite(reading->value) || reading->at_least)
            return false;
    }
    return true;
}

static json_t *analyse(const struct spec *spec, struct repeats *repeats)
{
    json_t *values = json_array();
    for (size_t i = 0; i < repeats->records.count; i++) {
        struct observation *seen = &repeats->observations.items[i];
        seen->value = reading_of(repeats->records.items[i], spec->name);
        json_array_append_new(values, json_pack("{sssssf}", "serial", seen->part, "appraiser",
                                                seen->appraiser, "value", seen->value));
    }
    struct gauge gauge;
    struct error err;
    json_t *json = gauge_study(&repeats->observations, spec->max - spec->min, &gauge, &err)
                       ? gauge_to_json(&gauge)
                       : json_pack("{so}", "reason", json_text(err.message));
    json_put_text(json, "name", spec->name);
    json_put_text(json, "label", spec->label);
    json_put(json, "unit", json_string(spec->unit));
    json_put_figure(json, "min", spec->min);
    json_put_figure(json, "max", spec->max);
    json_put(json, "values", values);
    return json;
}

static void assess_gauge(const struct study *study, json_t *result)
{
    struct repeats repeats;
    json_t *readings = json_array();
    const json_t *names = json_object_get(study->plan, "readings");
    json_put(result, "appraisers", json_deep_copy(json_object_get(study->plan, "appraisers")));
    json_put(result, "readings", readings);
    bool done = gather(study, result, has_readings, &repeats);
    int worst = RATING_ACCEPTABLE;
    char summary[512] = "";
    for (size_t i = 0; done && i < json_array_size(names); i++) {
        const struct spec *spec =
            module_spec(study->module, json_string_value(json_array_get(names, i)));
        json_t *reading = analyse(spec, &repeats);
        json_array_append_new(readings, reading);
        /* A reading that cannot be rated has not been shown to be acceptable. */
        int rating = text_index(json_get_text(reading, "rating"), rating_names, RATING_COUNT);
        TEXT_APPEND(summary, "%s%s %s", i ? "; " : "", spec->label,
                    rating < 0 ? "not rated" : rating_names[rating]);
        rating = rating < 0 ? RATING_MARGINAL : rating;
        worst = rating > worst ? rating : worst;
    }
    if (done)
        result_conclude(result, rating_statuses[worst], "%s", summary);
    repeats_clear(&repeats);
}

static void add_anova(struct document *document, const json_t *reading)
{
    static const struct json_column columns[] = {
        {"Source", "source", 2, LOOK_TEXT}, {"df", "df", 1, LOOK_FIGURE},
        {"SS", "ss", 2, LOOK_FIGURE},       {"MS", "ms", 2, LOOK_FIGURE},
        {"F", "f", 2, LOOK_FIGURE},         {"p", "p", 2, LOOK_FIGURE},
    };
    json_t *rows = json_array(), *row;
    const char *source;
    json_object_foreach (json_object_get(reading, "anova"), source, row) {
        json_t *copy = json_deep_copy(row);
        json_put_text(copy, "source", source);
        json_put(copy, "p", json_rounded(json_get_figure(row, "p"), 4));
        json_array_append_new(rows, copy);
    }
    char heading[128];
    TEXT_FORMAT(heading, "Analysis of variance: %s", json_get_text(reading, "label"));
    LAYOUT_TABLE(document, heading, rows, columns);
    json_decref(rows);
    if (*json_get_text(reading, "reason"))
        document_note(document, TONE_WARN, "%s.", sentence(json_get_text(reading, "reason")).text);
}

static void compose_gauge(struct document *document, const json_t *result)
{
    static const struct json_column columns[] = {
        {"Reading", "label", 3, LOOK_TEXT},
        {"Unit", "unit", 1, LOOK_TEXT},
        {"EV", "ev", 1.8, LOOK_FIGURE},
        {"AV", "av", 1.8, LOOK_FIGURE},
        {"GRR", "grr", 1.8, LOOK_FIGURE},
        {"PV", "pv", 1.8, LOOK_FIGURE},
        {"% of tolerance", "grr_percent_tolerance", 1.7, LOOK_FIGURE},
        {"% of total", "grr_percent_tv", 1.4, LOOK_FIGURE},
        {"ndc", "ndc", 0.9, LOOK_FIGURE},
        {"Rating", "rating", 2.2, LOOK_STATUS},
    };
    const json_t *readings = json_object_get(result, "readings");
    LAYOUT_TABLE(document, "Repeatability and reproducibility", readings, columns);
    document_note(
        document, TONE_MUTED,
        "By two-way analysis of variance, as in AIAG's MSA manual. EV (repeatability), AV "
        "(reproducibility), GRR and PV (the units' spread) are standard deviations; ndc "
        "is the number of distinct categories. Six GRR is acceptable below 10 %% of the "
        "tolerance, and marginal up to 30 %%. A reading without two limits is rated by "
        "its share of the total, and by ndc.");
    for (size_t i = 0; i < json_array_size(readings); i++)
        add_anova(document, json_array_get(readings, i));
}

static bool is_call(const struct record *record, const void *plan)
{
    (void)plan;
    enum verdict verdict = qualify_station_verdict(record);
    return verdict == VERDICT_PASS || verdict == VERDICT_FAIL;
}

/* By the guideline of AIAG's MSA manual. */
static enum rating rate(const struct agreement *all)
{
    static const struct agreement bounds[] = {
        {.effectiveness = 0.9, .miss_rate = 0.02, .false_alarm_rate = 0.05},
        {.effectiveness = 0.8, .miss_rate = 0.05, .false_alarm_rate = 0.10},
    };
    for (enum rating rating = 0; rating < RATING_UNACCEPTABLE; rating++)
        if (all->effectiveness >= bounds[rating].effectiveness &&
            all->miss_rate <= bounds[rating].miss_rate &&
            all->false_alarm_rate <= bounds[rating].false_alarm_rate)
            return rating;
    return RATING_UNACCEPTABLE;
}

static json_t *tally_calls(const struct study *study, struct repeats *repeats)
{
    const json_t *references = json_object_get(study->plan, "references");
    json_t *units = json_array();
    for (size_t unit = 0; unit < study_unit_count(study); unit++) {
        const char *serial = study_serial(study, unit);
        int calls[VERDICT_COUNT] = {0};
        for (size_t i = 0; i < repeats->records.count; i++) {
            struct observation *seen = &repeats->observations.items[i];
            if (!text_equal(seen->part, serial))
                continue;
            enum verdict verdict = qualify_station_verdict(repeats->records.items[i]);
            seen->result = verdict_names[verdict];
            seen->reference = json_get_text(references, serial);
            calls[verdict]++;
        }
        json_array_append_new(units, json_pack("{sssssisi}", "serial", serial, "reference",
                                               json_get_text(references, serial), "passes",
                                               calls[VERDICT_PASS], "fails", calls[VERDICT_FAIL]));
    }
    return units;
}

static void assess_attribute(const struct study *study, json_t *result)
{
    struct repeats repeats;
    struct attribute_study found;
    struct error err;
    bool done = gather(study, result, is_call, &repeats);
    json_put(result, "units", tally_calls(study, &repeats));
    json_put(result, "agreement", NULL);
    if (done && attribute_study(&repeats.observations, NULL, &found, &err)) {
        enum rating rating = rate(&found.all);
        json_t *agreement = attribute_study_to_json(&found);
        json_put_text(agreement, "rating", rating_names[rating]);
        json_put(result, "agreement", agreement);
        result_conclude(result, rating_statuses[rating],
                        "over %zu runs, the station missed %.3g %% of the bad and refused %.3g %% "
                        "of the good",
                        repeats.records.count, 100 * found.all.miss_rate,
                        100 * found.all.false_alarm_rate);
        free(found.appraisers.items);
    } else if (done) {
        result_conclude(result, STUDY_FAILED, "%s", err.message);
    }
    repeats_clear(&repeats);
}

static void compose_attribute(struct document *document, const json_t *result)
{
    static const struct json_column figures[] = {
        {"Kappa, with the reference", "cohen_kappa", 1, LOOK_FIGURE},
        {"Kappa, among trials", "fleiss_kappa", 1, LOOK_FIGURE},
        {"Right, %", "effectiveness", 1, LOOK_PERCENT},
        {"Misses, %", "miss_rate", 1, LOOK_PERCENT},
        {"False alarms, %", "false_alarm_rate", 1, LOOK_PERCENT},
        {"Rating", "rating", 1, LOOK_STATUS},
    };
    static const struct json_column units[] = {
        {"Serial", "serial", 2, LOOK_TEXT},
        {"Reference verdict", "reference", 1, LOOK_TEXT},
        {"Times passed", "passes", 1, LOOK_FIGURE},
        {"Times failed", "fails", 1, LOOK_FIGURE},
    };
    json_t *agreement = json_object_get(result, "agreement"), *rows = json_array();
    if (json_is_object(agreement))
        json_array_append(rows, agreement);
    LAYOUT_TABLE(document, "Agreement", rows, figures);
    json_decref(rows);
    LAYOUT_TABLE(document, "Units", json_object_get(result, "units"), units);
    document_note(
        document, TONE_MUTED,
        "The verdicts are the camera's and the meters', without the operator's checklist. "
        "Acceptable is at least 90 %% right, with at most 2 %% misses and 5 %% false "
        "alarms; marginal is 80, 5 and 10 %%. A small study cannot show a low rate: no "
        "miss in n runs of bad units puts it below about 3 / n, with 95 %% confidence.");
}

const struct study_ops gauge_ops = {"Gauge study report", assess_gauge, compose_gauge};
const struct study_ops attribute_ops = {"Attribute study report", assess_attribute,
                                        compose_attribute};
