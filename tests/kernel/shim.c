/*
 * Stands in for the kernel under an unmodified program: preloaded, or linked into a test. Calls on
 * a jig's kinds of device go to the mockup, so a test never reaches hardware that the computer has.
 */
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <linux/usb/tmc.h>
#include <poll.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#include "tests/kernel/protocol.h"

#define MAX_FDS 1024
#define NS_PER_MS 1000000

/* The C library's function of that name. */
#define REAL(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

static atomic_bool is_device[MAX_FDS];

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* A device that a model answers for. */
static bool is_modelled(const char *path)
{
    static const char *const starts[] = {"/dev/gpiochip", "/dev/i2c-", "/dev/spidev",
                                         "/dev/lcdqc-",   "/dev/iio:", IIO_ENABLE};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
        if (starts_with(path, starts[i]))
            return getenv(MOCKUP_VARIABLE) != NULL;
    return false;
}

static const char *in_mockup(const char *path, char moved[PATH_MAX])
{
    snprintf(moved, PATH_MAX, "%s%s", getenv(MOCKUP_VARIABLE), path);
    return moved;
}

/* Where the mockup keeps the file, if it is one that the mockup has in plain form. */
static const char *redirect(const char *path, char moved[PATH_MAX])
{
    bool is_ours = strcmp(path, "/dev") == 0 || starts_with(path, "/sys/bus/gpio") ||
                   starts_with(path, "/sys/bus/iio");
    return is_ours && getenv(MOCKUP_VARIABLE) ? in_mockup(path, moved) : path;
}

static bool is_ours(int fd)
{
    return fd >= 0 && fd < MAX_FDS && is_device[fd];
}

static int call_mockup(int fd, unsigned long request, void *data, size_t size)
{
    struct call call = {.request = (uint32_t)request};
    memcpy(call.data, data, size);
    ssize_t done = send(fd, &call, CALL_HEADER_SIZE + size, MSG_NOSIGNAL);
    if (done > 0)
        while ((done = recv(fd, &call, sizeof call, 0)) < 0 && errno == EINTR)
            continue;
    if (done <= 0 || call.error) {
        errno = done <= 0 ? ENODEV : call.error;
        return -1;
    }
    memcpy(data, call.data, size);
    return 0;
}

static int close_file(int fd)
{
    if (is_ours(fd))
        is_device[fd] = false;
    return (int)syscall(SYS_close, fd);
}

static int give_up(int fd)
{
    int cause = errno;
    close_file(fd);
    errno = cause;
    return -1;
}

static int open_device(const char *path)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s" MOCKUP_SOCKET,
             getenv(MOCKUP_VARIABLE));
    char name[CALL_BYTES];
    snprintf(name, sizeof name, "%s", path);
    int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (fd < 0 || fd >= MAX_FDS || connect(fd, (struct sockaddr *)&address, sizeof address) < 0 ||
        call_mockup(fd, CALL_OPEN, name, strlen(name) + 1) < 0)
        return give_up(fd);
    is_device[fd] = true;
    return fd;
}

static int open_file(const char *path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    mode_t mode = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    char moved[PATH_MAX];
    return is_modelled(path) ? open_device(path)
                             : openat(AT_FDCWD, redirect(path, moved), flags, mode);
}

/* The mockup's sysfs gives each GPIO chip the numbers of /dev/null, so libgpiod's checks hold. */
static int stat_file(const char *path, struct stat *status)
{
    return fstatat(AT_FDCWD, is_modelled(path) ? "/dev/null" : path, status, 0);
}

static int lstat_file(const char *path, struct stat *status)
{
    return fstatat(AT_FDCWD, is_modelled(path) ? "/dev/null" : path, status, AT_SYMLINK_NOFOLLOW);
}

static char *resolve_path(const char *path, char *resolved)
{
    bool is_chip = getenv(MOCKUP_VARIABLE) && strcmp(path, "/sys/dev/char/1:3/subsystem") == 0;
    char *found = is_chip || is_modelled(path) ? strdup(is_chip ? "/sys/bus/gpio" : path)
                                               : canonicalize_file_name(path);
    if (!found || !resolved)
        return found;
    snprintf(resolved, PATH_MAX, "%s", found);
    free(found);
    return resolved;
}

static int check_access(const char *path, int mode)
{
    char moved[PATH_MAX];
    return faccessat(AT_FDCWD, redirect(path, moved), mode, 0);
}

static DIR *open_folder(const char *path)
{
    char moved[PATH_MAX];
    return REAL(opendir)(redirect(path, moved));
}

static int request_line(unsigned long request, void *argument, int *line_fd)
{
    int fd = open_device(LINE_PATH);
    if (fd < 0 || call_mockup(fd, request, argument, _IOC_SIZE(request)) < 0)
        return give_up(fd);
    *line_fd = fd;
    return 0;
}

static int transfer_i2c(int fd, const struct i2c_rdwr_ioctl_data *batch)
{
    const struct i2c_msg *first = batch->msgs, *last = first + batch->nmsgs - 1;
    struct bus_call bus = {.address_or_hz = first->addr,
                           .out_size = first->flags & I2C_M_RD ? 0 : first->len,
                           .in_size = last->flags & I2C_M_RD ? last->len : 0};
    if (bus.out_size > CALL_BYTES || bus.in_size > CALL_BYTES || first->addr != last->addr) {
        errno = EINVAL;
        return -1;
    }
    if (bus.out_size)
        memcpy(bus.bytes, first->buf, bus.out_size);
    if (call_mockup(fd, I2C_RDWR, &bus, sizeof bus) < 0)
        return -1;
    if (bus.in_size)
        memcpy(last->buf, bus.bytes, bus.in_size);
    return (int)batch->nmsgs;
}

