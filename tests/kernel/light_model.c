/* An ADS1015 as IIO shows it, with the virtual light sensor on its first input. */
#include <errno.h>
#include <math.h>
#include <string.h>

#include "base/text/text.h"
#include "tests/kernel/models.h"

#define TOP_CODE 2047
#define BRIGHTEST_CODE 1800

struct scan_record {
    int16_t sample;
    int64_t stamp_ns;
};

void light_model_make_files(const struct mockup *mockup)
{
    static const char *const files[][2] = {
        {IIO_FOLDER "/name", "ads1015\n"},
        {IIO_FOLDER "/in_voltage0_sampling_frequency", "1600\n"},
        {IIO_FOLDER "/scan_elements/in_voltage0_en", "0\n"},
        {IIO_FOLDER "/scan_elements/in_voltage0_type", "le:s12/16>>4\n"},
        {IIO_FOLDER "/scan_elements/in_timestamp_en", "0\n"},
        {IIO_FOLDER "/buffer/length", "2\n"},
        {IIO_FOLDER "/trigger/current_trigger", "\n"},
        {"/sys/bus/iio/devices/trigger0/name", "lcdqc-light\n"},
        {"/sys/bus/iio/devices/trigger0/sampling_frequency", "100.000000\n"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        mockup_write_file(mockup, files[i][0], files[i][1]);
}

/* Any use of buffer/enable does this: the last one before a read is the one that enabled it. */
void light_model_restart(struct mockup *mockup)
{
    struct error err;
    mockup_insist(light_sensor_start(mockup->inner->light, &err), &err);
    bytes_free(&mockup->light_scans);
    mockup->light_read_size = 0;
}

static void record(struct mockup *mockup, size_t count)
{
    const struct mockup_trouble *trouble = &mockup->trouble;
    struct light_sensor *sensor = mockup->inner->light;
    double rate_hz = mockup->file->light.rate_hz, stride = sensor->rate_hz / rate_hz;
    size_t fine_count = (size_t)((double)count * stride) + 1;
    double *fine = xcalloc(fine_count, sizeof *fine), brightest = 1e-9;
    struct error err;
    mockup_insist(light_sensor_collect(sensor, fine, fine_count, &err), &err);
    for (size_t i = 0; i < fine_count; i++)
        brightest = fmax(brightest, fabs(fine[i]));
    double period_ns = (trouble->light_misses_triggers ? 2.0 : 1.0) * NS_PER_S / rate_hz;
    for (size_t i = 0; i < count; i++) {
        long code = lround(fine[(size_t)((double)i * stride)] / brightest * BRIGHTEST_CODE);
        struct scan_record scan = {(int16_t)(16 * (trouble->light_is_saturated ? TOP_CODE : code)),
                                   llround((double)i * period_ns)};
        bytes_add(&mockup->light_scans, &scan, sizeof scan);
    }
    free(fine);
}

int light_model_call(struct mockup *mockup, struct call *call)
{
    if (call->request == CALL_POLL) {
        *(int64_t *)(void *)call->data = mockup->trouble.light_is_silent ? INT64_MAX : 0;
        return 0;
    }
    struct bus_call *bus = (void *)call->data;
    if (call->request != CALL_READ || bus->in_size < sizeof(struct scan_record))
        return EINVAL;
    if (!mockup->light_scans.size)
        record(mockup, bus->in_size / sizeof(struct scan_record));
    size_t left = mockup->light_scans.size - mockup->light_read_size;
    bus->out_size = (uint32_t)(left < CALL_BYTES ? left : CALL_BYTES);
    memcpy(bus->bytes, mockup->light_scans.data + mockup->light_read_size, bus->out_size);
    mockup->light_read_size += bus->out_size;
    return 0;
}
