#include "base/random.h"
#include "base/text/text.h"
#include "db/verify.h"
#include "tests/support/scratch_station.h"

#define MODULE "AH1602B-TMI-JT"
#define TFT "COG-T430MBWO-02"

/* Major takes 20 units with Ac 0, and minor 32 with Ac 2. */
#define TWO_SIZES 200
/* Major takes both units and minor too, each with Ac 0. */
#define TINY 2

static struct error err;

static void assert_tally(const struct scratch_station *station, const char *name,
                         enum lot_class class, int64_t inspected, int64_t defectives)
{
    struct lot *lot = scratch_station_lot(station, name);
    assert_int_equal(lot->classes[class].inspected, inspected);
    assert_int_equal(lot->classes[class].defectives, defectives);
    lot_free(lot);
}

static enum severity severity_of(const struct scratch_station *station, const char *name,
                                 enum lot_class class)
{
    struct lot *lot = scratch_station_lot(station, name);
    enum severity severity = lot->classes[class].severity;
    lot_free(lot);
    return severity;
}

static enum decision close_lot(const struct scratch_station *station, const char *name)
{
    struct lot *lot = lot_close(station->db, name, "engineer-1", &err);
    assert_ok(lot, err);
    enum decision decision = lot->decision;
    lot_free(lot);
    return decision;
}

/* A tiny lot for each letter, which is its first unit's result. */
static void run_lots(const struct scratch_station *station, const char *prefix, const char *results)
{
    assert_ok(db_begin(station->db, &err), err);
    for (size_t i = 0; results[i]; i++) {
        char name[NAME_SIZE];
        TEXT_FORMAT(name, "%s%zu", prefix, i + 1);
        scratch_station_open_lot(station, name, TINY);
        scratch_station_store_all(station, name, (const char[]){results[i], 0});
        scratch_station_finish_lot(station, name);
    }
    assert_ok(db_end(station->db, true, &err), err);
}

static void assert_verified(const struct scratch_station *station)
{
    struct verification result;
    assert_ok(db_verify(station->db, NULL, &result, &err), err);
    require(!result.problem_count, "%s", json_string_value(json_array_get(result.problems, 0)));
    json_decref(result.problems);
}

static void each_class_counts_its_own_first_units(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("classes.db", TFT);
    scratch_station_open_lot(&station, "L", TWO_SIZES);
    scratch_station_store_all(&station, "L",
                              "mPPPPPPPPPPPPPPPPPPP"
                              "MPPPPPPPPPP");
    assert_tally(&station, "L", LOT_MAJOR, 20, 0);
    assert_tally(&station, "L", LOT_MINOR, 31, 1);
    assert_tally(&station, "L", LOT_TOTAL, 31, 2);
    assert_int_equal(close_lot(&station, "L"), DECISION_OPEN);
    scratch_station_store_all(&station, "L", "Pmmm");
    assert_tally(&station, "L", LOT_MINOR, 32, 1);
    /* The three that failed beyond the largest sample would reject it. */
    assert_int_equal(close_lot(&station, "L"), DECISION_OPEN);
    lot_free(lot_close_despite_doubt(station.db, "L", "engineer-1", "from the floor", &err));
    assert_int_equal(close_lot(&station, "L"), DECISION_ACCEPTED);

    scratch_station_open_lot(&station, "T", TWO_SIZES);
    scratch_station_store_all(&station, "T",
                              "mmPPPPPPPPPPPPPPPPPP"
                              "M");
    assert_int_equal(close_lot(&station, "T"), DECISION_REJECTED);
    scratch_station_close(&station);
}

