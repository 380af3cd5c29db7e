#include <sqlite3.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text/text.h"
#include "db/backup.h"
#include "db/migrate.h"
#include "db/verify.h"
#include "tests/support/scratch_station.h"

#define MODULE "AH1602B-TMI-JT"

static struct error err;

static void digest_file(const char *path, char digest[DIGEST_SIZE])
{
    struct bytes file;
    assert_ok(file_read(path, 16 * MEBIBYTE, &file, &err), err);
    bytes_digest(file.data, file.size, digest);
    bytes_free(&file);
}

static void assert_refused_untouched(const char *path, const char *cause)
{
    char before[DIGEST_SIZE];
    char after[DIGEST_SIZE];
    digest_file(path, before);
    assert_null(db_open(path, DB_WRITE, &err));
    assert_contains(err.message, cause);
    digest_file(path, after);
    assert_string_equal(before, after);
}

static void newer_and_foreign_databases_are_refused_untouched(void **state)
{
    (void)state;
    const char *newer = scratch_path("newer.db");
    db_close(db_open(newer, DB_WRITE, &err));
    assert_int_equal(outside_sql(newer, "PRAGMA user_version = 999"), SQLITE_OK);
    assert_refused_untouched(newer, "newer version");
    const char *foreign = scratch_path("foreign.db");
    assert_int_equal(outside_sql(foreign, "CREATE TABLE songs (title)"), SQLITE_OK);
    assert_refused_untouched(foreign, "not an lcdqc database");
    assert_refused_untouched(scratch_file("text.db", "lot,serial,verdict,class\nL,1,pass,\n"),
                             "not an lcdqc database");
}

static void reading_makes_no_file(void **state)
{
    (void)state;
    struct db *db = db_open(scratch_path("absent/station.db"), DB_READ, &err);
    assert_ok(db, err);
    db_close(db);
    assert_false(file_exists(scratch_path("absent")));
}

static void migrations_are_applied_once_and_all_or_none(void **state)
{
    (void)state;
    struct scratch_station station = scratch_station_open("migrate.db", MODULE);
    const char *path = db_path(station.db);
    scratch_station_store(&station, "", "S", 'P');
    double version = outside_number(path, "PRAGMA user_version");
    struct embedded_file files[] = {
        {"migrations/001_old.sql", "never run again", NULL},
        {"migrations/901_notes.postgresql.sql", "not for SQLite", NULL},
        {"migrations/901_notes.sql", "CREATE TABLE notes AS SELECT serial FROM attempts", NULL},
        {"migrations/902_more.sql", "a mistake", NULL},
        {0},
    };
    assert_false(migrate(station.db, files, &err));
    assert_contains(err.message, "902_more.sql");
    assert_near(outside_number(path, "PRAGMA user_version"), version, 0);

    files[3].start = "INSERT INTO notes VALUES ('more')";
    assert_ok(migrate(station.db, files, &err), err);
    assert_ok(migrate(station.db, files, &err), err);
    assert_near(outside_number(path, "PRAGMA user_version"), 902, 0);
    assert_near(outside_number(path, "SELECT count(*) FROM notes"), 2, 0);
    assert_near(outside_number(path, "SELECT count(*) FROM stations"), 1, 0);
    scratch_station_close(&station);
}

/* The problems as one text, which the caller frees. */
static char *problems_of(const char *path, const char *earlier_head)
{
    struct db *db = db_open(path, DB_READ, &err);
    assert_ok(db, err);
    struct verification result;
    assert_ok(db_verify(db, earlier_head, &result, &err), err);
    char *text = json_dumps(result.problems, 0);
    json_decref(result.problems);
    db_close(db);
    return text;
}

static void assert_problem(const char *path, const char *earlier_head, const char *expected)
{
    char *problems = problems_of(path, earlier_head);
    assert_contains(problems, expected);
    free(problems);
}

#define NO_PROBLEM "[]"

enum {
    WRITERS = 3,
    UNITS_EACH = 15
};

static void write_units(int writer)
{
    struct scratch_station station = scratch_station_open("busy.db", MODULE);
    for (int unit = 0; unit < UNITS_EACH; unit++) {
        char serial[NAME_SIZE];
        TEXT_FORMAT(serial, "%d-%d", writer, unit);
        scratch_station_store(&station, "", serial, 'P');
    }
    scratch_station_close(&station);
}

static void processes_that_start_at_once_share_one_chain(void **state)
{
    (void)state;
    const char *path = scratch_path("busy.db");
    for (int writer = 0; writer < WRITERS; writer++) {
        if (fork() == 0) {
            setenv("CMOCKA_TEST_ABORT", "1", 1);
            write_units(writer);
            _exit(0);
        }
    }
    for (int writer = 0; writer < WRITERS; writer++) {
        int status = -1;
        wait(&status);
        assert_int_equal(status, 0);
    }
    assert_near(outside_number(path, "SELECT sum(units) FROM batch_totals"), WRITERS * UNITS_EACH,
                0);
    assert_problem(path, NULL, NO_PROBLEM);
}

