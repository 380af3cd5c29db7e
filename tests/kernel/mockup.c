#include <arpa/inet.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text/text.h"
#include "tests/kernel/models.h"
#include "tests/support/harness.h"

#define MODELLED_CAMERA "/dev/lcdqc-camera"

void mockup_insist(bool ok, const struct error *err)
{
    if (ok)
        return;
    fprintf(stderr, "the mockup's virtual jig failed: %s\n", err->message);
    abort();
}

static void add_client(struct mockup *mockup, struct client client)
{
    require(client.fd >= 0, "cannot make one of the mockup's files");
    client.line = -1;
    *LIST_APPEND(&mockup->clients) = client;
}

static void listen_at(struct mockup *mockup, struct client client, int type, void *address,
                      socklen_t size)
{
    client.fd = socket(((struct sockaddr *)address)->sa_family, type | SOCK_CLOEXEC, 0);
    add_client(mockup, client);
    require(bind(client.fd, address, size) == 0 && listen(client.fd, SOMAXCONN) == 0 &&
                getsockname(client.fd, address, &size) == 0,
            "cannot listen");
}

static void serve_on_tcp(struct mockup *mockup, size_t instrument, char *port, size_t size)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    listen_at(mockup, (struct client){.device = DEVICE_TCP_PORT, .instrument = instrument},
              SOCK_STREAM, &address, sizeof address);
    text_format(port, size, "tcp://127.0.0.1:%d", ntohs(address.sin_port));
}

static void serve_on_pty(struct mockup *mockup, size_t instrument, char *port, size_t size)
{
    int fd = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    add_client(mockup, (struct client){.fd = fd,
                                       .device = DEVICE_INSTRUMENT,
                                       .is_pty = true,
                                       .instrument = instrument});
    require(unlockpt(fd) == 0 && ptsname_r(fd, port, size) == 0, "cannot make a pty");
    /* Kept open, or the master would hang up between the program's runs. */
    mockup->pty_slave_fd = open(port, O_RDWR | O_NOCTTY | O_CLOEXEC);
}

static void read_jig_file(struct mockup *mockup)
{
    struct error err;
    jig_file_close(mockup->file);
    mockup->file = jig_file_read(mockup->jig_path, &err);
    assert_ok(mockup->file, err);
}

static void edit_jig_file(struct mockup *mockup, const char *edit)
{
    jig_edit_write(mockup->jig_path, (const char *[]){edit, NULL}, (const char *[]){NULL},
                   mockup->jig_path);
}

/* Only a copy, because a calibration is stored beside its jig file. */
static void copy_jig_file(struct mockup *mockup, const char *example)
{
    struct error err;
    struct bytes text = {0};
    assert_ok(file_read(example, MEBIBYTE, &text, &err) &&
                  file_write(mockup->jig_path, text.data, text.size, &err),
              err);
    bytes_free(&text);
    read_jig_file(mockup);
}

/* The chip and the ports get names of their own, since tests run side by side and jigs lock. */
static void write_jig_file(struct mockup *mockup, const struct mockup_options *options)
{
    char example[128], chip[64], placeholders[MOCKUP_MAX_EDITS][128];
    TEXT_FORMAT(example, "fixtures/examples/%s.ini",
                options->example ? options->example : options->module);
    if (options->as_shipped) {
        copy_jig_file(mockup, example);
        return;
    }
    TEXT_FORMAT(chip, "jig.gpio_chip = mockup:%s", mockup->name);
    const char *edits[MOCKUP_MAX_EDITS + 1] = {0};
    for (size_t i = 0; i < MOCKUP_MAX_EDITS && options->edits[i]; i++) {
        const char *edit = edits[i] = options->edits[i], *brace = strstr(edit, "= {");
        if (!brace)
            continue;
        TEXT_FORMAT(placeholders[i], "%.*s= /%s", (int)(brace - edit), edit, brace + 2);
        edits[i] = placeholders[i];
    }
    jig_edit_write(example, edits, (const char *[]){chip, NULL}, mockup->jig_path);
    read_jig_file(mockup);
}

static void place_instruments(struct mockup *mockup)
{
    for (size_t i = 0; i < mockup->file->instrument_count; i++) {
        const struct instrument_config *config = &mockup->file->instruments[i];
        char port[DEVICE_PATH_SIZE], edit[2 * DEVICE_PATH_SIZE];
        if (text_equal(config->scpi.link.port, "/{tcp}"))
            serve_on_tcp(mockup, i, port, sizeof port);
        else if (text_equal(config->scpi.link.port, "/{pty}"))
            serve_on_pty(mockup, i, port, sizeof port);
        else
            TEXT_FORMAT(port, "/dev/lcdqc-%s-%s", config->label, mockup->name);
        TEXT_FORMAT(edit, "instrument %s.port = %s", config->label, port);
        edit_jig_file(mockup, edit);
    }
}

static void fit_camera(struct mockup *mockup)
{
    char edit[64];
    TEXT_FORMAT(edit, "camera.width = %d", mockup->inner->camera->width & ~1);
    edit_jig_file(mockup, edit);
    TEXT_FORMAT(edit, "camera.height = %d", mockup->inner->camera->height);
    edit_jig_file(mockup, edit);
}