static void an_awkward_unit_cannot_be_swapped_out(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("owed.db", MODULE);
    scratch_station_open_lot(&station, "L", TWO_SIZES);
    scratch_station_store_all(&station, "L",
                              "PEIPPPPPPPPPPPPPPPPPPPPPPPPPPPPP"
                              "PP");
    struct lot *lot = scratch_station_lot(&station, "L");
    assert_int_equal(lot->next_position, lot->draw.items[1]);
    assert_int_equal(lot_units_needed(lot), 2);
    lot_free(lot);
    assert_int_equal(close_lot(&station, "L"), DECISION_OPEN);

    scratch_station_void(&station, "L-2", 1);
    assert_tally(&station, "L", LOT_MINOR, 31, 0);
    scratch_station_store(&station, "L", "L-3", 'M');
    assert_tally(&station, "L", LOT_MAJOR, 20, 1);
    scratch_station_store(&station, "L", "L-3", 'P');
    assert_int_equal(close_lot(&station, "L"), DECISION_REJECTED);
    scratch_station_close(&station);
}

static void a_unit_that_comes_back_leaves_its_spare_in_the_sample(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("spare.db", MODULE);
    scratch_station_open_lot(&station, "L", TWO_SIZES);
    scratch_station_store_all(&station, "L", "EmmPPPPPPPPPPPPPPPPPPPPPPPPPPPPP");
    scratch_station_void(&station, "L-1", 1);
    scratch_station_store_all(&station, "L", "m");
    assert_tally(&station, "L", LOT_MINOR, 32, 3);
    scratch_station_store(&station, "L", "L-1", 'P');
    scratch_station_store(&station, "L", "L-2", 'P');
    assert_tally(&station, "L", LOT_MINOR, 32, 3);
    struct lot *lot = scratch_station_lot(&station, "L");
    assert_string_equal(lot->units.items[32].serial, "L-1");
    assert_int_equal(lot->units.items[32].position, lot->draw.items[0]);
    lot_free(lot);
    assert_int_equal(close_lot(&station, "L"), DECISION_REJECTED);
    scratch_station_close(&station);
}

static void a_voided_unit_is_replaced_or_keeps_its_place(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("void.db", MODULE);
    scratch_station_open_lot(&station, "L", TWO_SIZES);
    scratch_station_store_all(&station, "L", "MPPPPPPPPPPPPPPPPPPPPPPPPPPPPPPP");
    scratch_station_void(&station, "L-1", 1);
    struct lot *lot = scratch_station_lot(&station, "L");
    assert_int_equal(lot->decision, DECISION_OPEN);
    assert_int_equal(lot->next_position, lot->draw.items[32]);
    lot_free(lot);
    scratch_station_store(&station, "L", "L-1", 'M');
    assert_int_equal(close_lot(&station, "L"), DECISION_REJECTED);

    struct attempts attempts;
    assert_ok(records_find(station.db, (struct attempt_filter){.serial = "L-1"}, &attempts, &err),
              err);
    assert_false(records_void(station.db, attempts.items[1].record->uid, "a", "b", &err));
    assert_contains(err.message, "counts are final");
    attempts_clear(&attempts);
    scratch_station_close(&station);
}

static void switching_is_by_supplier_module_and_class(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("switch.db", MODULE);
    run_lots(&station, "A", "MPMP");
    assert_int_equal(severity_of(&station, "A3", LOT_MAJOR), SEVERITY_NORMAL);
    assert_int_equal(severity_of(&station, "A4", LOT_MAJOR), SEVERITY_TIGHTENED);
    assert_int_equal(severity_of(&station, "A4", LOT_MINOR), SEVERITY_NORMAL);

    const char *const suppliers[] = {"Another sample", "SAMPLE SUPPLIER"};
    for (int same = 0; same < 2; same++) {
        struct lot_details details = scratch_station_details(&station, suppliers[same], TINY);
        TEXT_COPY(details.supplier, suppliers[same]);
        lot_free(lot_open(station.db, &details, station.module, &err));
        assert_int_equal(severity_of(&station, details.name, LOT_MAJOR),
                         same ? SEVERITY_TIGHTENED : SEVERITY_NORMAL);
    }
    struct scratch_station other = scratch_station_open("switch.db", TFT);
    scratch_station_open_lot(&other, "T", TINY);
    assert_int_equal(severity_of(&other, "T", LOT_MAJOR), SEVERITY_NORMAL);
    scratch_station_close(&other);
    scratch_station_close(&station);
}

