/*
 * Fails the Nth write, sync or rename, for every N. This program's own versions of those calls
 * stand before the C library's, for SQLite too.
 */
#include "tests/support/stored.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/text/text.h"

#define MODULE "COG1602A"

static struct {
    long countdown; /* 0 while the disk is sound */
    bool lasting;   /* once failed, it stays so */
    bool failed;
} disk;

static bool disk_fails(int fd)
{
    if (fd <= STDERR_FILENO && fd != AT_FDCWD)
        return false;
    bool fails = (disk.failed && disk.lasting) || (disk.countdown && --disk.countdown == 0);
    disk.failed |= fails;
    if (fails)
        errno = disk.lasting ? ENOSPC : EIO;
    return fails;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's are reserved names
ssize_t write(int fd, const void *data, size_t size)
{
    return disk_fails(fd) ? -1 : syscall(SYS_write, fd, data, size);
}

ssize_t pwrite64(int fd, const void *data, size_t size, off64_t offset)
{
    return disk_fails(fd) ? -1 : syscall(SYS_pwrite64, fd, data, size, offset);
}

int fsync(int fd)
{
    return disk_fails(fd) ? -1 : 0;
}

int fdatasync(int fd)
{
    return fsync(fd);
}

int rename(const char *from, const char *to)
{
    return disk_fails(AT_FDCWD) ? -1 : renameat(AT_FDCWD, from, AT_FDCWD, to);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

static struct error err;

static void heal(void)
{
    disk.countdown = 0;
    disk.lasting = disk.failed = false;
}

/* As one run of `lcdqc test`. Whether it would have shown a verdict. */
static bool test_a_unit(struct module *module, const char *path, const char *serial)
{
    struct scratch_station station = {db_open(path, DB_WRITE, &err), module, false};
    bool shown = station.db && stored_try(&station, serial, &err);
    db_close(station.db);
    return shown;
}

static void fail_every_call(const char *file, bool lasting)
{
    struct scratch_station station = scratch_station_open(file, MODULE);
    scratch_station_open_lot(&station, "L", 10000);
    db_close(station.db);
    long refusals = 0, nth = 0;
    for (bool reached = true; reached;) {
        char serial[32];
        TEXT_FORMAT(serial, "S%ld", ++nth);
        disk.countdown = nth;
        disk.lasting = lasting;
        bool shown = test_a_unit(station.module, scratch_path(file), serial);
        reached = disk.failed;
        heal();
        require(shown || (reached && err.kind == ERROR_STATION), "call %ld: %s", nth, err.message);
        refusals += !shown;
        assert_ok(station.db = db_open(scratch_path(file), DB_WRITE, &err), err);
        require(!shown || stored_attempts(station.db, serial) == 1, "call %ld lost a verdict", nth);
        db_close(station.db);
    }
    print_message("%ld calls, %ld of them needed\n", nth - 1, refusals);
    assert_true(refusals > 20);
    assert_ok(station.db = db_open(scratch_path(file), DB_WRITE, &err), err);
    assert_true(stored_verify(station.db) >= nth - refusals);
    scratch_station_close(&station);
}

static void one_failed_call_loses_no_verdict(void **state)
{
    (void)state;
    fail_every_call("glitch.db", false);
}

static void a_disk_that_fills_at_any_call_loses_no_verdict(void **state)
{
    (void)state;
    fail_every_call("full.db", true);
}

static void a_database_that_was_half_made_is_made_again(void **state)
{
    (void)state;
    for (long nth = 1;; nth += 1 + nth / 8) {
        char file[32];
        TEXT_FORMAT(file, "new-%ld.db", nth);
        disk.countdown = nth;
        disk.lasting = true;
        db_close(db_open(scratch_path(file), DB_WRITE, &err));
        bool reached = disk.failed;
        heal();
        struct db *db = db_open(scratch_path(file), DB_WRITE, &err);
        assert_ok(db, err);
        assert_int_equal(stored_verify(db), 0);
        db_close(db);
        require(reached || nth > 10, "the database was made in %ld calls", nth);
        if (!reached)
            return;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_failed_call_loses_no_verdict),
        cmocka_unit_test(a_disk_that_fills_at_any_call_loses_no_verdict),
        cmocka_unit_test(a_database_that_was_half_made_is_made_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
