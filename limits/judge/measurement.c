#include <math.h>

#include "base/text/text.h"
#include "limits/judge/judge.h"

/* Finer than any instrument of ours, and what is stored is then what was judged. */
#define KEPT_DIGITS 5
#define SHOWN_DIGITS 3
#define MAX_PLACES 6

static double to_digits(double value, int digits)
{
    char text[32];
    TEXT_FORMAT(text, "%.*g", digits, value);
    return strtod(text, NULL);
}

struct measurement judge_measurement(const struct spec *spec, double value, double error)
{
    struct measurement result = {
        .value = to_digits(value, KEPT_DIGITS),
        .error = to_digits(error, 2),
        .min = spec->min,
        .max = spec->max,
    };
    TEXT_COPY(result.name, spec->name);
    TEXT_COPY(result.label, spec->label);
    TEXT_COPY(result.unit, spec->unit);
    TEXT_COPY(result.item, spec->item);
    TEXT_COPY(result.min_source, spec->min_source);
    TEXT_COPY(result.max_source, spec->source);
    bool low = result.value < spec->min;
    if (!isfinite(value)) {
        result.verdict = VERDICT_ERROR;
    } else if (low || result.value > spec->max) {
        result.verdict = VERDICT_FAIL;
        result.class = spec->class;
    }
    bool past_both = *spec->binding_source &&
                     measurement_is_beyond(&result, spec->binding_min, spec->binding_max);
    measurement_cite(&result, past_both ? spec->binding_source
                              : low     ? spec->min_source
                                        : spec->source);
    return result;
}

void measurement_cite(struct measurement *m, const char *source)
{
    TEXT_COPY(m->source, source);
    m->binds = m->verdict == VERDICT_FAIL && !source_is_house(source) &&
               measurement_is_beyond(m, m->min, m->max);
}

static int places_needed(double value)
{
    int places = 0;
    while (places < MAX_PLACES && fabs(remainder(value * pow(10, places), 1)) > 1e-6)
        places++;
    return places;
}

void limits_describe(double min, double max, const char *unit, char *out, size_t size)
{
    int places = places_needed(min) > places_needed(max) ? places_needed(min) : places_needed(max);
    if (isnan(min) && isnan(max))
        text_copy(out, size, "");
    else if (isnan(min) || isnan(max))
        text_format(out, size, "at %s %.*f", isnan(min) ? "most" : "least", places,
                    isnan(min) ? max : min);
    else
        text_format(out, size, "%.*f to %.*f", places, min, places, max);
    if (*out && *unit)
        text_append(out, size, " %s", unit);
}

/* With as many digits as it takes to show on which side of its limits the value lies. */
static double value_to_show(const struct measurement *m)
{
    for (int digits = SHOWN_DIGITS; digits < KEPT_DIGITS; digits++) {
        double shown = to_digits(m->value, digits);
        if ((shown < m->min) == (m->value < m->min) && (shown > m->max) == (m->value > m->max))
            return shown;
    }
    return m->value;
}

void measurement_describe(const struct measurement *m, char *out, size_t size)
{
    char limits[96];
    limits_describe(m->min, m->max, m->unit, limits, sizeof limits);
    if (!isfinite(m->value)) {
        text_format(out, size, "%s gave no reading", m->label);
        return;
    }
    double shown = value_to_show(m);
    text_format(out, size, "%s %s%.*f%s%s", m->label, m->at_least ? "at least " : "",
                places_needed(shown), shown, *m->unit ? " " : "", m->unit);
    if (*limits)
        text_append(out, size, ", limit %s", limits);
}
