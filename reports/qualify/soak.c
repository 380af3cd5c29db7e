/* A unit's hours on the jig, from the samples that were logged meanwhile. */
#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "reports/charts/charts.h"
#include "reports/qualify/kinds.h"
#include "reports/qualify/layout.h"

/* Where the module's tables have no limit for the luminance against a known-good unit. */
#define LEAST_LUMINANCE_PCT 70
#define CHART_MARGIN 0.1

static double least_luminance_pct(const struct module *module)
{
    const struct spec *spec = module_spec(module, "luminance_pct");
    return spec && spec->min > 0 ? spec->min : LEAST_LUMINANCE_PCT;
}

static void find_fault(const struct module *module, const json_t *sample, char *out, size_t size)
{
    struct measurement idd =
        judge_measurement(module_spec(module, "idd_ma"), json_get_figure(sample, "idd_ma"), NAN);
    double luminance_pct = json_get_figure(sample, "luminance_pct");
    if (idd.verdict == VERDICT_FAIL)
        measurement_describe(&idd, out, size);
    else if (luminance_pct < least_luminance_pct(module))
        text_format(out, size, "the luminance fell to %.0f %% of its first value, limit %g %%",
                    luminance_pct, least_luminance_pct(module));
}

static void assess(const struct study *study, json_t *result)
{
    json_t *samples = json_array(), *event;
    char fault[512] = "";
    double done = 0, fault_hours = 0, first_light = NAN;
    double hours = json_get_figure(study->plan, "hours");
    int64_t starts = 0;
    size_t i;
    json_array_foreach (study->events, i, event) {
        const char *name = json_get_text(event, "event");
        starts += text_equal(name, "start");
        if (!*fault)
            fault_hours = done = fmax(done, json_get_figure(event, "hours"));
        if (text_equal(name, "fault") && !*fault)
            TEXT_COPY(fault, json_get_text(event, "reason"));
        if (!text_equal(name, "sample"))
            continue;
        json_t *sample = json_deep_copy(event);
        double light = json_get_figure(event, "light");
        first_light = isnan(first_light) ? light : first_light;
        done = json_get_figure(event, "hours");
        json_object_del(sample, "event");
        json_put(sample, "luminance_pct", json_rounded(100 * light / first_light, 2));
        json_array_append_new(samples, sample);
        if (!*fault)
            find_fault(study->module, sample, fault, sizeof fault);
    }
    bool ended = study_last_event(study, "fault") || done >= hours;
    json_put_figure(result, "hours", hours);
    json_put_figure(result, "hours_done", done);
    json_put_figure(result, "every_minutes", json_get_figure(study->plan, "every_minutes"));
    json_put_integer(result, "restarts", starts ? starts - 1 : 0);
    json_put_figure(result, "idd_min_ma", module_spec(study->module, "idd_ma")->min);
    json_put_figure(result, "idd_max_ma", module_spec(study->module, "idd_ma")->max);
    json_put_figure(result, "luminance_min_pct", least_luminance_pct(study->module));
    json_put_bool(result, "ended", ended);
    json_put(result, "samples", samples);
    if (*fault)
        result_conclude(result, STUDY_FAILED, "after %.3g h, %s", fault_hours, fault);
    else if (ended)
        result_conclude(result, STUDY_PASSED,
                        "the unit ran for %g h, and no sample was out of limits", hours);
    else
        result_conclude(result, STUDY_OPEN, "%.3g of %g h are done", done, hours);
}

/* A limit as a line. One that is NaN draws nothing, and only keeps noise from filling the chart. */
static struct curve limit_curve(const struct curve *data, double limit, double margin,
                                const char *label, struct xy ends[2])
{
    ends[0] = (struct xy){data->points[0].x, isnan(limit) ? data->points[0].y * margin : limit};
    ends[1] = (struct xy){data->points[data->count - 1].x, limit};
    return (struct curve){isnan(limit) ? NULL : label, ends, isnan(limit) ? 1 : 2};
}

static void add_chart(struct document *document, const json_t *samples, const char *key,
                      const char *title, double min, double max)
{
    struct xy *points = xcalloc(json_array_size(samples) + 1, sizeof *points), low[2], high[2];
    struct curve data = {.points = points};
    const json_t *sample;
    size_t i;
    json_array_foreach (samples, i, sample)
        if (isfinite(json_get_figure(sample, key)))
            points[data.count++] =
                (struct xy){json_get_figure(sample, "hours"), json_get_figure(sample, key)};
    if (data.count > 1) {
        const struct curve curves[] = {limit_curve(&data, max, 1 + CHART_MARGIN, "maximum", high),
                                       limit_curve(&data, min, 1 - CHART_MARGIN, "minimum", low),
                                       data};
        document_chart(document, chart_curves(&(struct chart_frame){title, NULL, "hours", true},
                                              curves, COUNT_OF(curves)));
    } else if (i && !data.count) {
        document_note(document, TONE_WARN, "%s: this jig cannot measure it.", title);
    }
    free(points);
}

static void compose(struct document *document, const json_t *result)
{
    static const struct column columns[] = {{"Time", 2, false},
                                            {"Hours", 1, true},
                                            {"Idd, mA", 1, true},
                                            {"Backlight, mA", 1, true},
                                            {"Luminance, %", 1, true}};
    static const char *const keys[] = {"hours", "idd_ma", "led_ma", "luminance_pct"};
    const json_t *samples = json_object_get(result, "samples"), *sample;
    size_t i;
    struct block *facts = document_facts(document, 2);
    block_fact(facts, "Hours", "%.4g of %g", json_get_figure(result, "hours_done"),
               json_get_figure(result, "hours"));
    block_fact(facts, "Samples", "%zu, every %g min", json_array_size(samples),
               json_get_figure(result, "every_minutes"));
    block_fact(facts, "Restarts", "%g", json_get_figure(result, "restarts"));
    add_chart(document, samples, "idd_ma", "Supply current, mA",
              json_get_figure(result, "idd_min_ma"), json_get_figure(result, "idd_max_ma"));
    add_chart(document, samples, "led_ma", "Backlight current, mA", NAN, NAN);
    add_chart(document, samples, "luminance_pct", "Luminance, % of the first sample",
              json_get_figure(result, "luminance_min_pct"), NAN);
    struct block *data = document_data(document, "Samples", columns, COUNT_OF(columns));
    json_array_foreach (samples, i, sample) {
        block_cell(data, TONE_PLAIN, "%s", json_get_text(sample, "at"));
        for (size_t k = 0; k < COUNT_OF(keys); k++)
            block_figure(data, TONE_PLAIN, json_get_figure(sample, keys[k]), AS_MEASURED);
    }
}

const struct study_ops soak_ops = {"Soak test report", assess, compose};