/* NOLINTBEGIN(performance-no-int-to-ptr): spidev carries its pointers as integers. */
static int transfer_spi(int fd, const struct spi_ioc_transfer *frame)
{
    struct bus_call bus = {frame->speed_hz, frame->len, frame->rx_buf ? frame->len : 0, {0}};
    if (frame->len > CALL_BYTES || frame->bits_per_word != 8) {
        errno = EINVAL;
        return -1;
    }
    memcpy(bus.bytes, (const void *)(uintptr_t)frame->tx_buf, bus.out_size);
    if (call_mockup(fd, SPI_IOC_MESSAGE(1), &bus, sizeof bus) < 0)
        return -1;
    if (frame->rx_buf)
        memcpy((void *)(uintptr_t)frame->rx_buf, bus.bytes, bus.in_size);
    return (int)frame->len;
}
/* NOLINTEND(performance-no-int-to-ptr) */

/* After opening, a USBTMC socket carries the instrument's own messages. */
static int set_usbtmc_timeout(int fd, const uint32_t *timeout_ms)
{
    struct timeval timeout = {*timeout_ms / 1000, *timeout_ms % 1000 * 1000L};
    is_device[fd] = false;
    return setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
}

static bool is_socket(int fd)
{
    struct stat status;
    return fstat(fd, &status) == 0 && S_ISSOCK(status.st_mode);
}

static int control_file(int fd, unsigned long request, ...)
{
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    if (request == USBTMC_IOCTL_SET_TIMEOUT && is_socket(fd))
        return set_usbtmc_timeout(fd, argument);
    if (!is_ours(fd))
        return (int)syscall(SYS_ioctl, fd, request, argument);
    switch (request) {
    case GPIO_GET_LINEHANDLE_IOCTL:
        return request_line(request, argument, &((struct gpiohandle_request *)argument)->fd);
    case GPIO_V2_GET_LINE_IOCTL:
        return request_line(request, argument, &((struct gpio_v2_line_request *)argument)->fd);
    case I2C_SLAVE:
        return call_mockup(fd, request, &argument, sizeof argument);
    case I2C_FUNCS:
        return call_mockup(fd, request, argument, sizeof(unsigned long));
    case I2C_RDWR:
        return transfer_i2c(fd, argument);
    case SPI_IOC_MESSAGE(1):
        return transfer_spi(fd, argument);
    default:
        return call_mockup(fd, request, argument, _IOC_SIZE(request));
    }
}

static ssize_t read_file(int fd, void *data, size_t size)
{
    if (!is_ours(fd))
        return syscall(SYS_read, fd, data, size);
    struct bus_call bus = {.in_size = (uint32_t)size};
    if (call_mockup(fd, CALL_READ, &bus, sizeof bus) < 0)
        return -1;
    memcpy(data, bus.bytes, bus.out_size);
    return bus.out_size;
}

static int poll_files(struct pollfd *watches, nfds_t count, int timeout_ms)
{
    if (count != 1 || !is_ours(watches->fd))
        return REAL(poll)(watches, count, timeout_ms);
    int64_t wait_ns = 0;
    watches->revents =
        call_mockup(watches->fd, CALL_POLL, &wait_ns, sizeof wait_ns) ? POLLERR : POLLIN;
    bool is_in_time = wait_ns / NS_PER_MS < timeout_ms || wait_ns <= 0;
    long wait_ms = is_in_time ? (long)(wait_ns / NS_PER_MS) + 1 : timeout_ms;
    const struct timespec wait = {wait_ms / 1000, wait_ms % 1000 * NS_PER_MS};
    if (wait_ns > 0 && clock_nanosleep(CLOCK_MONOTONIC, 0, &wait, NULL) != 0) {
        errno = EINTR;
        return -1;
    }
    return is_in_time;
}

/* A sanitizer maps memory before it is ready for the code that it watches. */
__attribute__((no_sanitize("address", "undefined"))) static void *
map_file(void *address, size_t size, int protection, int flags, int fd, off_t offset)
{
    int frames = -1;
    if (fd >= 0 && is_ours(fd)) {
        char path[PATH_MAX];
        fd = frames = openat(AT_FDCWD, in_mockup(MOCKUP_FRAMES, path), O_RDWR | O_CLOEXEC);
    }
    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    void *mapped = (void *)syscall(SYS_mmap, address, size, protection, flags, fd, offset);
    if (frames >= 0)
        close_file(frames);
    return mapped;
}

EXPORT(open_file, open);
EXPORT(open_file, open64);
EXPORT(close_file, close);
EXPORT(stat_file, stat);
EXPORT(stat_file, stat64);
EXPORT(lstat_file, lstat);
EXPORT(lstat_file, lstat64);
EXPORT(resolve_path, realpath);
EXPORT(resolve_path, __realpath_chk);
EXPORT(check_access, access);
EXPORT(open_folder, opendir);
EXPORT(control_file, ioctl);
EXPORT(read_file, read);
EXPORT(poll_files, poll);
EXPORT(map_file, mmap64);