static void a_resubmitted_lot_is_no_part_of_the_history(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("again.db", MODULE);
    run_lots(&station, "A", "PM");
    struct lot_details details = scratch_station_details(&station, "again", TINY);
    TEXT_COPY(details.resubmits, "A1");
    assert_null(lot_open(station.db, &details, station.module, &err));
    TEXT_COPY(details.resubmits, "A2");
    lot_free(lot_open(station.db, &details, station.module, &err));
    scratch_station_store_all(&station, "again", "M");
    assert_int_equal(close_lot(&station, "again"), DECISION_REJECTED);
    run_lots(&station, "B", "P");
    assert_int_equal(severity_of(&station, "B1", LOT_MAJOR), SEVERITY_NORMAL);
    scratch_station_close(&station);
}

static bool take_step(const struct scratch_station *station, enum standing_step step)
{
    struct standing standing;
    assert_ok(standing_load(station->db, SAMPLE_SUPPLIER, MODULE, NATURE_REAL, &standing, &err),
              err);
    return standing_take_step(station->db, &standing, step, "engineer-1", "as agreed", &err);
}

static void inspection_stops_until_a_corrective_action(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("stop.db", MODULE);
    run_lots(&station, "A",
             "MM"
             "MMMM");
    assert_false(take_step(&station, STEP_CORRECTIVE_ACTION));
    scratch_station_open_lot(&station, "waiting", TINY);
    run_lots(&station, "B", "M");

    struct lot_details details = scratch_station_details(&station, "next", TINY);
    assert_null(lot_open(station.db, &details, station.module, &err));
    assert_contains(err.message, "is stopped");
    struct record *record = scratch_station_record(&station, "waiting", "S", 'P');
    struct admission admission;
    assert_false(records_admit(station.db, record, &admission, &err));
    assert_ok(take_step(&station, STEP_CORRECTIVE_ACTION), err);
    assert_ok(records_admit(station.db, record, &admission, &err), err);
    scratch_station_open_lot(&station, "next", TINY);
    assert_int_equal(severity_of(&station, "next", LOT_MAJOR), SEVERITY_TIGHTENED);
    assert_verified(&station);
    record_free(record);
    scratch_station_close(&station);
}

static void reduced_needs_approval_and_ends_between_ac_and_re(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("reduced.db", MODULE);
    run_lots(&station, "A", "PPPPPPPPP");
    assert_false(take_step(&station, STEP_APPROVE_REDUCED));
    run_lots(&station, "B", "PP");
    assert_int_equal(severity_of(&station, "B2", LOT_MAJOR), SEVERITY_NORMAL);
    assert_ok(take_step(&station, STEP_APPROVE_REDUCED), err);

    scratch_station_open_lot(&station, "R", 1000); /* major: 32 units, Ac 0, Re 2 */
    scratch_station_store_all(&station, "R", "M");
    assert_int_equal(scratch_station_finish_lot(&station, "R"), DECISION_ACCEPTED);
    assert_tally(&station, "R", LOT_MAJOR, 32, 1);
    run_lots(&station, "C", "P");
    assert_int_equal(severity_of(&station, "C1", LOT_MAJOR), SEVERITY_NORMAL);
    assert_int_equal(severity_of(&station, "C1", LOT_MINOR), SEVERITY_REDUCED);
    scratch_station_close(&station);
}

static void virtual_lots_have_a_history_of_their_own(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("virtual.db", MODULE);
    station.is_virtual = true;
    run_lots(&station, "V", "MM");
    scratch_station_open_lot(&station, "real", TWO_SIZES);
    struct lot *before = scratch_station_lot(&station, "real");
    assert_int_equal(before->classes[LOT_MAJOR].severity, SEVERITY_TIGHTENED);
    station.is_virtual = false;
    scratch_station_store_all(&station, "real", "P");
    struct lot *after = scratch_station_lot(&station, "real");
    assert_int_equal(after->classes[LOT_MAJOR].severity, SEVERITY_NORMAL);
    assert_int_equal(after->draw.items[0], before->draw.items[0]);

    scratch_station_open_lot(&station, "virtual", TWO_SIZES);
    assert_int_equal(severity_of(&station, "virtual", LOT_MAJOR), SEVERITY_NORMAL);
    station.is_virtual = true;
    scratch_station_store_all(&station, "virtual", "P");
    assert_int_equal(severity_of(&station, "virtual", LOT_MAJOR), SEVERITY_TIGHTENED);
    assert_verified(&station);
    lot_free(before);
    lot_free(after);
    scratch_station_close(&station);
}

