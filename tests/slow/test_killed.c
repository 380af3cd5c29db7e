/* A station that is killed at any moment has stored every verdict that it showed, and no half. */
#include "tests/support/stored.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/random.h"
#include "base/text/text.h"
#include "db/backup.h"

#define MODULE "AH1602B-TMI-JT"
#define KILLS 1000
#define KILLS_A_DATABASE 100

static struct error err;

/* Writes a byte to `shown` after each unit, where the program would show its verdict. */
static pid_t start_station(struct module *module, const char *path, int round, int shown)
{
    fflush(NULL);
    pid_t child = fork();
    if (child)
        return child;
    struct scratch_station station = {db_open(path, DB_WRITE, &err), module, false};
    for (int unit = 0; station.db; unit++) {
        char serial[32];
        TEXT_FORMAT(serial, "%d-%d", round, unit);
        if (!stored_try(&station, serial, &err) || write(shown, "", 1) != 1)
            break;
    }
    fprintf(stderr, "%s\n", err.message);
    _exit(1);
}

static int kill_and_count(pid_t child, int shown[2], int counted)
{
    int status;
    char byte;
    kill(child, SIGKILL);
    require(waitpid(child, &status, 0) == child && WIFSIGNALED(status), "the station gave up");
    close(shown[1]);
    while (read(shown[0], &byte, 1) == 1)
        counted++;
    close(shown[0]);
    return counted;
}

/*
 * A random time into its first few units, however quick the disk. Every fourth kill comes a random
 * time after the start instead, to catch the opening and the recovery from the last kill.
 */
static int run_and_kill(struct module *module, const char *path, int round, struct random *random)
{
    static int64_t unit_ns = NS_PER_MS;
    struct clock clock = CLOCK_REAL;
    int shown[2], counted = 0;
    char byte;
    assert_int_equal(pipe(shown), 0);
    int64_t start_ns = clock_now_ns(&clock);
    pid_t child = start_station(module, path, round, shown[1]);
    if (round % 4) {
        close(shown[1]);
        shown[1] = -1;
        counted = (int)read(shown[0], &byte, 1);
        unit_ns = clock_now_ns(&clock) - start_ns;
    }
    clock_sleep_ns(&clock, (int64_t)random_below(random, (uint64_t)unit_ns));
    return kill_and_count(child, shown, counted);
}

static void check_rounds(const char *file, int first, const int *shown, int64_t *unshown)
{
    struct scratch_station station = scratch_station_open(file, MODULE);
    int64_t found = 0;
    for (int round = first; round < first + KILLS_A_DATABASE; round++)
        for (int unit = 0; unit <= shown[round]; unit++) {
            char serial[32];
            TEXT_FORMAT(serial, "%d-%d", round, unit);
            size_t attempts = stored_attempts(station.db, serial);
            require(attempts == 1 || (attempts == 0 && unit == shown[round]), "%s is lost", serial);
            *unshown += unit == shown[round] && attempts;
            found += (int64_t)attempts;
        }
    assert_int_equal(stored_verify(station.db), found);
    scratch_station_close(&station);
}

static struct module *make_database(const char *file)
{
    struct scratch_station station = scratch_station_open(file, MODULE);
    scratch_station_open_lot(&station, "L", 100000);
    db_close(station.db);
    return station.module;
}

static void a_thousand_kills_lose_nothing(void **state)
{
    (void)state;
    static int shown[KILLS];
    struct random random = {1};
    int64_t total = 0, unshown = 0;
    for (int first = 0; first < KILLS; first += KILLS_A_DATABASE) {
        char file[32];
        TEXT_FORMAT(file, "killed-%d.db", first);
        struct module *module = make_database(file);
        for (int round = first; round < first + KILLS_A_DATABASE; round++)
            total += shown[round] = run_and_kill(module, scratch_path(file), round, &random);
        module_close(module);
        check_rounds(file, first, shown, &unshown);
    }
    print_message("%d kills: %ld verdicts shown and stored, %ld more stored but not yet shown\n",
                  KILLS, (long)total, (long)unshown);
    assert_true(total >= KILLS / 2);
}

static void a_backup_taken_while_testing_is_whole(void **state)
{
    (void)state;
    struct module *module = make_database("busy.db");
    int shown[2];
    assert_int_equal(pipe(shown), 0);
    pid_t child = start_station(module, scratch_path("busy.db"), 0, shown[1]);
    struct db *db = db_open(scratch_path("busy.db"), DB_READ, &err);
    assert_ok(db, err);
    for (int copy = 1; copy <= 5; copy++) {
        char file[32], byte;
        assert_int_equal(read(shown[0], &byte, 1), 1);
        TEXT_FORMAT(file, "copy-%d.db", copy);
        struct backup backup;
        assert_ok(db_backup(db, scratch_path(file), &backup, &err), err);
        struct scratch_station restored = scratch_station_open(file, MODULE);
        assert_int_equal(stored_verify(restored.db), backup.records);
        assert_true(backup.records >= copy);
        scratch_station_close(&restored);
    }
    kill_and_count(child, shown, 0);
    db_close(db);
    module_close(module);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_thousand_kills_lose_nothing),
        cmocka_unit_test(a_backup_taken_while_testing_is_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
