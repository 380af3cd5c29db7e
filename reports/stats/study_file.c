#include "reports/stats/study_file.h"

#include <math.h>

#define COLUMN_NAME_SIZE 128

struct subgroup_reading {
    double value;
    size_t subgroup;
    size_t row;
};

struct readings {
    LIST_OF(struct subgroup_reading);
};

static bool required_text(struct row row, const char *column, const char **text, struct error *err)
{
    *text = row_text(row, column);
    return **text || row_error(row, err, "%s is empty", column);
}

static bool collect(const struct table *table, const char *column, const char *subgroup,
                    struct readings *readings, struct labels *subgroups, struct error *err)
{
    for (size_t i = 0; i < table_row_count(table); i++) {
        struct row row = table_row(table, i);
        struct subgroup_reading reading = {.row = i};
        const char *name;
        if (!row_number(row, column, &reading.value, err))
            return false;
        if (isnan(reading.value))
            continue;
        if (subgroup && !required_text(row, subgroup, &name, err))
            return false;
        if (subgroup)
            reading.subgroup = labels_number(subgroups, name);
        *LIST_APPEND(readings) = reading;
    }
    return readings->count > 0 || error_set(err, ERROR_INPUT, "%s: the column '%s' has no readings",
                                            table_name(table), column);
}

static int by_subgroup(const void *a, const void *b)
{
    const struct subgroup_reading *first = a, *second = b;
    if (first->subgroup != second->subgroup)
        return first->subgroup < second->subgroup ? -1 : 1;
    return (first->row > second->row) - (first->row < second->row);
}

static void arrange(struct readings_file *file, struct readings *readings, size_t subgroup_count)
{
    qsort(readings->items, readings->count, sizeof *readings->items, by_subgroup);
    file->values = xcalloc(readings->count, sizeof *file->values);
    file->sizes = xcalloc(subgroup_count + 1, sizeof *file->sizes);
    for (size_t i = 0; i < readings->count; i++) {
        file->values[i] = readings->items[i].value;
        file->sizes[readings->items[i].subgroup]++;
    }
    file->series = (struct series){file->values, readings->count, file->sizes, subgroup_count};
}

bool readings_file_read(struct readings_file *file, const char *path, const char *encoding,
                        const char *column, const char *subgroup, struct error *err)
{
    *file = (struct readings_file){0};
    char value_name[COLUMN_NAME_SIZE], subgroup_name[COLUMN_NAME_SIZE];
    table_column_name_of(column, value_name, sizeof value_name);
    table_column_name_of(subgroup ? subgroup : "", subgroup_name, sizeof subgroup_name);
    if (!*value_name || (subgroup && !*subgroup_name))
        return error_set(err, ERROR_INPUT, "a column's name needs a letter or a digit");
    const char *const required[] = {value_name, subgroup ? subgroup_name : NULL, NULL};
    struct table *table = table_read(path, &(struct table_format){required, encoding}, err);
    if (!table)
        return false;
    struct readings readings = {0};
    struct labels subgroups = {0};
    bool ok = collect(table, required[0], required[1], &readings, &subgroups, err);
    if (ok) {
        arrange(file, &readings, subgroups.count);
        file->blanks = table_row_count(table) - readings.count;
    }
    free(readings.items);
    labels_clear(&subgroups);
    table_close(table);
    return ok;
}

void readings_file_clear(struct readings_file *file)
{
    free(file->values);
    free(file->sizes);
    *file = (struct readings_file){0};
}

static bool read_observation(struct row row, enum study_kind kind, struct observation *look,
                             struct error *err)
{
    look->trial = row_text(row, "trial");
    look->reference = row_text(row, "reference");
    return required_text(row, "part", &look->part, err) &&
           required_text(row, "appraiser", &look->appraiser, err) &&
           (kind == STUDY_GAUGE ? row_required_number(row, "value", &look->value, err)
                                : required_text(row, "result", &look->result, err));
}

bool study_file_read(struct study_file *file, const char *path, const char *encoding,
                     enum study_kind kind, struct error *err)
{
    const char *const required[] = {"part", "appraiser", kind == STUDY_GAUGE ? "value" : "result",
                                    NULL};
    *file = (struct study_file){
        .table = table_read(path, &(struct table_format){required, encoding}, err)};
    bool ok = file->table;
    for (size_t i = 0; ok && i < table_row_count(file->table); i++)
        ok = read_observation(table_row(file->table, i), kind, LIST_APPEND(&file->observations),
                              err);
    return ok;
}

void study_file_clear(struct study_file *file)
{
    free(file->observations.items);
    table_close(file->table);
    *file = (struct study_file){0};
}
