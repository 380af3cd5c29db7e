#include "base/table/cells.h"

#include <csv.h>
#include <ctype.h>
#include <string.h>

#include "base/file.h"
#include "base/text/encoding.h"
#include "base/text/text.h"

#define DELIMITERS ",;\t|"
#define HEADER_WITHIN_LINES 50

struct parse {
    struct table *table;
    const struct table_format *format;
    struct table_line row; /* the one being read */
    size_t seen_cells;     /* of it, empty ones too */
    bool in_row;
    size_t most_found; /* of the required columns, in any one row so far */
    const char *missing;
    struct error *err;
    bool failed;
};

const char *table_cell(const struct table *table, const struct table_line *line, size_t column)
{
    if (column >= line->cell_count)
        return "";
    return table->text.data + table->cells.items[line->first_cell + column];
}

const struct table_column *table_find_column(const struct table *table, const char *name)
{
    for (size_t i = 0; i < table->columns.count; i++)
        if (text_equal(table->columns.items[i].name, name))
            return &table->columns.items[i];
    return NULL;
}

void table_column_name_of(const char *heading, char *name, size_t size)
{
    char spelled[256];
    size_t length = 0;
    for (const char *at = heading; *at && length + 1 < sizeof spelled; at++) {
        unsigned char byte = (unsigned char)*at;
        bool no_break_space = strncmp(at, "\u00A0", 2) == 0;
        at += no_break_space;
        if (isalnum(byte) || (byte >= 0x80 && !no_break_space))
            spelled[length++] = (char)tolower(byte);
        else if (length && spelled[length - 1] != '_')
            spelled[length++] = '_';
    }
    spelled[length - (length && spelled[length - 1] == '_')] = '\0';
    text_copy(name, size, spelled);
}

static void refuse(struct parse *parse, const char *cause)
{
    if (!parse->failed)
        error_format(parse->err, ERROR_INPUT, "%s, line %u: %s", parse->table->name,
                     parse->row.number, cause);
    parse->failed = true;
}

/* Takes off what spreadsheets add to keep text from being read as a number or a formula. */
static char *unguard(char *cell)
{
    size_t length = strlen(cell);
    if (length >= 3 && cell[0] == '=' && cell[1] == '"' && cell[length - 1] == '"') {
        cell[length - 1] = '\0';
        return cell + 2;
    }
    return cell + (cell[0] == '\'' && cell[1] && strchr("=+-@", cell[1]));
}

static void on_cell(void *data, size_t size, void *context)
{
    struct parse *parse = context;
    struct table *table = parse->table;
    size_t start = table->text.size;
    bytes_add(&table->text, data, size);
    bytes_add(&table->text, "", 1);
    const char *cell = unguard(text_trim(table->text.data + start));
    if (++parse->seen_cells > TABLE_MAX_COLUMNS) {
        if (*cell)
            refuse(parse, "there are more columns than the limit of 256");
        return;
    }
    *LIST_APPEND(&table->cells) = (uint32_t)(cell - table->text.data);
    if (*cell)
        parse->row.cell_count = (uint32_t)parse->seen_cells;
}

static void refuse_twin_columns(struct parse *parse)
{
    const struct table *table = parse->table;
    for (size_t i = 0; i < table->columns.count; i++) {
        const struct table_column *column = &table->columns.items[i];
        if (*column->name && table_find_column(table, column->name) != column) {
            char cause[128];
            TEXT_FORMAT(cause, "two columns are named '%s'", column->name);
            refuse(parse, cause);
        }
    }
}

static void try_header(struct parse *parse)
{
    struct table *table = parse->table;
    for (size_t i = 0; i < parse->row.cell_count; i++) {
        struct table_column *column = LIST_APPEND(&table->columns);
        table_column_name_of(table_cell(table, &parse->row, i), column->name, sizeof column->name);
    }
    size_t found = 0;
    const char *missing = NULL;
    for (const char *const *name = parse->format->required; name && *name; name++) {
        if (table_find_column(table, *name))
            found++;
        else if (!missing)
            missing = *name;
    }
    if (found > parse->most_found || !parse->missing) {
        parse->most_found = found;
        parse->missing = missing;
    }
    if (missing)
        table->columns.count = 0;
    refuse_twin_columns(parse);
}

/* As where two files were joined, or a printed page began. */
static bool repeats_header(const struct table *table, const struct table_line *row)
{
    for (size_t i = 0; i < table->columns.count; i++) {
        char name[sizeof table->columns.items->name];
        table_column_name_of(table_cell(table, row, i), name, sizeof name);
        if (!text_equal(name, table->columns.items[i].name))
            return false;
    }
    return true;
}

static void keep_row(struct parse *parse)
{
    struct table *table = parse->table;
    if (parse->row.cell_count > table->columns.count)
        refuse(parse, "there are more cells than the header has; a cell that holds the separator "
                      "must be in quotes");
    else if (table->rows.count == TABLE_MAX_ROWS)
        refuse(parse, "there are more rows than the limit of 1,000,000");
    if (parse->failed)
        return;
    *LIST_APPEND(&table->rows) = parse->row;
    for (size_t i = 0; i < parse->row.cell_count; i++) {
        const char *cell = table_cell(table, &parse->row, i);
        struct written_number number;
        if (strpbrk(cell, ".,") && number_read(cell, &number) && !number.doubtful)
            table->columns.items[i].marks |= number.mark;
    }
}

