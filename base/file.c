#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/random.h"

#define READ_AHEAD 4096

static bool too_large(const char *path, size_t max_size, struct error *err)
{
    return error_set(err, ERROR_INPUT, "%s: the file is larger than the limit of %.4g MiB", path,
                     (double)max_size / MEBIBYTE);
}

static bool read_all(int fd, const char *path, size_t max_size, struct bytes *out,
                     struct error *err)
{
    struct stat status;
    size_t expected = fstat(fd, &status) == 0 ? (size_t)status.st_size : 0;
    if (expected > max_size)
        return too_large(path, max_size, err);
    /* With room to find the end in, since a pipe has no size and a file may grow. */
    for (size_t room = expected + READ_AHEAD;; room = out->size / 2 + READ_AHEAD) {
        if (out->size + 1 >= out->capacity) {
            out->capacity = out->size + room;
            out->data = xreallocarray(out->data, out->capacity, 1);
        }
        ssize_t got =
            TEMP_FAILURE_RETRY(read(fd, out->data + out->size, out->capacity - out->size - 1));
        if (got < 0)
            return error_set_errno(err, ERROR_INPUT, "cannot read %s", path);
        out->size += (size_t)got;
        out->data[out->size] = '\0';
        if (out->size > max_size)
            return too_large(path, max_size, err);
        if (got == 0)
            return true;
    }
}

bool file_read(const char *path, size_t max_size, struct bytes *out, struct error *err)
{
    *out = (struct bytes){0};
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return error_set_errno(err, ERROR_INPUT, "cannot open %s", path);
    bool ok = read_all(fd, path, max_size, out, err);
    close(fd);
    if (!ok)
        bytes_free(out);
    return ok;
}

static bool write_all(int fd, const char *data, size_t size)
{
    while (size) {
        ssize_t written = TEMP_FAILURE_RETRY(write(fd, data, size));
        if (written < 0)
            return false;
        data += written;
        size -= (size_t)written;
    }
    return true;
}

/* A rename lasts only once its folder is on the disk. */
static bool sync_folder_of(const char *path)
{
    char *folder = path_folder(path);
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    free(folder);
    if (fd < 0)
        return errno == EACCES; /* a drop box can be written but not opened */
    bool ok = fsync(fd) == 0 || errno == EINVAL;
    close(fd);
    return ok;
}

static bool cannot_write(const char *path, struct error *err)
{
    bool bad_path = errno == ENOENT || errno == ENOTDIR || errno == EISDIR || errno == EACCES;
    return error_set_errno(err, bad_path ? ERROR_INPUT : ERROR_STATION, "cannot write %s", path);
}

/* A device or a pipe, such as /dev/stdout, must be written to and not replaced. */
static bool write_in_place(const char *path, const void *data, size_t size, struct error *err)
{
    int fd = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
    bool ok = (fd >= 0 && write_all(fd, data, size)) || cannot_write(path, err);
    if (fd >= 0)
        close(fd);
    return ok;
}

static bool write_and_rename(const char *path, const void *data, size_t size, struct error *err)
{
    char *draft = xasprintf("%s.%08x.part", path, (unsigned)random_entropy());
    int fd = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    bool ok = fd >= 0 && write_all(fd, data, size) && fsync(fd) == 0 && rename(draft, path) == 0 &&
              sync_folder_of(path);
    if (!ok) {
        cannot_write(path, err);
        unlink(draft);
    }
    if (fd >= 0)
        close(fd);
    free(draft);
    return ok;
}

bool file_write(const char *path, const void *data, size_t size, struct error *err)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return write_in_place(path, data, size, err);
    char *target = realpath(path, NULL); /* replace what a link points at, not the link */
    bool ok = write_and_rename(target ? target : path, data, size, err);
    free(target);
    return ok;
}

bool folder_make(const char *path, struct error *err)
{
    char *partial = xasprintf("%s/", path);
    bool ok = true;
    for (char *slash = strchr(partial + 1, '/'); ok && slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        ok = folder_exists(partial) ||
             (mkdir(partial, 0777) == 0 ? sync_folder_of(partial) : folder_exists(partial));
        *slash = '/';
    }
    if (!ok)
        cannot_write(path, err);
    free(partial);
    return ok;
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool folder_exists(const char *path)
{
    int saved = errno;
    struct stat status;
    bool exists = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    errno = saved;
    return exists;
}

const char *path_extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot + 1 : "";
}

char *path_folder(const char *path)
{
    char *copy = xstrdup(path);
    char *folder = xstrdup(dirname(copy));
    free(copy);
    return folder;
}

static char *path_in_xdg(const char *variable, const char *under_home, const char *name)
{
    const char *folder = getenv(variable);
    if (folder && folder[0] == '/')
        return xasprintf("%s/lcdqc/%s", folder, name);
    const char *home = getenv("HOME");
    if (!home || !*home) {
        const struct passwd *user = getpwuid(getuid());
        home = user ? user->pw_dir : ".";
    }
    return xasprintf("%s/%s/lcdqc/%s", home, under_home, name);
}

char *path_in_data_folder(const char *name)
{
    return path_in_xdg("XDG_DATA_HOME", ".local/share", name);
}

char *path_in_config_folder(const char *name)
{
    return path_in_xdg("XDG_CONFIG_HOME", ".config", name);
}
