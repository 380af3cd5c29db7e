#include "base/text/units.h"

#include <string.h>

#include "base/text/text.h"

struct unit {
    const char *suffix;
    const char *spellings[4]; /* the printed one first */
    const char *quantity;
    double scale;
};

/* Letter case is ignored: nothing on a display is in megaamperes or millihertz. */
static const struct unit units[] = {
    {"", {"", "-", "ratio"}, "ratio", 1},
    {"v", {"V"}, "voltage", 1},
    {"mv", {"mV"}, "voltage", 1e-3},
    {"a", {"A"}, "current", 1},
    {"ma", {"mA"}, "current", 1e-3},
    {"ua", {"\u00B5A", "\u03BCA", "uA"}, "current", 1e-6},
    {"mm", {"mm"}, "length", 1e-3},
    {"um", {"\u00B5m", "\u03BCm", "um"}, "length", 1e-6},
    {"nm", {"nm"}, "length", 1e-9},
    {"s", {"s"}, "time", 1},
    {"ms", {"ms"}, "time", 1e-3},
    {"us", {"\u00B5s", "\u03BCs", "us"}, "time", 1e-6},
    {"ns", {"ns"}, "time", 1e-9},
    {"hz", {"Hz"}, "frequency", 1},
    {"khz", {"kHz"}, "frequency", 1e3},
    {"mhz", {"MHz"}, "frequency", 1e6},
    {"pct", {"%", "percent"}, "share", 1},
    {"cdm2", {"cd/m\u00B2", "cd/m2", "nit"}, "luminance", 1},
    {"deg", {"deg", "\u00B0"}, "angle", 1},
    {"c", {"\u00B0C", "C", "\u2103", "degC"}, "temperature", 1},
    {"pclk", {"PCLK"}, "pixel clocks", 1},
    {"lines", {"lines", "line"}, "lines", 1},
    {"frames", {"frames", "frame"}, "frames", 1},
};

static const struct unit *find(const char *spelling)
{
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (text_index(spelling, units[i].spellings, COUNT_OF(units[i].spellings)) >= 0)
            return &units[i];
    return NULL;
}

const char *unit_of_name(const char *name)
{
    const char *underscore = strrchr(name, '_');
    for (size_t i = 0; underscore && i < COUNT_OF(units); i++)
        if (text_equal(underscore + 1, units[i].suffix))
            return units[i].spellings[0];
    return "";
}

bool unit_is_known(const char *unit)
{
    return find(unit) != NULL;
}

bool unit_factor(const char *from, const char *to, double *factor)
{
    const struct unit *source = find(from), *target = find(to);
    if (!source || !target || !text_equal(source->quantity, target->quantity))
        return false;
    *factor = source->scale / target->scale;
    return true;
}
