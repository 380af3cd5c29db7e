/* The mockup's insides. A model answers a call with 0 or an errno, with the mockup's mutex held. */
#pragma once

#include <linux/videodev2.h>
#include <pthread.h>

#include "tests/kernel/mockup.h"
#include "tests/kernel/protocol.h"

#define CHIP_LINES 32
#define I2C_ADDRESSES 128
#define CAMERA_BUFFERS 4
#define CAMERA_CONTROLS 6

enum device {
    DEVICE_UNOPENED,
    DEVICE_SOCKET, /* these two take connections */
    DEVICE_TCP_PORT,
    DEVICE_GPIO_CHIP,
    DEVICE_GPIO_LINE,
    DEVICE_I2C,
    DEVICE_SPI,
    DEVICE_CAMERA,
    DEVICE_LIGHT,
    DEVICE_LIGHT_ENABLE,
    DEVICE_INSTRUMENT,
};

struct client {
    int fd;
    enum device device;
    bool is_pty;
    int line; /* that it holds, or -1 */
    size_t instrument;
    char text[LINK_LINE_SIZE]; /* of a command that has not ended yet */
};

/* Like a Raspberry Pi's, a line stays as it is when its holder goes. */
struct chip_line {
    bool is_held;
    bool is_output;
    bool is_high;
    bool pulls_up;
};

struct i2c_registers {
    int code; /* a DAC's */
    uint8_t pointer;
    int64_t ready_ns; /* these a meter's */
    int32_t shunt;
    int32_t bus;
};

struct supply_channel {
    double volts;
    double amps;
    bool is_on;
};

struct instrument_model {
    struct supply_channel channels[SCPI_MAX_CHANNELS + 1];
    int selected;
    const char *error;
};

struct camera_model {
    struct v4l2_pix_format format;
    uint8_t *frames;
    size_t buffer_size;
    uint32_t queue[CAMERA_BUFFERS];
    int64_t arrival_ns[CAMERA_BUFFERS]; /* of each in the queue */
    size_t queued;
    bool is_awaited;
    int controls[CAMERA_CONTROLS];
    int old_exposure;
    int64_t exposure_set_ns;
};

struct mockup {
    char name[32];
    char *folder;
    char *jig_path;
    struct jig_file *file;
    struct module *module;
    struct jig *inner;
    int64_t last_call_ns;
    _Atomic int64_t *clock_ns; /* NULL where time is real */

    pthread_t thread;
    pthread_mutex_t mutex;
    int wake_fd;
    struct {
        LIST_OF(struct client);
    } clients;
    int pty_slave_fd;

    struct mockup_trouble trouble;
    struct mockup_state state;
    struct chip_line lines[CHIP_LINES];
    uint32_t line_levels;
    bool switch_is_closed[RAIL_COUNT];
    bool rail_is_on[RAIL_COUNT];
    struct i2c_registers chips[I2C_ADDRESSES];
    uint8_t spi_mode;
    struct instrument_model instruments[JIG_MAX_INSTRUMENTS];
    struct camera_model camera;
    struct bytes light_scans; /* of the recording, once it has been asked for */
    size_t light_read_size;
};

/* The time as the program under test sees it. */
static inline int64_t mockup_now_ns(const struct mockup *mockup)
{
    return mockup->clock_ns ? *mockup->clock_ns : device_now_ns();
}

/* Makes a file of the mockup's, and maps it. */
void *mockup_map_file(const struct mockup *mockup, const char *name, size_t size);

/* The virtual jig has no fault of its own here, so a failure of it is the mockup's bug. */
void mockup_insist(bool ok, const struct error *err);

/* Writes the example with the edits made, and `more` after them. Both lists end with NULL. */
void jig_edit_write(const char *example, const char *const *edits, const char *const *more,
                    const char *path);

int gpio_model_call(struct mockup *mockup, struct client *client, struct call *call);
bool gpio_model_is_on(const struct mockup *mockup, const struct wire_config *wire);

/* Brings the module's rails in line with the enables, the DACs and the bench supplies. */
void rail_model_update(struct mockup *mockup);
struct meter_reading rail_model_measure(struct mockup *mockup, size_t rail);

int i2c_model_call(struct mockup *mockup, struct call *call);
int spi_model_call(struct mockup *mockup, struct call *call);

void camera_model_open(struct mockup *mockup);
void camera_model_close(struct mockup *mockup);
int camera_model_call(struct mockup *mockup, struct call *call);

void light_model_make_files(const struct mockup *mockup);
void light_model_restart(struct mockup *mockup);
int light_model_call(struct mockup *mockup, struct call *call);

/* A file of the mockup's own dev/ or sys/. */
void mockup_write_file(const struct mockup *mockup, const char *path, const char *text);

/* Fills `reply`, which stays "" for a command that has none. */
void scpi_model_obey(struct mockup *mockup, size_t instrument, const char *command,
                     char reply[LINK_LINE_SIZE]);

void *server_run(void *context);
