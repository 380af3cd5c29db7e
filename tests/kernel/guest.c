/*
 * Runs under QEMU, on a real kernel: its vivid camera, its bochs display and its ADS1015 driver.
 * The mockup stands in for the rest of the jig. The second serial port leads to QEMU's monitor.
 */
#include <fcntl.h>
#include <linux/videodev2.h>
#include <stdio.h>
#include <termios.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text/text.h"
#include "fixtures/instruments/v4l2/v4l2_camera.h"
#include "station/sequence/optical.h"
#include "tests/kernel/opened.h"
#include "tests/kernel/program.h"
#include "tests/kernel/protocol.h"

#define VIVID "/dev/video0"
#define VIVID_TEST_PATTERN 0x00F0F000
#define MONITOR_RESET "\x01" /* a control character makes its parser start afresh */
#define PPM_HEADER "P6\n480 800\n255\n"
#define ON_VIVID                                                                                   \
    "camera.device = /dev/video0", "camera.format = yuyv", "camera.width = 320",                   \
        "camera.height = 180", "camera.exposure_ms = fixed", "-camera.gain",                       \
        "-camera.white_balance_k"

enum vivid_pattern {
    FULL_COLOR_BARS = 1,
    BLACK = 5,
    WHITE = 6,
};

static struct error err;
static const char *host_folder; /* which the host writes to, and we can read */
static FILE *monitor;
static int dump_count;

static void set_vivid(uint32_t id, int value)
{
    int fd = open(VIVID, O_RDWR);
    assert_true(device_node_ioctl(fd, VIDIOC_S_CTRL, &(struct v4l2_control){id, value}));
    close(fd);
}

static const uint8_t *low_pixel(const struct image *image, int x)
{
    return image_row(image, image->height - 4) + x * image->channels;
}

static void vivid_gives_the_picture_of_now_in_grey_and_yuyv(void **state)
{
    (void)state;
    struct camera_config config = {VIVID, .width = 320, .height = 180, .latency_frames = 1};
    for (size_t i = 0; i < CAMERA_SETTING_COUNT; i++)
        config.settings[i] = CAMERA_DEFAULT;
    for (config.format = CAMERA_GREY; config.format <= CAMERA_YUYV; config.format++) {
        set_vivid(V4L2_CID_BRIGHTNESS, 30); /* which opening must undo */
        struct camera *camera = v4l2_camera_open(&config, &err);
        assert_ok(camera, err);
        assert_station_error(v4l2_camera_open(&config, &err), err, "is busy");
        struct capture capture;
        for (int i = 0; i < 4; i++) {
            device_sleep_until(device_now_ns() + 4 * camera->frame_ns); /* fills every buffer */
            set_vivid(VIVID_TEST_PATTERN, i % 2 ? WHITE : BLACK);
            assert_ok(camera_capture(camera, &(struct shot){device_now_ns(), 1, 1}, &capture, &err),
                      err);
            assert_near(*low_pixel(capture.image, 100), i % 2 ? 255 : 0, 2);
            image_free(capture.image);
        }
        set_vivid(V4L2_CID_BRIGHTNESS, 30);
        assert_station_error(camera_capture(camera, &(struct shot){0, 1, 1}, &capture, &err), err,
                             "'Brightness' of the camera /dev/video0 moved from 128 to 30");
        v4l2_camera_close(camera);
    }
    config.format = CAMERA_MJPEG;
    assert_station_error(v4l2_camera_open(&config, &err), err, "instead of 320x180 mjpeg");
}

/* This kernel has no trigger to give, so the recording itself is left to the mockup's tests. */
static void the_ads1015_driver_takes_our_settings(void **state)
{
    (void)state;
    unsetenv(MOCKUP_VARIABLE);
    struct iio_light_config config = {"ads1015", "voltage0", .rate_hz = 920};
    struct light_sensor *sensor = iio_light_open(&config, &err);
    assert_ok(sensor, err);
    assert_near(sensor->rate_hz, 920, 0);
    assert_station_error(iio_light_open(&config, &err), err, "is busy");
    assert_station_error(light_sensor_start(sensor, &err), err, "check the rate and the trigger");
    iio_light_close(sensor);
    config.rate_hz = 1000;
    assert_station_error(iio_light_open(&config, &err), err, "does not take 1000");
}

/* The port echoes until it is raw, so the monitor may hold half a line, and owe other replies. */
static void tell_monitor(const char *command, const char *arguments)
{
    static int count;
    char id[32], reply[1024];
    TEXT_FORMAT(id, "\"command-%d\"", ++count);
    dprintf(fileno(monitor),
            MONITOR_RESET "{\"execute\": \"%s\", \"arguments\": {%s}, \"id\": %s}\n", command,
            arguments, id);
    while (fgets(reply, sizeof reply, monitor) && !strstr(reply, id))
        continue;
    if (!strstr(reply, "\"return\""))
        print_message("%s: %s", command, reply);
}