static void on_row(int terminator, void *context)
{
    (void)terminator;
    struct parse *parse = context;
    struct table *table = parse->table;
    const struct table_line *row = &parse->row;
    bool remark = row->cell_count == 1 && *table_cell(table, row, 0) == '#';
    table->cells.count = row->first_cell + row->cell_count;
    if (row->cell_count && !remark) {
        if (!table->columns.count)
            try_header(parse);
        else if (!repeats_header(table, row))
            keep_row(parse);
    }
    parse->in_row = false;
}

static int is_blank(unsigned char byte)
{
    return byte == ' ';
}

/*
 * Line by line, so that each row knows where it starts. An inch mark in a cell is let through; but
 * once a row runs over several lines, a stray quote could be swallowing rows, so none is.
 */
static void parse_lines(struct parse *parse, struct csv_parser *parser, const char *text)
{
    for (uint32_t number = 1; *text && !parse->failed; number++) {
        if (!parse->table->columns.count && number > HEADER_WITHIN_LINES)
            return;
        csv_set_opts(parser, CSV_REPALL_NL | (parse->in_row ? CSV_STRICT : 0));
        if (!parse->in_row) {
            parse->row = (struct table_line){number, (uint32_t)parse->table->cells.count, 0};
            parse->seen_cells = 0;
            parse->in_row = true;
        }
        size_t length = strcspn(text, "\n");
        if (csv_parse(parser, text, length, on_cell, on_row, parse) != length ||
            csv_parse(parser, "\n", 1, on_cell, on_row, parse) != 1)
            break;
        text += length + (text[length] != '\0');
    }
    if (parse->in_row)
        refuse(parse, "a quotation mark is opened here and not closed");
}

static struct table *parse_with(struct parse *parse, const char *name, const char *text,
                                char delimiter)
{
    struct table *table = parse->table = xcalloc(1, sizeof *table);
    table->name = xstrdup(name);
    table->delimiter = delimiter;
    parse->in_row = parse->failed = false;

    struct csv_parser parser;
    csv_init(&parser, 0);
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_space_func(&parser, is_blank);
    csv_set_blk_size(&parser, 65536);
    parse_lines(parse, &parser, text);
    csv_free(&parser);
    return table;
}

static void report_no_header(const struct parse *parse, const char *name, struct error *err)
{
    if (!parse->missing) {
        error_format(err, ERROR_INPUT, "%s: the file is empty", name);
        return;
    }
    error_format(err, ERROR_INPUT, "%s: no header row has the column '%s'; the file needs", name,
                 parse->missing);
    for (const char *const *column = parse->format->required; *column; column++)
        TEXT_APPEND(err->message, "%s %s", column == parse->format->required ? "" : ",", *column);
}

/* The separator is the one that yields the header; of several, the one that splits it finest. */
static char find_delimiter(const char *name, const struct bytes *text,
                           const struct table_format *format, struct error *err)
{
    const char *end = text->data;
    for (int line = 0; line <= HEADER_WITHIN_LINES && *end; line++)
        end = strchrnul(end + 1, '\n');
    char *head = xasprintf("%.*s", (int)(end - text->data), text->data);

    struct parse parse = {.format = format, .err = err};
    char best = '\0';
    size_t most_columns = 0;
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        struct table *trial = parse_with(&parse, name, head, *delimiter);
        if (trial->columns.count > most_columns) {
            most_columns = trial->columns.count;
            best = *delimiter;
        }
        table_close(trial);
    }
    free(head);
    if (!best && !(parse.failed && !parse.missing))
        report_no_header(&parse, name, err);
    return best;
}

struct table *table_parse(const char *name, const char *data, size_t size,
                          const struct table_format *format, struct error *err)
{
    struct bytes text;
    if (!text_decode(name, data, size, format->encoding, &text, err))
        return NULL;
    struct parse parse = {.format = format, .err = err};
    char delimiter = find_delimiter(name, &text, format, err);
    struct table *table = delimiter ? parse_with(&parse, name, text.data, delimiter) : NULL;
    bytes_free(&text);
    if (!parse.failed)
        return table;
    table_close(table);
    return NULL;
}

struct table *table_read(const char *path, const struct table_format *format, struct error *err)
{
    struct bytes file;
    if (!file_read(path, TABLE_MAX_MIB * MEBIBYTE, &file, err))
        return NULL;
    struct table *table = table_parse(path, file.data, file.size, format, err);
    bytes_free(&file);
    return table;
}

void table_close(struct table *table)
{
    if (!table)
        return;
    free(table->name);
    bytes_free(&table->text);
    free(table->cells.items);
    free(table->rows.items);
    free(table->columns.items);
    free(table);
}

const char *table_name(const struct table *table)
{
    return table->name;
}

size_t table_row_count(const struct table *table)
{
    return table->rows.count;
}

struct row table_row(const struct table *table, size_t index)
{
    return (struct row){table, index};
}

size_t table_column_count(const struct table *table)
{
    return table->columns.count;
}

const char *table_column_name(const struct table *table, size_t index)
{
    return table->columns.items[index].name;
}

bool table_has_column(const struct table *table, const char *column)
{
    return table_find_column(table, column) != NULL;
}
