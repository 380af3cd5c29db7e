#include "tests/support/harness.h"

#include <ftw.h>
#include <stdio.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/file.h"

#define STATUS_SKIPPED 77

static char *scratch_folder;
static struct {
    LIST_OF(char *);
} kept;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void remove_scratch(void)
{
    nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static const char *keep(char *text)
{
    return *LIST_APPEND(&kept) = text;
}

const char *scratch_path(const char *name)
{
    if (!scratch_folder) {
        const char *temporary = getenv("TMPDIR");
        scratch_folder = xasprintf("%s/lcdqc-test-XXXXXX", temporary ? temporary : "/tmp");
        require(mkdtemp(scratch_folder), "cannot make %s", scratch_folder);
        atexit(remove_scratch);
    }
    return keep(xasprintf("%s/%s", scratch_folder, name));
}

const char *scratch_file(const char *name, const char *text)
{
    struct error err;
    const char *path = scratch_path(name);
    assert_ok(folder_make(keep(path_folder(path)), &err), err);
    assert_ok(file_write(path, text, strlen(text), &err), err);
    return path;
}

/* cmocka counts a skipped case as a success, so the program's status must say otherwise. */
static void exit_as_skipped(int status, void *unused)
{
    (void)unused;
    if (status != 0)
        return;
    if (scratch_folder)
        remove_scratch();
    fflush(NULL);
    _exit(STATUS_SKIPPED);
}

const char *shared_path(const char *name)
{
    const char *path = keep(xasprintf("../shared/%s", name));
    if (!file_exists(path)) {
        print_message("skipped: %s is not there\n", path);
        on_exit(exit_as_skipped, NULL);
        skip();
    }
    return path;
}
