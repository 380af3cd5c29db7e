#include "limits/tables/load.h"

#include <string.h>
#include <strings.h>

#include "base/text/text.h"

bool load_rows(struct module *module, const char *file, const char *const *columns,
               bool (*read)(struct module *, struct row, struct error *), struct error *err)
{
    struct table *table = module_table(module, file, columns, err);
    bool ok = table != NULL;
    for (size_t i = 0; ok && i < table_row_count(table); i++)
        ok = read(module, table_row(table, i), err);
    table_close(table);
    return ok;
}

bool load_source(struct row row, const char *column, char source[SOURCE_SIZE], struct error *err)
{
    text_copy(source, SOURCE_SIZE, row_text(row, column));
    return source_is_house(source) || strncasecmp(source, "datasheet", strlen("datasheet")) == 0 ||
           row_error(row, err, "%s must be 'datasheet: SECTION' or 'house: REASON'", column);
}

bool load_class(struct row row, enum defect_class *class, struct error *err)
{
    int index;
    if (!row_choice(row, "class", class_names + CLASS_MINOR, CLASS_COUNT - CLASS_MINOR, &index,
                    err))
        return false;
    *class = (enum defect_class)(CLASS_MINOR + index);
    return true;
}

const struct inspection_line *load_item(const struct module *module, struct row row,
                                        struct error *err)
{
    const struct inspection_line *line = module_line(module, row_text(row, "item"));
    if (!line)
        row_format_error(row, err, "item '%.20s' is not in inspection.csv", row_text(row, "item"));
    return line;
}

bool load_words(struct row row, const char *column, const char *const *names, size_t count,
                bool *flags, struct error *err)
{
    static const char separators[] = " ,;\n";
    const char *at = row_text(row, column);
    while (*(at += strspn(at, separators))) {
        char word[64];
        size_t length = strcspn(at, separators);
        TEXT_FORMAT(word, "%.*s", (int)length, at);
        int index = text_index(word, names, count);
        if (index < 0)
            return row_error(row, err, "%s has '%s', which docs/limits.md does not list", column,
                             word);
        flags[index] = true;
        at += length;
    }
    return true;
}

const struct spec *load_needed_spec(const struct module *module, enum spec_table table,
                                    const char *name, size_t member, struct error *err)
{
    const struct spec *spec = module_spec(module, name);
    if (!spec) {
        error_format(err, ERROR_INPUT, "%s: a row named %s is needed",
                     module_origin(module, spec_table_files[table]), name);
        return NULL;
    }
    double value;
    memcpy(&value, (const char *)spec + member, sizeof value);
    if (value > 0)
        return spec;
    spec_error(module, spec, err, "%s needs a number above 0 under %s", name,
               member == offsetof(struct spec, min)    ? "min"
               : member == offsetof(struct spec, typ)  ? "typ"
               : member == offsetof(struct spec, max)  ? "max"
               : member == offsetof(struct spec, at_v) ? "at_v"
                                                       : "at_ma");
    return NULL;
}

bool spec_error(const struct module *module, const struct spec *spec, struct error *err,
                const char *format, ...)
{
    va_list args;
    va_start(args, format);
    error_vformat_at(err, module_origin(module, spec_table_files[spec->table]), spec->line, format,
                     args);
    va_end(args);
    return false;
}