static void open_monitor(void)
{
    struct termios settings;
    monitor = fdopen(open("/dev/ttyS1", O_RDWR | O_NOCTTY), "r");
    require(monitor && tcgetattr(fileno(monitor), &settings) == 0, "no second serial port");
    cfmakeraw(&settings);
    assert_int_equal(tcsetattr(fileno(monitor), TCSAFLUSH, &settings), 0);
    tell_monitor("qmp_capabilities", "");
}

/* The sequence reads the logic meter between showing each pattern and photographing it. */
static void dump_screen(void)
{
    char arguments[1024];
    TEXT_FORMAT(arguments, "\"filename\": \"%s/%d.ppm\"", host_folder, dump_count++);
    tell_monitor("screendump", arguments);
}

static bool dump_shows(int number, const struct image *image)
{
    char path[1024];
    struct bytes dump = {0};
    TEXT_FORMAT(path, "%s/%d.ppm", host_folder, number);
    assert_ok(file_read(path, 16 * MEBIBYTE, &dump, &err), err);
    size_t size = (size_t)image->width * (size_t)image->height * 3, header = strlen(PPM_HEADER);
    assert_int_equal(image->channels, 3);
    bool is_same = dump.size == header + size && memcmp(dump.data, PPM_HEADER, header) == 0 &&
                   memcmp(dump.data + header, image->pixels, size) == 0;
    bytes_free(&dump);
    return is_same;
}

static void assert_each_pattern_was_shown(const struct module *module)
{
    struct grader_setup setup = optical_setup(module);
    setup.from_jig = setup.side_lamp = true;
    struct grader *grader = grader_open(&setup);
    assert_true(grader_pattern_count(grader) >= 6);
    int dump = 0;
    for (size_t i = 0; i < grader_pattern_count(grader); i++) {
        const struct pattern *pattern = grader_pattern(grader, i);
        while (dump < dump_count && !dump_shows(dump, pattern->image))
            dump++;
        require(dump < dump_count, "no screen dump is exactly '%s'", pattern->name);
    }
    print_message("%zu patterns were pixel-exact\n", grader_pattern_count(grader));
    grader_close(grader);
}

static void assert_color_bars(const char *path)
{
    static const int bars[][3] = {{1, 1, 1}, {1, 1, 0}, {0, 1, 1}, {0, 1, 0},
                                  {1, 0, 1}, {1, 0, 0}, {0, 0, 1}, {0, 0, 0}};
    struct image *image = image_read(path, &err);
    assert_ok(image, err);
    for (int bar = 0; bar < 8; bar++) {
        const uint8_t *centre = low_pixel(image, (2 * bar + 1) * image->width / 16);
        for (int color = 0; color < 3; color++)
            assert_near(centre[color], 255 * bars[bar][color], 4);
    }
    image_free(image);
}

static void the_program_shows_the_tfts_patterns_and_photographs_with_vivid(void **state)
{
    (void)state;
    open_monitor();
    set_vivid(VIVID_TEST_PATTERN, FULL_COLOR_BARS);
    struct mockup *mockup = mockup_open(&(struct mockup_options){
        "COG-T430MBWO-02", .edits = {ON_VIVID, "-light", "video.device = /dev/dri/card0",
                                     "video.connector = Virtual-1"}});
    mockup_set_trouble(mockup, (struct mockup_trouble){.on_measure = dump_screen});
    struct outcome outcome =
        PROGRAM_RUN(mockup, TEST_A_UNIT, "--save-frames", scratch_path("frames"));
    print_message("%s\n", json_get_text(outcome.json, "reason"));
    assert_string_equal(json_get_text(outcome.json, "controller_id"), "01 8B 80 09");
    assert_int_not_equal(outcome.status, 0); /* colour bars are no good panel */
    json_decref(outcome.json);
    assert_false(mockup_get_state(mockup).audit.rail_on[RAIL_LOGIC]);
    assert_each_pattern_was_shown(mockup_module(mockup));
    assert_color_bars(scratch_path("frames/white.png"));
    mockup_close(mockup);
}

int main(int argc, char **argv)
{
    host_folder = argv[argc - 1];
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vivid_gives_the_picture_of_now_in_grey_and_yuyv),
        cmocka_unit_test(the_ads1015_driver_takes_our_settings),
        cmocka_unit_test(the_program_shows_the_tfts_patterns_and_photographs_with_vivid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
