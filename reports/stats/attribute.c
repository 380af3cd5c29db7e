#include "reports/stats/attribute.h"

#include <math.h>

#include "base/text/text.h"
#include "reports/stats/proportion.h"

#define MAX_CATEGORIES 32

static const char *const good_words[] = {"pass",   "passed",   "ok", "good",
                                         "accept", "accepted", "go"};

struct ratings {
    struct crossed layout;
    struct labels categories;
    bool has_reference;
    bool is_good[MAX_CATEGORIES];
    bool knows_good;
};

/* How often each result was given for a part of each reference. */
struct confusion {
    double counts[MAX_CATEGORIES][MAX_CATEGORIES];
    double by_reference[MAX_CATEGORIES];
    double by_result[MAX_CATEGORIES];
    double total;
};

static double kappa(double observed, double by_chance)
{
    return share_of(observed - by_chance, 1 - by_chance);
}

static void compare_with_reference(const struct ratings *ratings, const struct confusion *seen,
                                   struct agreement *agreement)
{
    double same = 0, by_chance = 0, of_good = 0, alarms = 0, of_bad = 0, misses = 0;
    for (size_t truth = 0; truth < ratings->categories.count; truth++) {
        same += seen->counts[truth][truth];
        by_chance += seen->by_reference[truth] * seen->by_result[truth];
        *(ratings->is_good[truth] ? &of_good : &of_bad) += seen->by_reference[truth];
        for (size_t said = 0; said < ratings->categories.count; said++)
            if (ratings->is_good[truth] != ratings->is_good[said])
                *(ratings->is_good[truth] ? &alarms : &misses) += seen->counts[truth][said];
    }
    agreement->effectiveness = same / seen->total;
    agreement->cohen_kappa = kappa(same / seen->total, by_chance / (seen->total * seen->total));
    if (ratings->knows_good) {
        agreement->miss_rate = share_of(misses, of_bad);
        agreement->false_alarm_rate = share_of(alarms, of_good);
    }
}

/* Of the appraisers from `first` up to `end`. */
static struct agreement agreement_of(struct ratings *ratings, size_t first, size_t end)
{
    const struct crossed *layout = &ratings->layout;
    struct agreement agreement = {
        .cohen_kappa = NAN, .effectiveness = NAN, .miss_rate = NAN, .false_alarm_rate = NAN};
    struct confusion seen = {0};
    size_t looks = (end - first) * layout->trials;
    double agreeing_pairs = 0, by_chance = 0;
    for (size_t part = 0; part < layout->parts.count; part++) {
        const char *reference = crossed_at(layout, part, 0, 0)->reference;
        size_t truth = ratings->has_reference ? labels_number(&ratings->categories, reference) : 0;
        size_t votes[MAX_CATEGORIES] = {0};
        for (size_t look = 0; look < looks; look++) {
            size_t appraiser = first + look / layout->trials;
            const char *result = crossed_at(layout, part, appraiser, look % layout->trials)->result;
            size_t said = labels_number(&ratings->categories, result);
            agreeing_pairs += 2 * (double)votes[said]++;
            agreement.parts_agreeing += votes[said] == looks;
            seen.counts[truth][said]++;
            seen.by_reference[truth]++;
            seen.by_result[said]++;
            seen.total++;
        }
        agreement.parts_matching += ratings->has_reference && votes[truth] == looks;
    }
    for (size_t said = 0; said < ratings->categories.count; said++)
        by_chance += pow(seen.by_result[said] / seen.total, 2);
    agreement.fleiss_kappa =
        kappa(share_of(agreeing_pairs, seen.total * ((double)looks - 1)), by_chance);
    if (ratings->has_reference)
        compare_with_reference(ratings, &seen, &agreement);
    return agreement;
}

static bool find_categories(struct ratings *ratings, const struct observations *observations,
                            struct error *err)
{
    for (size_t i = 0; i < observations->count; i++)
        ratings->has_reference = ratings->has_reference || *observations->items[i].reference;
    for (size_t i = 0; i < observations->count; i++) {
        const struct observation *look = &observations->items[i];
        size_t part = labels_number(&ratings->layout.parts, look->part);
        const char *reference = crossed_at(&ratings->layout, part, 0, 0)->reference;
        if (ratings->has_reference && !*look->reference)
            return error_set(err, ERROR_INPUT, "part %s lacks its reference", look->part);
        if (*reference && !text_equal_nocase(look->reference, reference))
            return error_set(err, ERROR_INPUT, "part %s has two references, '%s' and '%s'",
                             look->part, reference, look->reference);
        labels_number(&ratings->categories, look->result);
        if (ratings->has_reference)
            labels_number(&ratings->categories, look->reference);
    }
    return ratings->categories.count <= MAX_CATEGORIES ||
           error_set(err, ERROR_INPUT, "there are %zu different results, and the limit is %d",
                     ratings->categories.count, MAX_CATEGORIES);
}

