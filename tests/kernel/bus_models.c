/* i2c-dev and spidev, with the jig's own chips at register level, and the module. */
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <math.h>
#include <string.h>

#include "tests/kernel/models.h"

#define CONVERSION_NS (30 * NS_PER_MS)

static void put_register(struct bus_call *bus, uint32_t value, uint32_t size)
{
    memset(bus->bytes, 0xFF, bus->in_size);
    for (uint32_t i = 0; i < size; i++)
        bus->bytes[i] = (uint8_t)(value >> 8 * (size - 1 - i));
}

static int32_t to_code(double steps, int bits)
{
    return (int32_t)fmin(fmax(round(steps), -ldexp(1, bits - 1)), ldexp(1, bits - 1) - 1);
}

static void convert(struct mockup *mockup, size_t rail, bool is_228, struct i2c_registers *chip)
{
    struct meter_reading reading = rail_model_measure(mockup, rail);
    double amps = reading.current_ma / 1000 + reading.volts / (is_228 ? 1e6 : 830e3);
    double shunt_v = amps * mockup->file->meters[rail].shunt.shunt_ohm;
    chip->shunt = is_228 ? to_code(shunt_v / 312.5e-9, 20) * 16 : to_code(shunt_v / 2.5e-6, 16);
    chip->bus = is_228 ? to_code(reading.volts / 195.3125e-6, 20) * 16
                       : to_code(reading.volts / 1.25e-3, 16);
    chip->ready_ns = mockup_now_ns(mockup) + CONVERSION_NS;
}

/* The results read as 0 until the conversion is done, so that a hasty driver is caught. */
static int meter_call(struct mockup *mockup, size_t rail, struct bus_call *bus)
{
    struct i2c_registers *chip = &mockup->chips[bus->address_or_hz];
    bool is_228 = (mockup->file->meters[rail].shunt.chip == SHUNT_INA228) !=
                  mockup->trouble.meters_are_swapped;
    if (bus->out_size)
        chip->pointer = bus->bytes[0];
    bool triggers = is_228 ? chip->pointer == 0x01 && bus->bytes[1] >> 4 == 3
                           : chip->pointer == 0x00 && (bus->bytes[2] & 7) == 3;
    if (bus->out_size == 3 && triggers)
        convert(mockup, rail, is_228, chip);
    bool is_ready = mockup_now_ns(mockup) >= chip->ready_ns && !mockup->trouble.meters_never_finish;
    const struct {
        uint8_t address;
        int32_t value;
        uint32_t size;
    } registers[][5] = {
        {{0xFE, 0x5449, 2},
         {0xFF, 0x2260, 2},
         {0x06, is_ready << 3, 2},
         {0x01, is_ready * chip->shunt, 2},
         {0x02, is_ready * chip->bus, 2}},
        {{0x3E, 0x5449, 2},
         {0x3F, 0x2281, 2},
         {0x0B, is_ready << 1 | 1, 2},
         {0x04, is_ready * chip->shunt, 3},
         {0x05, is_ready * chip->bus, 3}},
    };
    put_register(bus, 0, 0);
    for (size_t i = 0; i < COUNT_OF(*registers); i++)
        if (registers[is_228][i].address == chip->pointer)
            put_register(bus, (uint32_t)registers[is_228][i].value, registers[is_228][i].size);
    return 0;
}

static int dac_call(struct mockup *mockup, struct bus_call *bus)
{
    struct i2c_registers *chip = &mockup->chips[bus->address_or_hz];
    if (bus->out_size && (bus->out_size != 2 || bus->bytes[0] >> 4))
        return EREMOTEIO; /* only a fast write that leaves it powered is modelled */
    if (bus->out_size)
        chip->code = bus->bytes[0] << 8 | bus->bytes[1];
    rail_model_update(mockup);
    put_register(bus, 0xC00000 | (uint32_t)chip->code << 4, 3);
    return 0;
}

static int transfer_i2c(struct mockup *mockup, struct bus_call *bus)
{
    int address = (int)bus->address_or_hz;
    if (address == mockup->trouble.missing_address)
        return EREMOTEIO;
    for (size_t rail = 0; rail < RAIL_COUNT; rail++) {
        const struct dac_source_config *dac = &mockup->file->supplies[rail].dac;
        if (address == mockup->file->meters[rail].shunt.address)
            return meter_call(mockup, rail, bus);
        if (address == dac->address || address == dac->limit_address)
            return dac_call(mockup, bus);
    }
    struct bus_call sent = *bus;
    struct error err;
    return mockup->inner->i2c && i2c_transfer(mockup->inner->i2c, (uint8_t)address, sent.bytes,
                                              sent.out_size, bus->bytes, sent.in_size, &err)
               ? 0
               : ENXIO;
}

int i2c_model_call(struct mockup *mockup, struct call *call)
{
    unsigned long *word = (void *)call->data;
    switch (call->request) {
    case I2C_FUNCS:
        *word = I2C_FUNC_I2C;
        return 0;
    case I2C_SLAVE:
        return *word == (unsigned long)mockup->trouble.address_with_driver ? EBUSY : 0;
    case I2C_RDWR:
        return transfer_i2c(mockup, (void *)call->data);
    default:
        return ENOTTY;
    }
}

static int transfer_spi(struct mockup *mockup, struct bus_call *bus)
{
    struct bus_call sent = *bus;
    struct spi_format format = {(int)(mockup->spi_mode & SPI_MODE_3), bus->address_or_hz};
    struct error err;
    mockup_insist(spi_transfer(mockup->inner->spi, format, sent.bytes,
                               sent.in_size ? bus->bytes : NULL, sent.out_size, &err),
                  &err);
    /* As if behind a buffer that is on only during a frame. */
    const uint32_t lines = LINE_BIT(LINE_CSB) | LINE_BIT(LINE_SCL) | LINE_BIT(LINE_SDA);
    mockup_insist(gpio_release(mockup->inner->gpio, lines, &err), &err);
    return 0;
}

int spi_model_call(struct mockup *mockup, struct call *call)
{
    switch (call->request) {
    case SPI_IOC_RD_MODE:
        call->data[0] = mockup->spi_mode;
        return 0;
    case SPI_IOC_WR_MODE:
        mockup->spi_mode = call->data[0];
        return 0;
    case SPI_IOC_MESSAGE(1):
        return transfer_spi(mockup, (void *)call->data);
    default:
        return ENOTTY;
    }
}