static void open_module(struct mockup *mockup, const struct mockup_options *options)
{
    struct error err;
    mockup->module = module_open(options->module, NULL, &err);
    assert_ok(mockup->module, err);
    const struct virtual_options unit = {.seed = 1,
                                         .faults = &options->fault,
                                         .fault_count = options->fault != NULL,
                                         .bus = bus_kind_names[mockup->file->bus.kind],
                                         .known_good = options->known_good};
    mockup->inner = virtual_jig_open(mockup->module, &unit, &err);
    assert_ok(mockup->inner, err);
}

void mockup_write_file(const struct mockup *mockup, const char *path, const char *text)
{
    char name[DEVICE_PATH_SIZE];
    TEXT_FORMAT(name, "%s%s", mockup->name, path);
    scratch_file(name, text);
}

void *mockup_map_file(const struct mockup *mockup, const char *name, size_t size)
{
    char path[DEVICE_PATH_SIZE];
    TEXT_FORMAT(path, "%s%s", mockup->folder, name);
    int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    require(fd >= 0 && ftruncate(fd, (off_t)size) == 0, "cannot make %s", path);
    void *mapped = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    close(fd);
    return mapped;
}

/* Each mockup has a folder of its own, since a failed test leaves its mockup running. */
static void make_folder(struct mockup *mockup)
{
    static int count;
    TEXT_FORMAT(mockup->name, "%d-%d", getpid(), ++count);
    mockup->folder = xstrdup(scratch_path(mockup->name));
    mockup->jig_path = xasprintf("%s/jig.ini", mockup->folder);
    setenv(MOCKUP_VARIABLE, mockup->folder, true);
    mockup_write_file(mockup, "/dev/gpiochip0", "");
    mockup_write_file(mockup, "/sys/bus/gpio/devices/gpiochip0/dev", "1:3\n");
    light_model_make_files(mockup);
}

struct mockup *mockup_open(const struct mockup_options *options)
{
    struct mockup *mockup = xcalloc(1, sizeof *mockup);
    mockup->pty_slave_fd = -1;
    make_folder(mockup);
    write_jig_file(mockup, options);
    open_module(mockup, options);
    if (options->keeps_time)
        mockup->clock_ns = mockup_map_file(mockup, MOCKUP_CLOCK, sizeof *mockup->clock_ns);
    if (!options->as_shipped)
        place_instruments(mockup);
    if (!options->as_shipped && text_equal(mockup->file->camera.device, MODELLED_CAMERA))
        fit_camera(mockup);
    read_jig_file(mockup);
    camera_model_open(mockup);

    struct sockaddr_un address = {.sun_family = AF_UNIX};
    TEXT_FORMAT(address.sun_path, "%s" MOCKUP_SOCKET, mockup->folder);
    listen_at(mockup, (struct client){.device = DEVICE_SOCKET}, SOCK_SEQPACKET, &address,
              sizeof address);
    mockup->wake_fd = eventfd(0, EFD_CLOEXEC);
    mockup->last_call_ns = mockup_now_ns(mockup);
    pthread_mutex_init(&mockup->mutex, NULL);
    require(pthread_create(&mockup->thread, NULL, server_run, mockup) == 0,
            "cannot start a thread");
    return mockup;
}

void mockup_close(struct mockup *mockup)
{
    eventfd_write(mockup->wake_fd, 1);
    pthread_join(mockup->thread, NULL);
    close(mockup->wake_fd);
    if (mockup->pty_slave_fd >= 0)
        close(mockup->pty_slave_fd);
    for (size_t i = 0; i < mockup->clients.count; i++)
        close(mockup->clients.items[i].fd);
    free(mockup->clients.items);
    camera_model_close(mockup);
    if (mockup->clock_ns)
        munmap((void *)mockup->clock_ns, sizeof *mockup->clock_ns);
    bytes_free(&mockup->light_scans);
    jig_close(mockup->inner);
    module_close(mockup->module);
    jig_file_close(mockup->file);
    free(mockup->jig_path);
    free(mockup->folder);
    free(mockup);
}

const char *mockup_jig_path(const struct mockup *mockup)
{
    return mockup->jig_path;
}

const struct module *mockup_module(const struct mockup *mockup)
{
    return mockup->module;
}

void mockup_set_trouble(struct mockup *mockup, struct mockup_trouble trouble)
{
    pthread_mutex_lock(&mockup->mutex);
    mockup->trouble = trouble;
    pthread_mutex_unlock(&mockup->mutex);
}

struct mockup_state mockup_get_state(struct mockup *mockup)
{
    pthread_mutex_lock(&mockup->mutex);
    struct mockup_state state = mockup->state;
    state.audit = virtual_jig_audit(mockup->inner);
    pthread_mutex_unlock(&mockup->mutex);
    return state;
}

void mockup_assert_safe(struct mockup *mockup)
{
    struct mockup_state state = mockup_get_state(mockup);
    for (size_t rail = 0; rail < RAIL_COUNT; rail++)
        require(!state.audit.rail_on[rail], "the %s rail is on", rail_names[rail]);
    require(!state.driven_lines, "lines %#x are driven", state.driven_lines);
    require(!state.clashes, "the host and the level shifter drove one line");
    require(!state.inrushes, "a rail was switched onto a charged source");
    require(!state.audit.violations, "%s", state.audit.first_violation);
}