static bool find_good(struct ratings *ratings, const char *good, struct error *err)
{
    for (size_t i = 0; i < ratings->categories.count; i++) {
        const char *name = ratings->categories.items[i];
        ratings->is_good[i] = good ? text_equal_nocase(name, good)
                                   : text_index(name, good_words, COUNT_OF(good_words)) >= 0;
        ratings->knows_good = ratings->knows_good || ratings->is_good[i];
    }
    if (!good || ratings->knows_good)
        return true;
    char choices[256];
    text_join_choices(choices, sizeof choices, ratings->categories.items,
                      ratings->categories.count);
    return error_set(err, ERROR_INPUT, "no result is '%s'; the good one must be %s", good, choices);
}

static const char *reason_for_gaps(const struct ratings *ratings,
                                   const struct attribute_study *study)
{
    if (ratings->categories.count < 2)
        return "every result is the same, so agreement cannot be told from chance";
    if (!ratings->has_reference)
        return "there is no reference to compare with";
    if (!ratings->knows_good)
        return "miss and false-alarm rates need to know which result is the good one";
    if (isnan(study->all.miss_rate) || isnan(study->all.false_alarm_rate))
        return "miss and false-alarm rates need both good and bad reference parts";
    if (study->trials < 2)
        return "an appraiser's own agreement needs two trials";
    for (size_t i = 0; i < study->appraisers.count; i++)
        if (isnan(study->appraisers.items[i].fleiss_kappa))
            return "an appraiser always gave one result, which cannot be told from chance";
    return NULL;
}

bool attribute_study(const struct observations *observations, const char *good,
                     struct attribute_study *study, struct error *err)
{
    struct ratings ratings = {0};
    const struct labels *appraisers = &ratings.layout.appraisers;
    bool ok = crossed_arrange(&ratings.layout, observations, err) &&
              find_categories(&ratings, observations, err) && find_good(&ratings, good, err);
    if (ok) {
        *study = (struct attribute_study){.parts = ratings.layout.parts.count,
                                          .trials = ratings.layout.trials,
                                          .has_reference = ratings.has_reference,
                                          .all = agreement_of(&ratings, 0, appraisers->count)};
        for (size_t i = 0; i < appraisers->count; i++) {
            struct agreement *own = LIST_APPEND(&study->appraisers);
            *own = agreement_of(&ratings, i, i + 1);
            TEXT_COPY(own->appraiser, appraisers->items[i]);
        }
        study->reason = reason_for_gaps(&ratings, study);
    }
    labels_clear(&ratings.categories);
    crossed_clear(&ratings.layout);
    return ok;
}

static void put_agreement(json_t *json, const struct agreement *agreement, bool has_reference)
{
    json_put_figure(json, "fleiss_kappa", agreement->fleiss_kappa);
    json_put_figure(json, "cohen_kappa", agreement->cohen_kappa);
    json_put_figure(json, "effectiveness", agreement->effectiveness);
    json_put_figure(json, "miss_rate", agreement->miss_rate);
    json_put_figure(json, "false_alarm_rate", agreement->false_alarm_rate);
    json_put_integer(json, "parts_agreeing", (int64_t)agreement->parts_agreeing);
    json_put(json, "parts_matching",
             has_reference ? json_integer((json_int_t)agreement->parts_matching) : json_null());
}

json_t *attribute_study_to_json(const struct attribute_study *study)
{
    json_t *json = json_object(), *appraisers = json_array();
    json_put_integer(json, "parts", (int64_t)study->parts);
    json_put_integer(json, "trials", (int64_t)study->trials);
    put_agreement(json, &study->all, study->has_reference);
    for (size_t i = 0; i < study->appraisers.count; i++) {
        json_t *own = json_object();
        json_put_text(own, "name", study->appraisers.items[i].appraiser);
        put_agreement(own, &study->appraisers.items[i], study->has_reference);
        json_array_append_new(appraisers, own);
    }
    json_put(json, "appraisers", appraisers);
    json_put_text(json, "reason", study->reason);
    return json;
}
