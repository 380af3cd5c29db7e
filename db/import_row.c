#include "db/import_row.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "limits/judge.h"

struct word {
    const char *text;
    int meaning;
};

static const struct word verdict_words[] = {
    {"pass", VERDICT_PASS},
    {"fail", VERDICT_FAIL},
    {"ok", VERDICT_PASS},
    {"ng", VERDICT_FAIL},
    {"passed", VERDICT_PASS},
    {"failed", VERDICT_FAIL},
    {"p", VERDICT_PASS},
    {"f", VERDICT_FAIL},
    {"good", VERDICT_PASS},
    {"bad", VERDICT_FAIL},
    {"nok", VERDICT_FAIL},
    {"n/g", VERDICT_FAIL},
    {"accept", VERDICT_PASS},
    {"reject", VERDICT_FAIL},
    {"accepted", VERDICT_PASS},
    {"rejected", VERDICT_FAIL},
    {"合格", VERDICT_PASS},
    {"不合格", VERDICT_FAIL},
    {"error", VERDICT_ERROR},
    {"incomplete", VERDICT_INCOMPLETE},
    {0},
};

static const struct word class_words[] = {
    {"", CLASS_NONE},     {"major", CLASS_MAJOR}, {"minor", CLASS_MINOR},
    {"maj", CLASS_MAJOR}, {"min", CLASS_MINOR},   {"ma", CLASS_MAJOR},
    {"mi", CLASS_MINOR},  {"主要", CLASS_MAJOR},  {"次要", CLASS_MINOR},
    {"none", CLASS_NONE}, {"-", CLASS_NONE},      {"n/a", CLASS_NONE},
    {"na", CLASS_NONE},   {"null", CLASS_NONE},   {0},
};

struct sheet_module sheet_module_make(struct module *module, const struct table *table)
{
    struct sheet_module made = {.module = module};
    for (size_t i = 0; i < module->specs.count; i++)
        if (table_has_column(table, module->specs.items[i].name))
            *LIST_APPEND(&made.measured) = &module->specs.items[i];
    return made;
}

void sheet_module_clear(struct sheet_module *module)
{
    module_close(module->module);
    free(module->measured.items);
}

/* -1 for none of them. */
static int meaning_of(const char *text, const struct word *words)
{
    for (; words->text; words++)
        if (text_equal_nocase(text, words->text))
            return words->meaning;
    return -1;
}

static bool read_verdict(struct row row, struct record *record, struct error *err)
{
    int verdict = meaning_of(row_text(row, "verdict"), verdict_words);
    int class = meaning_of(row_text(row, "class"), class_words);
    if (verdict < 0)
        return row_error(row, err,
                         "the verdict is pass (OK), fail (NG), incomplete or error, not '%s'",
                         row_text(row, "verdict"));
    if (class < 0)
        return row_error(row, err, "the class is major, minor or empty, not '%s'",
                         row_text(row, "class"));
    if (verdict != VERDICT_FAIL && class != CLASS_NONE)
        return row_error(row, err, "the class is %s, but the verdict is %s and not fail",
                         class_names[class], verdict_names[verdict]);
    record->verdict = (enum verdict)verdict;
    record->class = (enum defect_class) class;
    return true;
}

static bool read_measurements(struct row row, const struct sheet_module *module,
                              struct record *record, struct error *err)
{
    for (size_t i = 0; i < module->measured.count; i++) {
        double value;
        if (!row_number(row, module->measured.items[i]->name, &value, err))
            return false;
        if (!isnan(value))
            record_measure(record, module->measured.items[i], value, NAN);
    }
    return true;
}

/* A spreadsheet takes an item for a number: 1.5 may come back as 1,5 or 1.50, and 02 as 2. */
static const struct inspection_line *find_line(const struct module *module, const char *text)
{
    char item[NAME_SIZE];
    TEXT_COPY(item, text);
    char *comma = strchr(item, ',');
    if (comma)
        *comma = '.';
    const struct inspection_line *line = module_line(module, item);
    double wanted;
    double number;
    for (size_t i = 0; !line && i < module->lines.count && text_to_number(item, &wanted); i++)
        if (text_to_number(module->lines.items[i].item, &number) && number == wanted)
            line = &module->lines.items[i];
    return line;
}

