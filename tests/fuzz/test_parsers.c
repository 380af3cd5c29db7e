/*
 * Mutates good inputs of each parser of ours. Each must give a result or an input error that says
 * something; the sanitizers see to the rest. For a longer run than CI's:
 *
 *     build-sanitize/tests/fuzz_test_parsers [TIMES_AS_LONG [SEED]]
 */
#include "tests/support/scratch_station.h"

#include <stdio.h>

#include "base/embedded.h"
#include "base/file.h"
#include "base/random.h"
#include "base/text/text.h"
#include "db/import/import.h"
#include "fixtures/real_jig.h"
#include "fixtures/virtual/virtual_jig.h"
#include "limits/judge/defect_list.h"
#include "limits/judge/judge.h"

typedef bool parser(const struct bytes *input, struct error *err);

static struct random dice = {1};
static unsigned long scale = 1;
static struct scratch_station station;
static const char *input_path;

static void mutate(struct bytes *input)
{
    static const char *const pieces[] = {",",
                                         ";",
                                         "\"",
                                         "\n",
                                         "\r",
                                         "-",
                                         ".",
                                         "0",
                                         "1e308",
                                         "-1",
                                         "=",
                                         "[",
                                         "]",
                                         "\t",
                                         " ",
                                         "0x",
                                         "\xEF\xBB\xBF",
                                         "\xFF\xFE",
                                         "é",
                                         "\xE4",
                                         "%s",
                                         "/0",
                                         "nan",
                                         "4294967296",
                                         "1e-320",
                                         "null",
                                         "99999999999999999999"};
    size_t at = random_below(&dice, input->size + 1);
    size_t span = random_below(&dice, 1 + (input->size - at < 24 ? input->size - at : 24));
    size_t from = random_below(&dice, input->size + 1);
    struct bytes output = {0};
    bytes_add(&output, input->data, at);
    switch (random_below(&dice, 6)) {
    case 0:
        bytes_add(&output, (char[]){(char)random_next(&dice)}, 1);
        break;
    case 1:
        bytes_add(&output, input->data + from, random_below(&dice, input->size - from + 1) % 300);
        span = 0;
        break;
    case 2:
        break;
    default:
        bytes_add_text(&output, pieces[random_below(&dice, COUNT_OF(pieces))]);
        span = span % 2 ? 0 : strcspn(input->data + at, ",\n=");
    }
    bytes_add(&output, input->data + at + span, input->size - at - span);
    bytes_free(input);
    *input = output;
}

/* Gives how many of the mutants were accepted. */
static unsigned long fuzz(parser *parse, const char *good, unsigned long rounds)
{
    unsigned long accepted = 0;
    for (unsigned long round = 0; round <= rounds * scale; round++) {
        struct bytes input = {0};
        struct error err = {0};
        bytes_add_text(&input, good);
        for (uint64_t n = round ? 1 + random_below(&dice, 3) : 0; n > 0; n--)
            mutate(&input);
        bool ok = parse(&input, &err);
        require(ok || (round && err.kind == ERROR_INPUT && strlen(err.message) > 10),
                "error %d, '%s', for:\n%s", err.kind, err.message, input.data);
        accepted += ok && round;
        bytes_free(&input);
    }
    return accepted;
}

static const char *as_file(const struct bytes *input)
{
    FILE *file = fopen(input_path, "w");
    require(file && fwrite(input->data, 1, input->size, file) == input->size, "cannot write");
    fclose(file);
    return input_path;
}

static bool parse_defects(const struct bytes *input, struct error *err)
{
    struct findings findings = {0};
    bool ok = defect_list_read(as_file(input), NULL, station.module, &findings, err);
    if (ok)
        judge_findings(station.module, &findings);
    findings_clear(&findings);
    return ok;
}

static void defect_lists(void **state)
{
    (void)state;
    assert_true(fuzz(parse_defects,
                     "kind,x_mm,y_mm,length_mm,width_mm,depth_mm,item\nspot,2,5,0.3,\"0,2\"\n"
                     "line,3,5,2.8,0.04 mm\nchip,20,-4,3,0.3,0.5\nvisual,,,,,,1.6\n",
                     3000));
}

static const char *table_in_hand;
static json_t *tables;

static bool parse_table(const struct bytes *input, struct error *err)
{
    json_t *edited = json_copy(tables);
    json_put(edited, table_in_hand, *input->data ? json_text(input->data) : json_string(""));
    struct module *module = module_restore(edited, err);
    bool ok = module != NULL;
    module_close(module);
    json_decref(edited);
    return ok;
}

static void limits_tables(void **state)
{
    (void)state;
    static const char *const ids[] = {"WH2004A-CFH-JT", "COG-T430MBWO-02"};
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        struct error err;
        struct module *module = module_open(ids[i], NULL, &err);
        assert_ok(module, err);
        json_t *text;
        tables = module->tables;
        json_object_foreach (tables, table_in_hand, text)
            if (text_equal(path_extension(table_in_hand), "csv"))
                fuzz(parse_table, json_string_value(text), 25);
        module_close(module);
    }
}

static bool parse_import(const struct bytes *input, struct error *err)
{
    struct import_result result;
    assert_ok(db_begin(station.db, err), *err);
    bool ok = import_file(station.db, as_file(input), &(struct import_options){.close = true},
                          &result, err);
    import_result_clear(&result);
    assert_false(db_end(station.db, false, err));
    return ok;
}

static void imports(void **state)
{
    (void)state;
    assert_true(fuzz(parse_import,
                     "lot,supplier,module,lot_size,received,serial,verdict,class,tested_at,idd_ma\n"
                     "A,S,COG1602A,2,2026-01-05,1,OK,,2026-01-05 08:00,0.16\n"
                     "A,S,COG1602A,2,5 Jan 2026,2,NG,major,13/01/2026 8:01 PM,0.3\n",
                     400));
}

static bool parse_jig(const struct bytes *input, struct error *err)
{
    struct jig_settings settings;
    bool ok = real_jig_read_settings(as_file(input), &settings, err);
    if (ok)
        jig_settings_free(&settings);
    return ok;
}

/* Reading a jig file's settings checks all of it, and opens no device. */
static void jig_files(void **state)
{
    (void)state;
    unsigned long accepted = 0;
    for (const struct embedded_file *file = fixtures_files; file->path; file++)
        if (strstr(file->path, "examples/"))
            accepted += fuzz(parse_jig, file->start, 200);
    assert_true(accepted);
}

static bool parse_fault(const struct bytes *input, struct error *err)
{
    const char *fault = input->data;
    struct jig *jig = virtual_jig_open(
        station.module, &(struct virtual_options){.faults = &fault, .fault_count = 1}, err);
    bool ok = jig != NULL;
    jig_close(jig);
    return ok;
}

static void virtual_faults(void **state)
{
    (void)state;
    size_t count;
    struct fault_help *faults = virtual_fault_examples(station.module, &count);
    assert_true(count > 30);
    for (size_t i = 0; i < count; i++)
        fuzz(parse_fault, faults[i].example, 20);
    free(faults);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        scale = strtoul(argv[1], NULL, 10);
    if (argc > 2)
        dice.state = strtoul(argv[2], NULL, 10);
    station = scratch_station_open("fuzz.db", "AH1602B-TMI-JT");
    input_path = scratch_path("input");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(defect_lists), cmocka_unit_test(limits_tables),  cmocka_unit_test(imports),
        cmocka_unit_test(jig_files),    cmocka_unit_test(virtual_faults),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    scratch_station_close(&station);
    return failed;
}
