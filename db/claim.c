/*
 * A claim is a shared lock on one byte of the database's folder. The file itself cannot be used,
 * because closing a second descriptor of it would drop SQLite's own locks.
 */
#include "db/claim.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/file.h"
#include "db/handle.h"

#define OFFSET_DIGITS 15

/* -1 on failure. */
static int open_folder(const struct db *db)
{
    char *path = realpath(db->path, NULL), *folder = path ? path_folder(path) : NULL;
    int fd = folder ? open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    free(folder);
    free(path);
    return fd;
}

static struct flock byte_for(const struct db *db, const char *name, short type)
{
    char digest[DIGEST_SIZE], *key = xasprintf("%s/%s", db->station, name);
    bytes_digest(key, strlen(key), digest);
    free(key);
    digest[OFFSET_DIGITS] = '\0';
    return (struct flock){.l_type = type, .l_start = strtoll(digest, NULL, 16), .l_len = 1};
}

void db_claim(struct db *db, const char *name)
{
    db_release_claim(db);
    struct flock byte = byte_for(db, name, F_RDLCK);
    db->claim_fd = open_folder(db);
    if (db->claim_fd >= 0 && fcntl(db->claim_fd, F_OFD_SETLK, &byte) != 0)
        db_release_claim(db);
}

void db_release_claim(struct db *db)
{
    if (db->claim_fd >= 0)
        close(db->claim_fd);
    db->claim_fd = -1;
}

bool db_is_claimed(const struct db *db, const char *name)
{
    struct flock byte = byte_for(db, name, F_WRLCK);
    int fd = open_folder(db);
    if (fd < 0)
        return false;
    bool is_held = fcntl(fd, F_OFD_GETLK, &byte) == 0 && byte.l_type != F_UNLCK;
    close(fd);
    return is_held;
}
