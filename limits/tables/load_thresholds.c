/* vision.csv, which is optional and holds only the thresholds that a site has changed. */
#include "base/text/text.h"
#include "limits/tables/load.h"

#define FILE_NAME "vision.csv"

static bool read_threshold(struct module *module, struct row row, struct error *err)
{
    const struct threshold *threshold = threshold_list, *end = threshold_list + threshold_count;
    while (threshold < end && !text_equal_nocase(threshold->name, row_text(row, "name")))
        threshold++;
    if (threshold == end)
        return row_error(row, err, "no threshold is named '%.40s'; 'lcdqc limits' lists them",
                         row_text(row, "name"));
    if (json_object_get(module->threshold_sources, threshold->name))
        return row_error(row, err, "%s is given twice", threshold->name);
    double value;
    char source[SOURCE_SIZE];
    if (!row_required_number(row, "value", &value, err) || !load_source(row, "source", source, err))
        return false;
    if (value < threshold->least || value > threshold->most)
        return row_error(row, err, "%s must be from %g to %g, not %g; it is usually %g",
                         threshold->name, threshold->least, threshold->most, value,
                         threshold->usual);
    threshold_set(&module->thresholds, threshold, value);
    json_put_text(module->threshold_sources, threshold->name, source);
    return true;
}

bool load_thresholds(struct module *module, struct error *err)
{
    module->thresholds = thresholds_usual();
    return !json_object_get(module->tables, FILE_NAME) ||
           load_rows(module, FILE_NAME, COLUMNS("name", "value", "source"), read_threshold, err);
}
