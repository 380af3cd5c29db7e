#include "station/demo/history.h"

#include <string.h>
#include <time.h>

#include "base/clock.h"
#include "base/embedded.h"
#include "base/text/text.h"
#include "db/lots/lots.h"
#include "station/demo/history_unit.h"
#include "station/sequence/runner.h"

#define PLAN "demo/history.csv"
#define PERSON "sample-history"
#define SEED 1
#define SHIFT_START_S INT64_C(30600)
#define UNIT_PERIOD_S 45
#define MADE_BEFORE_DAYS 30 /* from the date code to the receipt, rounded down to a run of */
#define PRODUCTION_RUN_DAYS 28
#define CALIBRATION_DAYS 90

/* The station has lately had a worn socket. */
#define WORN_DAYS 10
#define WORN_ERROR_SHARE 0.22
#define USUAL_ERROR_SHARE 0.004

/* A row of the plan: lots of one supplier's module, evenly spread over some days. */
struct run_of_lots {
    struct db *db;
    struct history_made *made;
    struct random *random;
    struct row row;
    struct recipe recipe;
    int64_t today_s;
    int64_t lots;
    int64_t first_days_ago;
    int64_t last_days_ago;
    int64_t lot_size;
    int64_t calibration_days_left;
};

/* The lot in hand. */
struct delivery {
    char name[NAME_SIZE];
    int64_t days_ago;
    int64_t attempts;
};

static struct delivery delivery_of(const struct run_of_lots *run, int64_t index, size_t number)
{
    int64_t span = run->first_days_ago - run->last_days_ago;
    struct delivery lot = {.days_ago =
                               run->first_days_ago - (index ? span * index / (run->lots - 1) : 0)};
    TEXT_FORMAT(lot.name, "SAMPLE-%s%02zu", row_text(run->row, "code"), number);
    return lot;
}

static json_t *calibration_then(const struct run_of_lots *run, int64_t days_ago)
{
    int64_t days_on = (run->calibration_days_left + days_ago) % CALIBRATION_DAYS - days_ago;
    char date[TIMESTAMP_SIZE], expires[TIMESTAMP_SIZE];
    timestamp_format(run->today_s + (days_on - CALIBRATION_DAYS) * S_PER_DAY, date);
    timestamp_format(run->today_s + days_on * S_PER_DAY, expires);
    return json_pack("{ssssss}", "id", "sample", "date", date, "expires", expires);
}

/* Frees the record. */
static bool store(const struct run_of_lots *run, struct delivery *lot, struct record *record,
                  struct error *err)
{
    TEXT_COPY(record->lot, lot->name);
    TEXT_COPY(record->operator_name, PERSON);
    TEXT_COPY(record->station, "sample-station");
    timestamp_format(run->today_s - lot->days_ago * S_PER_DAY + SHIFT_START_S +
                         lot->attempts++ * UNIT_PERIOD_S,
                     record->tested_at);
    json_put_text(record->context, "jig", "made-up sample history");
    json_put(record->context, "calibration", calibration_then(run, lot->days_ago));
    record_conclude(record, run->recipe.module);
    bool ok = records_store(run->db, record, run->recipe.module, err);
    record_free(record);
    return ok;
}

static bool add_error(const struct run_of_lots *run, struct delivery *lot, const char *serial,
                      struct error *err)
{
    struct record *record = record_new(run->recipe.module, serial);
    record->is_virtual = true;
    TEXT_COPY(record->error, "the socket makes no contact (made up)");
    return store(run, lot, record, err);
}

static bool add_unit(const struct run_of_lots *run, struct delivery *lot, int64_t number,
                     struct error *err)
{
    char serial[NAME_SIZE];
    TEXT_FORMAT(serial, "%s-%03d", lot->name, (int)number);
    double error_share = lot->days_ago <= WORN_DAYS ? WORN_ERROR_SHARE : USUAL_ERROR_SHARE;
    if (random_uniform(run->random, 0, 1) < error_share && !add_error(run, lot, serial, err))
        return false;
    struct record *record = history_unit_new(&run->recipe, serial, run->random);
    const struct record *model = run->recipe.model;
    if (text_equal(serial, model->serial)) {
        for (size_t i = 0; i < model->findings.count; i++)
            *LIST_APPEND(&record->findings) = model->findings.items[i];
        bytes_add(&record->picture, model->picture.data, model->picture.size);
    } else {
        history_unit_spoil(record, &run->recipe, run->random);
    }
    run->made->units++;
    return store(run, lot, record, err);
}