/* Entries: limits, lot opened, lot started, 3 records, a void, lot closed. */
static struct scratch_station make_evidence(const char *file, char picture[], size_t size)
{
    struct scratch_station station = scratch_station_open(file, MODULE);
    scratch_station_open_lot(&station, "L", 100);
    struct record *record = scratch_station_record(&station, "L", "bad", 'M');
    record_measure(record, module_spec(station.module, "idd_ma"), 1.62, 0.01);
    bytes_add_text(&record->picture, "a picture");
    assert_ok(records_store(station.db, record, station.module, &err), err);
    text_copy(picture, size, record->picture_path);
    record_free(record);
    scratch_station_store_all(&station, "L", "PE");
    scratch_station_void(&station, "L-3", 1);
    lot_free(lot_close(station.db, "L", "", &err));
    return station;
}

static const char *copy_of(const struct scratch_station *station, const char *name)
{
    struct backup backup;
    assert_ok(db_backup(station->db, scratch_path(name), &backup, &err), err);
    assert_true(backup.records == 3 && backup.pictures == 1);
    return scratch_path(name);
}

static void edits_are_refused_and_if_forced_are_found(void **state)
{
    (void)state;
    static const struct {
        const char *guard; /* or NULL for a table that has none */
        const char *edit;
        const char *problem;
    } cases[] = {
        {"journal_never_edited", "UPDATE journal SET body = replace(body, '\"fail\"', '\"pass\"')",
         "entry 4 (record of bad) has been edited"},
        {"journal_never_edited", "UPDATE journal SET body = '{' WHERE seq = 5", "makes no sense"},
        {"journal_never_edited",
         "UPDATE journal SET seq = -seq WHERE seq IN (4, 5); "
         "UPDATE journal SET seq = 9 + seq WHERE seq < 0",
         "edited or moved"},
        {"journal_never_deleted", "DELETE FROM journal WHERE seq = 4", "4 to 4 have been removed"},
        {"journal_never_deleted", "DELETE FROM journal WHERE seq = 8", "end has been removed"},
        {"attempts_never_edited", "UPDATE attempts SET verdict = 'pass'", "verdict is 'pass'"},
        {"attempts_never_deleted", "DELETE FROM attempts WHERE seq = 6", "attempts has fewer"},
        {"attempt_measurements_never_edited", "UPDATE attempt_measurements SET value = 1.4",
         "value is '1.4', and the journal gives '1.62'"},
        {"attempt_findings_never_deleted", "DELETE FROM attempt_findings", "findings has fewer"},
        {"decisions_never_edited", "UPDATE lot_states SET decision = 'accepted'", "decision is"},
        {NULL, "UPDATE batch_totals SET passed = 2", "table batch_totals"},
        {NULL, "UPDATE pictures SET removed = 1", "table pictures"},
        {NULL,
         "INSERT INTO attempt_remarks SELECT station, 4, kind, 9, person, reason, stored_at "
         "FROM attempt_remarks",
         "table attempt_remarks"},
        {NULL, "DROP TRIGGER lots_never_deleted", "lots_never_deleted has been removed"},
    };
    char picture[4096];
    struct scratch_station station = make_evidence("evidence.db", picture, sizeof picture);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[128];
        TEXT_FORMAT(text, "tampered-%zu.db", i);
        const char *path = copy_of(&station, text);
        if (cases[i].guard) {
            assert_int_equal(outside_sql(path, cases[i].edit), SQLITE_CONSTRAINT);
            TEXT_FORMAT(text, "DROP TRIGGER %s", cases[i].guard);
            assert_int_equal(outside_sql(path, text), SQLITE_OK);
        }
        assert_int_equal(outside_sql(path, cases[i].edit), SQLITE_OK);
        assert_problem(path, NULL, cases[i].problem);
    }
    scratch_station_close(&station);
}

static void a_backup_stands_alone_and_lost_pictures_are_found(void **state)
{
    (void)state;
    char picture[4096];
    struct scratch_station station = make_evidence("source.db", picture, sizeof picture);
    const char *copy = copy_of(&station, "usb/copy.db");
    struct backup backup;
    assert_false(db_backup(station.db, copy, &backup, &err));
    assert_contains(err.message, "never replaced");

    assert_ok(file_write(picture, "another", 7, &err), err);
    assert_problem(db_path(station.db), NULL, "has been changed");
    unlink(picture);
    assert_problem(db_path(station.db), NULL, "is missing");
    assert_problem(copy, NULL, NO_PROBLEM);

    /* Only a hash kept elsewhere shows that a whole database was put back to an earlier one. */
    scratch_station_store(&station, "", "later", 'P');
    struct verification now;
    assert_ok(db_verify(station.db, NULL, &now, &err), err);
    assert_problem(copy, now.head, "cut short");
    char *problems = problems_of(db_path(station.db), now.head);
    assert_null(strstr(problems, "cut short"));
    free(problems);
    json_decref(now.problems);
    scratch_station_close(&station);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(newer_and_foreign_databases_are_refused_untouched),
        cmocka_unit_test(reading_makes_no_file),
        cmocka_unit_test(migrations_are_applied_once_and_all_or_none),
        cmocka_unit_test(processes_that_start_at_once_share_one_chain),
        cmocka_unit_test(edits_are_refused_and_if_forced_are_found),
        cmocka_unit_test(a_backup_stands_alone_and_lost_pictures_are_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
