/* The mockup's thread: takes calls and commands, and hands each to its model. */
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/text/text.h"
#include "tests/kernel/models.h"

static int open_device(struct mockup *mockup, struct client *client, const char *path)
{
    const struct mockup_trouble *trouble = &mockup->trouble;
    for (size_t i = 0; i < mockup->file->instrument_count; i++) {
        if (text_equal(path, mockup->file->instruments[i].scpi.link.port) &&
            !trouble->instruments_are_gone) {
            client->device = DEVICE_INSTRUMENT;
            client->instrument = i;
        }
    }
    if (text_equal(path, LINE_PATH))
        client->device = DEVICE_GPIO_LINE;
    else if (text_equal(path, "/dev/gpiochip0") && !trouble->gpio_is_gone)
        client->device = DEVICE_GPIO_CHIP;
    else if (text_starts_with(path, "/dev/i2c-") || text_equal(path, "/dev/lcdqc-i2c"))
        client->device = DEVICE_I2C;
    else if (text_starts_with(path, "/dev/spidev"))
        client->device = DEVICE_SPI;
    else if (text_equal(path, mockup->file->camera.device) && !trouble->camera_is_gone)
        client->device = DEVICE_CAMERA;
    else if (text_equal(path, IIO_NODE))
        client->device = DEVICE_LIGHT;
    else if (text_equal(path, IIO_ENABLE))
        client->device = DEVICE_LIGHT_ENABLE;
    if (client->device == DEVICE_LIGHT_ENABLE)
        light_model_restart(mockup);
    return client->device == DEVICE_UNOPENED ? ENOENT : trouble->open_error;
}

static int dispatch(struct mockup *mockup, struct client *client, struct call *call)
{
    switch (client->device) {
    case DEVICE_UNOPENED:
        return open_device(mockup, client, (const char *)call->data);
    case DEVICE_I2C:
        return i2c_model_call(mockup, call);
    case DEVICE_SPI:
        return spi_model_call(mockup, call);
    case DEVICE_CAMERA:
        return camera_model_call(mockup, call);
    case DEVICE_LIGHT:
        return light_model_call(mockup, call);
    default:
        return gpio_model_call(mockup, client, call);
    }
}

static bool answer_call(struct mockup *mockup, struct client *client)
{
    struct call call = {0};
    ssize_t size = recv(client->fd, &call, sizeof call, 0);
    if (size <= 0 || client->device == DEVICE_LIGHT_ENABLE)
        return false;
    call.error = dispatch(mockup, client, &call);
    return send(client->fd, &call, (size_t)size, MSG_NOSIGNAL) == size;
}

static bool answer_command(struct mockup *mockup, struct client *client)
{
    char reply[LINK_LINE_SIZE] = "";
    if (!mockup->trouble.instruments_are_silent)
        scpi_model_obey(mockup, client->instrument, text_trim(client->text), reply);
    client->text[0] = '\0';
    if (!*reply)
        return true;
    TEXT_APPEND(reply, "\n");
    return (client->is_pty ? write(client->fd, reply, strlen(reply))
                           : send(client->fd, reply, strlen(reply), MSG_NOSIGNAL)) > 0;
}

static bool take_commands(struct mockup *mockup, struct client *client)
{
    char received[CALL_BYTES];
    ssize_t size = read(client->fd, received, sizeof received);
    bool is_alive = size > 0 && !mockup->trouble.instruments_are_gone;
    for (ssize_t i = 0; i < size && is_alive; i++) {
        if (received[i] == '\n')
            is_alive = answer_command(mockup, client);
        else
            TEXT_APPEND(client->text, "%c", received[i]);
    }
    return is_alive;
}

static void accept_client(struct mockup *mockup, struct client port)
{
    int fd = accept4(port.fd, NULL, NULL, SOCK_CLOEXEC);
    if (fd >= 0)
        *LIST_APPEND(&mockup->clients) = (struct client){
            .fd = fd,
            .device = port.device == DEVICE_TCP_PORT ? DEVICE_INSTRUMENT : DEVICE_UNOPENED,
            .line = -1,
            .instrument = port.instrument,
        };
}

static void serve(struct mockup *mockup, size_t index)
{
    /* The virtual jig moves its own clock too, so real time adds to it and does not replace it. */
    int64_t now_ns = mockup_now_ns(mockup);
    clock_sleep_ns(mockup->inner->clock, now_ns - mockup->last_call_ns);
    struct client *client = &mockup->clients.items[index];
    if (client->device == DEVICE_SOCKET || client->device == DEVICE_TCP_PORT) {
        accept_client(mockup, *client);
    } else if (!(client->device == DEVICE_INSTRUMENT ? take_commands : answer_call)(mockup,
                                                                                    client)) {
        if (client->line >= 0)
            mockup->lines[client->line].is_held = false;
        close(client->fd);
        client->fd = -1;
    }
    mockup->last_call_ns = now_ns;
}

static void forget_closed(struct mockup *mockup)
{
    size_t kept = 0;
    for (size_t i = 0; i < mockup->clients.count; i++)
        if (mockup->clients.items[i].fd >= 0)
            mockup->clients.items[kept++] = mockup->clients.items[i];
    mockup->clients.count = kept;
}

/* The oldest client goes first, so that a line is let go before it is asked for again. */
void *server_run(void *context)
{
    struct mockup *mockup = context;
    for (bool is_ending = false; !is_ending;) {
        size_t count = mockup->clients.count;
        struct pollfd *watches = xcalloc(count + 1, sizeof *watches);
        for (size_t i = 0; i <= count; i++)
            watches[i] = (struct pollfd){i < count ? mockup->clients.items[i].fd : mockup->wake_fd,
                                         POLLIN, 0};
        is_ending = poll(watches, count + 1, -1) > 0 && watches[count].revents;
        pthread_mutex_lock(&mockup->mutex);
        for (size_t i = 0; i < count; i++)
            if (watches[i].revents)
                serve(mockup, i);
        forget_closed(mockup);
        pthread_mutex_unlock(&mockup->mutex);
        free(watches);
    }
    return NULL;
}
