#include "db/import/row.h"

#include <endian.h>
#include <string.h>

#include "base/text/text.h"
#include "limits/judge/judge.h"

#define UID_DIGITS_OF_LOT 6
#define READING_STEPS_PER_UNIT 1e9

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
    {"良品", VERDICT_PASS},
    {"不良", VERDICT_FAIL},
    {"不良品", VERDICT_FAIL},
    {"aborted", VERDICT_ERROR},
    {"timeout", VERDICT_ERROR},
    {"error", VERDICT_ERROR},
    {"incomplete", VERDICT_INCOMPLETE},
    {0},
};

static const struct word class_words[] = {
    {"", CLASS_NONE},       {"major", CLASS_MAJOR}, {"minor", CLASS_MINOR},
    {"maj", CLASS_MAJOR},   {"min", CLASS_MINOR},   {"ma", CLASS_MAJOR},
    {"mi", CLASS_MINOR},    {"主要", CLASS_MAJOR},  {"次要", CLASS_MINOR},
    {"none", CLASS_NONE},   {"-", CLASS_NONE},      {"n/a", CLASS_NONE},
    {"na", CLASS_NONE},     {"null", CLASS_NONE},   {"--", CLASS_NONE},
    {"\u2013", CLASS_NONE}, {"\u2014", CLASS_NONE}, {0},
};

struct sheet_module *sheet_module_new(struct module *module, const struct table *table)
{
    struct sheet_module *made = xcalloc(1, sizeof *made);
    made->module = module;
    for (size_t i = 0; i < module->specs.count; i++)
        if (table_has_column(table, module->specs.items[i].name))
            *LIST_APPEND(&made->measured) = &module->specs.items[i];
    return made;
}

void sheet_module_free(struct sheet_module *module)
{
    module_close(module->module);
    free(module->measured.items);
    free(module);
}

/* -1 for none of them. */
static int meaning_of(const char *text, const struct word *words)
{
    for (; words->text; words++)
        if (text_equal_nocase(text, words->text))
            return words->meaning;
    return -1;
}

bool serial_is_placeholder(const char *serial)
{
    static const char *const placeholders[] = {
        "n/a",       "na",     "n.a.",   "#n/a",    "none", "null", "nil",
        "no serial", "no s/n", "nsn",    "unknown", "-",    "--",   "---",
        "/",         "?",      "\u2013", "\u2014",  "无",   "無",   "无序列号"};
    return text_index(serial, placeholders, COUNT_OF(placeholders)) >= 0;
}

bool row_has_verdict(struct row row)
{
    int verdict = meaning_of(row_text(row, "verdict"), verdict_words);
    return verdict == VERDICT_PASS || verdict == VERDICT_FAIL;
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
    char *blank = strchr(item, ' ');
    if (!line && blank) { /* "H1 Evenness", but not "2 spots" */
        *blank = '\0';
        line = module_line(module, item);
        return line && text_equal_nocase(line->title, blank + 1) ? line : NULL;
    }
    double wanted;
    double number;
    for (size_t i = 0; !line && i < module->lines.count && text_to_number(item, &wanted); i++)
        if (text_to_number(module->lines.items[i].item, &number) && number == wanted)
            line = &module->lines.items[i];
    return line;
}

static const struct spec *find_spec(const struct module *module, const char *text)
{
    for (size_t i = 0; i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        if (spec->per_unit &&
            (text_equal_nocase(spec->name, text) || text_equal_nocase(spec->label, text)))
            return spec;
    }
    return NULL;
}

/* Saved by a spreadsheet, items 12.1 and 12.10 are the same. Only the class can tell them apart. */
static bool settle_twin(struct row row, const struct module *module, enum defect_class class,
                        const struct inspection_line **line, struct error *err)
{
    if (!*line || !strchr((*line)->item, '.'))
        return true;
    char item[ITEM_SIZE + 1];
    TEXT_FORMAT(item, "%s0", (*line)->item);
    const struct inspection_line *twin = module_line(module, item);
    if (!twin || twin->class == (*line)->class)
        return true;
    if (class == twin->class)
        *line = twin;
    return class != CLASS_NONE ||
           row_error(row, err,
                     "item %s is %s, but may be a spreadsheet's %s, which is %s; give the class",
                     (*line)->item, class_names[(*line)->class], twin->item,
                     class_names[twin->class]);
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

/* A house line may only give a class to limits that are all the datasheet's, such as response
 * times. */
static const char *source_of_line(const struct module *module, const struct inspection_line *line)
{
    const char *source = line->source;
    for (size_t i = 0; source_is_house(line->source) && i < module->specs.count; i++) {
        const struct spec *spec = &module->specs.items[i];
        if (!spec->per_unit || !spec_is_bounded(spec) || !text_equal(spec->item, line->item))
            continue;
        if (source_is_house(spec->source) || source_is_house(spec->min_source) ||
            memchr(line->kinds, true, sizeof line->kinds))
            return line->source;
        source = spec->source;
    }
    return source;
}

static bool explain_fail(struct row row, const struct module *module, struct record *record,
                         struct error *err)
{
    char written[NAME_SIZE];
    if (!sheet_name(row, "item", written, err))
        return false;
    const struct spec *spec = find_spec(module, written);
    const struct inspection_line *line = find_line(module, spec ? spec->item : written);
    if (!spec && !settle_twin(row, module, record->class, &line, err))
        return false;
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
        TEXT_COPY(record->reason, spec       ? spec->label
                                  : line     ? line->title
                                  : *written ? written
                                             : "no cause given");
        struct finding *finding =
            findings_add(&record->findings, FINDING_VISUAL, "%s", record->reason);
        finding->by_operator = true;
        finding->class = record->class;
        TEXT_COPY(finding->item, record->item);
        TEXT_COPY(finding->reason, record->reason);
        TEXT_COPY(finding->source, line ? source_of_line(module, line) : "");
        if (spec) { /* the row does not say which bound was broken, so it gets the weaker */
            bool by_min =
                isnan(spec->max) || (!isnan(spec->min) && source_is_house(spec->min_source));
            TEXT_COPY(finding->source, by_min ? spec->min_source : spec->source);
            finding_set_premise(finding, spec->name, finding->source);
        }
        finding->beyond_error = true;
        finding->binds = judge_finding_binds(module, finding);
    }
    if (line || (reading && record->item[0]))
        TEXT_APPEND(record->reason, ", item %s", record->item);
    TEXT_APPEND(record->reason, ", %s", class_names[record->class]);
    return true;
}

