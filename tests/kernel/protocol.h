/*
 * What passes between the shim and the mockup:
 * a socket for each open device, one call at a time.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Names the folder that holds the mockup's socket, its frames, and its own dev/ and sys/. */
#define MOCKUP_VARIABLE "LCDQC_MOCKUP"
#define MOCKUP_SOCKET "/socket"
#define MOCKUP_FRAMES "/frames"
#define MOCKUP_CLOCK "/clock" /* an int64_t of nanoseconds, where the mockup keeps the time */

/* Any other request is an ioctl's number, with its argument as the data. */
#define CALL_OPEN 1 /* the data is the path */
#define CALL_POLL 2 /* gives an int64_t: the nanoseconds until there is something to read */
#define CALL_READ 3 /* a struct bus_call: `in_size` bytes are wanted, and `out_size` are given */
#define IIO_NODE "/dev/iio:device0"
#define IIO_FOLDER "/sys/bus/iio/devices/iio:device0"
#define IIO_ENABLE (IIO_FOLDER "/buffer/enable")
#define LINE_PATH "line" /* stands for the file that the kernel makes for a GPIO request */

#define CALL_BYTES 1024

/* I2C_RDWR and SPI_IOC_MESSAGE, with their buffers brought inside. */
struct bus_call {
    uint32_t address_or_hz;
    uint32_t out_size;
    uint32_t in_size;
    uint8_t bytes[CALL_BYTES];
};

struct call {
    uint32_t request;
    int32_t error; /* errno, in the reply */
    _Alignas(int64_t) uint8_t data[sizeof(struct bus_call)];
};

#define CALL_HEADER_SIZE offsetof(struct call, data)

/* Gives `function` the C library's `name`, past the renaming in its headers. */
#define EXPORT(function, name)                                                                     \
    extern __typeof__(function) shim_##name __asm__(#name) __attribute__((alias(#function)))