/* The worst reading out of limits that the row's own item and class do not rule out. */
static const struct measurement *reading_at_fault(const struct record *record)
{
    const struct measurement *worst = NULL;
    for (size_t i = 0; i < record->measurements.count; i++) {
        const struct measurement *m = &record->measurements.items[i];
        if (m->verdict == VERDICT_FAIL && (!record->item[0] || text_equal(m->item, record->item)) &&
            (!record->class || m->class == record->class) && (!worst || m->class > worst->class))
            worst = m;
    }
    return worst;
}

static bool explain_fail(struct row row, const struct module *module, struct record *record,
                         struct error *err)
{
    char written[NAME_SIZE];
    if (!sheet_name(row, "item", written, err))
        return false;
    const struct inspection_line *line = find_line(module, written);
    if (line || strlen(written) < ITEM_SIZE)
        TEXT_COPY(record->item, line ? line->item : written);

    const struct measurement *reading = reading_at_fault(record);
    if (reading) {
        record->class = reading->class;
        TEXT_COPY(record->item, reading->item);
        measurement_describe(reading, record->reason, sizeof record->reason);
    } else {
        if (!record->class && line)
            record->class = line->class;
        if (!record->class)
            return row_error(row, err, "a fail needs its class: major or minor");
        TEXT_COPY(record->reason, line ? line->title : *written ? written : "no cause given");
        struct finding *finding =
            findings_add(&record->findings, FINDING_VISUAL, "%s", record->reason);
        finding->by_operator = true;
        finding->class = record->class;
        TEXT_COPY(finding->item, record->item);
        TEXT_COPY(finding->reason, record->reason);
        TEXT_COPY(finding->source, line ? line->source : "");
    }
    if (record->item[0])
        TEXT_APPEND(record->reason, ", item %s", record->item);
    TEXT_APPEND(record->reason, ", %s", class_names[record->class]);
    return true;
}

/* Times go by the minute, since a spreadsheet that saves the file again drops the seconds. */
static void give_uid(struct record *record, const struct sheet_row *row, const struct lot *lot,
                     json_t *seen)
{
    struct bytes content = {0};
    bytes_printf(&content, "%s\n%s\n%s\n%s\n%s\n%s\n%" PRId64 "\n", lot->uid, record->serial,
                 verdict_names[record->verdict], class_names[record->class], record->item,
                 record->operator_name, row->wall_s / 60);
    for (size_t i = 0; i < record->measurements.count; i++)
        bytes_printf(&content, "%s=%.9g\n", record->measurements.items[i].name,
                     record->measurements.items[i].value);
    char digest[DIGEST_SIZE];
    bytes_digest(content.data, content.size, digest);
    int64_t repeats = json_integer_value(json_object_get(seen, digest));
    json_put_integer(seen, digest, repeats + 1);
    if (repeats) {
        bytes_printf(&content, "%" PRId64, repeats);
        bytes_digest(content.data, content.size, digest);
    }
    TEXT_COPY(record->uid, digest);
    bytes_free(&content);
}

static bool fill_record(struct row row, const struct sheet_module *module, struct record *record,
                        struct error *err)
{
    return sheet_name(row, "serial", record->serial, err) &&
           (record->serial[0] || row_error(row, err, "the serial is missing")) &&
           sheet_name(row, "operator", record->operator_name, err) &&
           read_verdict(row, record, err) && read_measurements(row, module, record, err) &&
           (record->verdict != VERDICT_FAIL || explain_fail(row, module->module, record, err));
}

struct record *import_record(const struct sheet_row *row, const struct lot *lot,
                             const struct sheet_module *module, json_t *seen, struct error *err)
{
    /* Not record_new: a row makes no claim about which checks were done. */
    struct record *record = xcalloc(1, sizeof *record);
    record->imported = true;
    TEXT_COPY(record->lot, lot->details.name);
    TEXT_COPY(record->module, lot->module);
    TEXT_COPY(record->limits_digest, module->module->digest);
    if (row->has_time)
        timestamp_format(row->tested_s, record->tested_at);
    else
        TEXT_FORMAT(record->tested_at, "%sT00:00:00Z", lot->details.received);
    if (!fill_record(row->row, module, record, err)) {
        record_free(record);
        return NULL;
    }
    give_uid(record, row, lot, seen);
    return record;
}