/* A row that says whether its failure binds the supplier is believed, as its verdict is. */
static bool read_blame(struct row row, struct record *record, struct error *err)
{
    const char *text = row_text(row, "supplier_class");
    if (!*text)
        return true;
    int least = text_index(
        text, (const char *[]){[CLASS_NONE] = "unknown", [CLASS_MINOR] = "at least minor"},
        CLASS_MINOR + 1);
    record->blame_unknown = least >= 0 && record->class;
    int class = record->blame_unknown ? least : meaning_of(text, class_words);
    if (class < 0 || class > (int)record->class)
        return row_error(row, err,
                         "supplier_class is major, minor, none or unknown, and never worse than "
                         "the class; it cannot be '%s' here",
                         text);
    bool is_raised = class > (int)record->supplier_class;
    record->supplier_class = (enum defect_class) class;
    for (size_t i = 0; i < record->measurements.count; i++) {
        struct measurement *m = &record->measurements.items[i];
        m->binds = m->class <= record->supplier_class &&
                   (m->binds || (is_raised && m->class && text_equal(m->item, record->item)));
    }
    for (size_t i = 0; i < record->findings.count; i++)
        record->findings.items[i].binds = record->supplier_class == record->class;
    return true;
}

static void add_whole_number(struct bytes *content, double number)
{
    uint64_t bits = htole64((uint64_t)llround(number));
    bytes_add(content, &bits, sizeof bits);
}

/* Times go by the minute, since a spreadsheet that saves the file again drops the seconds. */
static void give_uid(struct lot_reader *reader, const struct sheet_row *row, struct record *record)
{
    const char *const texts[] = {
        reader->lot_digest,         record->serial, verdict_names[record->verdict],
        class_names[record->class], record->item,   record->operator_name};
    struct bytes content = {0};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        bytes_add(&content, texts[i], strlen(texts[i]) + 1);
    add_whole_number(&content, floor((double)row->wall_s / 60));
    for (size_t i = 0; i < record->measurements.count; i++) {
        const struct measurement *m = &record->measurements.items[i];
        bytes_add(&content, m->name, strlen(m->name) + 1);
        add_whole_number(&content, m->value * READING_STEPS_PER_UNIT);
    }
    char digest[DIGEST_SIZE];
    bytes_digest(content.data, content.size, digest);
    int64_t repeats = json_integer_value(json_object_get(reader->seen, digest));
    json_put_integer(reader->seen, digest, repeats + 1);
    if (repeats) {
        add_whole_number(&content, (double)repeats);
        bytes_digest(content.data, content.size, digest);
    }
    /* A lot's uids start alike, so that they lie together in their index. */
    memcpy(digest, reader->lot_digest, UID_DIGITS_OF_LOT);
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

struct lot_reader lot_reader_start(const struct sheet_lot *lot, const struct sheet_module *module,
                                   const char *station)
{
    struct lot_reader reader = {.lot = lot, .module = module, .seen = json_object()};
    char *identity = xasprintf("%s/%s", station, lot->name);
    bytes_digest(identity, strlen(identity), reader.lot_digest);
    free(identity);
    return reader;
}

void lot_reader_end(struct lot_reader *reader)
{
    json_decref(reader->seen);
}

struct record *lot_reader_record(struct lot_reader *reader, const struct sheet_row *row,
                                 struct error *err)
{
    /* Not record_new: a row makes no claim about which checks were done. */
    struct record *record = xcalloc(1, sizeof *record);
    record->imported = true;
    record->is_virtual = reader->lot->is_virtual;
    TEXT_COPY(record->lot, reader->lot->name);
    TEXT_COPY(record->module, reader->module->module->id);
    TEXT_COPY(record->limits_digest, reader->module->module->digest);
    if (row->has_time)
        timestamp_format(row->tested_s, record->tested_at);
    else
        TEXT_FORMAT(record->tested_at, "%sT00:00:00Z", reader->lot->received);
    bool ok = fill_record(row->row, reader->module, record, err);
    if (ok)
        terms_apply(&reader->lot->terms, reader->module->module, record);
    if (!ok || !read_blame(row->row, record, err)) {
        record_free(record);
        return NULL;
    }
    bool has_no_serial = serial_is_placeholder(record->serial);
    if (has_no_serial) /* one spelling, so that the uid does not depend on it */
        TEXT_COPY(record->serial, "N/A");
    give_uid(reader, row, record);
    if (has_no_serial) /* each such row is a unit of its own */
        TEXT_FORMAT(record->serial, "no-serial-%.10s", record->uid + UID_DIGITS_OF_LOT);
    return record;
}