static struct lot *open_lot(const struct run_of_lots *run, const struct delivery *lot,
                            struct error *err)
{
    struct lot_details details;
    if (!lot_details_default(&details, run->recipe.module, err))
        return NULL;
    char received[TIMESTAMP_SIZE];
    timestamp_format(run->today_s - lot->days_ago * S_PER_DAY, received);
    int64_t runs_ago = lot->days_ago / PRODUCTION_RUN_DAYS + 1;
    time_t made_s = run->today_s - (runs_ago * PRODUCTION_RUN_DAYS + MADE_BEFORE_DAYS) * S_PER_DAY;
    struct tm made = {0};
    gmtime_r(&made_s, &made);
    TEXT_FORMAT(details.date_code, "%02d%02d", made.tm_year % 100, made.tm_yday / 7 + 1);
    TEXT_COPY(details.received, received);
    TEXT_COPY(details.name, lot->name);
    TEXT_COPY(details.supplier, row_text(run->row, "supplier"));
    TEXT_COPY(details.opened_by, PERSON);
    details.size = run->lot_size;
    details.nature = NATURE_VIRTUAL;
    return lot_open(run->db, &details, run->recipe.module, err);
}

static bool add_lot(struct run_of_lots *run, int64_t index, struct error *err)
{
    struct delivery delivery = delivery_of(run, index, ++run->made->lots);
    run->recipe.lot_seed = random_next(run->random);
    run->recipe.drift_share = (double)(index + 1) / (double)run->lots;
    struct lot *lot = open_lot(run, &delivery, err);
    bool ok = lot != NULL;
    for (int64_t number = 1; ok && number <= lot->sample_size; number++)
        ok = add_unit(run, &delivery, number, err);
    lot_free(lot);
    lot = ok ? lot_close(run->db, delivery.name, PERSON, err) : NULL;
    ok = lot != NULL;
    lot_free(lot);
    return ok;
}

/* The first unit of the run's last lot is really tested, so its findings and picture are true. */
static struct record *test_model(const struct run_of_lots *run, struct error *err)
{
    const char *fault = row_text(run->row, "pictured");
    const struct virtual_options options = {.seed = SEED, .faults = &fault, .fault_count = 1};
    struct jig_setup *setup = jig_setup_open(VIRTUAL_JIG, run->recipe.module, &options, err);
    if (!setup)
        return NULL;
    char serial[NAME_SIZE];
    TEXT_FORMAT(serial, "%s-001", delivery_of(run, 0, run->made->lots + (size_t)run->lots).name);
    struct operator_ui ui = {.checklist = checklist_all_in_order};
    struct record *record =
        runner_test(setup, serial, (struct run_options){.ui = &ui, .registers_proven = true});
    jig_setup_close(setup);
    return record;
}

static double figure_or_none(struct row row, const char *column)
{
    double value;
    return text_to_number(row_text(row, column), &value) ? value : NAN;
}

/* A row that has nothing `pictured` keeps the model of the row before. */
static bool add_run(struct run_of_lots run, struct record **model, struct error *err)
{
    struct row row = run.row;
    struct module *module = module_open(row_text(row, "module"), NULL, err);
    run.recipe = (struct recipe){
        .module = module,
        .drift = row_text(row, "drift"),
        .drift_to = figure_or_none(row, "drift_to"),
        .defective_share = figure_or_none(row, "defective_pct") / 100,
        .defects = row_text(row, "defects"),
        .cluster = {figure_or_none(row, "cluster_x"), figure_or_none(row, "cluster_y")},
    };
    bool ok = module && row_integer(row, "lots", &run.lots, err) &&
              row_integer(row, "first_days_ago", &run.first_days_ago, err) &&
              row_integer(row, "last_days_ago", &run.last_days_ago, err) &&
              row_integer(row, "lot_size", &run.lot_size, err) &&
              row_integer(row, "calibration_days_left", &run.calibration_days_left, err);
    if (ok && (!*model || *row_text(row, "pictured"))) {
        record_free(*model);
        *model = test_model(&run, err);
        ok = *model != NULL;
    }
    run.recipe.model = *model;
    for (int64_t index = 0; ok && index < run.lots; index++)
        ok = add_lot(&run, index, err);
    module_close(module);
    return ok;
}

static bool add_runs(struct db *db, const struct table *plan, struct history_made *made,
                     struct error *err)
{
    struct lots lots;
    struct lot_filter first = {.supplier = row_text(table_row(plan, 0), "supplier")};
    bool ok = lots_list(db, first, &lots, err);
    free(lots.items);
    struct random random = {SEED};
    struct record *model = NULL;
    struct run_of_lots run = {
        .db = db, .made = made, .random = &random, .today_s = time(NULL) / S_PER_DAY * S_PER_DAY};
    for (size_t i = 0; ok && lots.count == 0 && i < table_row_count(plan); i++) {
        run.row = table_row(plan, i);
        ok = add_run(run, &model, err);
    }
    record_free(model);
    return ok;
}

bool history_make(struct db *db, struct history_made *made, struct error *err)
{
    *made = (struct history_made){0};
    const char *text = embedded_text(station_files, PLAN);
    const struct table_format format = {.required = (const char *const[]){"supplier", NULL}};
    struct table *plan = table_parse(PLAN, text, strlen(text), &format, err);
    bool ok = plan && db_begin(db, err) && db_end(db, add_runs(db, plan, made, err), err);
    table_close(plan);
    return ok;
}