enum {
    SERIALS = 12,
    STEPS = 40,
    RANDOM_LOTS = 25
};

/* The rules again, in the plainest terms: each serial's results in order, '-' once voided. */
struct model {
    char results[SERIALS][STEPS + 1];
    int order[SERIALS];
    int drawn;
};

static void assert_as_modelled(const struct scratch_station *station, const char *name,
                               const struct model *model)
{
    struct lot *lot = scratch_station_lot(station, name);
    bool rejected = false;
    for (enum lot_class which = 0; which < LOT_CLASS_COUNT; which++) {
        const struct class_tally *tally = &lot->classes[which];
        int place = 0;
        int inspected = 0;
        int defectives = 0;
        for (int i = 0; i < model->drawn && place < tally->plan.n; i++) {
            const char *results = model->results[model->order[i]];
            const char *first = strpbrk(results, "PMm");
            place += first || results[strlen(results) - 1] != '-';
            inspected += first != NULL;
            defectives += first && strchr((const char *[]){"M", "m", "Mm"}[which], *first);
        }
        assert_int_equal(tally->inspected, inspected);
        assert_int_equal(tally->defectives, defectives);
        rejected |= defectives >= tally->plan.re;
    }
    assert_int_equal(lot->decision, rejected ? DECISION_REJECTED : DECISION_OPEN);
    lot_free(lot);
}

static void take_random_step(const struct scratch_station *station, const char *name,
                             struct model *model, struct random *random)
{
    int unit = (int)random_below(random, SERIALS);
    char *results = model->results[unit];
    size_t length = strlen(results);
    char serial[NAME_SIZE];
    TEXT_FORMAT(serial, "%s-%d", name, unit);
    size_t attempt = length ? random_below(random, length) : 0;
    if (length && results[attempt] != '-' && random_below(random, 3) == 0) {
        scratch_station_void(station, serial, attempt + 1);
        results[attempt] = '-';
        return;
    }
    if (!length)
        model->order[model->drawn++] = unit;
    results[length] = "PPPPPPMmmEI"[random_below(random, 11)];
    scratch_station_store(station, name, serial, results[length]);
}

static void any_series_of_tests_and_voids_is_counted_by_the_rules(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("random.db", TFT);
    struct random random = {5};
    for (int i = 0; i < RANDOM_LOTS; i++) {
        char name[NAME_SIZE];
        TEXT_FORMAT(name, "R%d", i);
        struct model model = {0};
        scratch_station_open_lot(&station, name, SERIALS); /* major takes all, the others 5 */
        for (int step = 0; step < STEPS; step += 8) {
            assert_ok(db_begin(station.db, &err), err);
            for (int within = 0; within < 8; within++) {
                take_random_step(&station, name, &model, &random);
                assert_as_modelled(&station, name, &model);
            }
            assert_ok(db_end(station.db, true, &err), err);
        }
    }
    assert_verified(&station);
    scratch_station_close(&station);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_class_counts_its_own_first_units),
        cmocka_unit_test(an_awkward_unit_cannot_be_swapped_out),
        cmocka_unit_test(a_unit_that_comes_back_leaves_its_spare_in_the_sample),
        cmocka_unit_test(a_voided_unit_is_replaced_or_keeps_its_place),
        cmocka_unit_test(switching_is_by_supplier_module_and_class),
        cmocka_unit_test(a_resubmitted_lot_is_no_part_of_the_history),
        cmocka_unit_test(inspection_stops_until_a_corrective_action),
        cmocka_unit_test(reduced_needs_approval_and_ends_between_ac_and_re),
        cmocka_unit_test(virtual_lots_have_a_history_of_their_own),
        cmocka_unit_test(any_series_of_tests_and_voids_is_counted_by_the_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
