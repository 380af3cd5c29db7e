/* A GPIO chip by both versions of the kernel's interface, and the level shifters behind it. */
#include <errno.h>
#include <linux/gpio.h>

#include "base/text/text.h"
#include "tests/kernel/models.h"

bool gpio_model_is_on(const struct mockup *mockup, const struct wire_config *wire)
{
    const struct chip_line *line = &mockup->lines[wire->offset];
    return wire_is_given(wire) && line->is_output && line->is_high != wire->active_low;
}

static bool is_on_or_absent(const struct mockup *mockup, const struct wire_config *wire)
{
    return !wire_is_given(wire) || gpio_model_is_on(mockup, wire);
}

static void update_module_lines(struct mockup *mockup)
{
    const struct wired_gpio_config *bus = &mockup->file->bus.gpio;
    uint32_t driven = 0, levels = 0;
    for (int i = 0; i < LINE_COUNT && is_on_or_absent(mockup, &bus->shifter_enable); i++) {
        const struct chip_line *line = &mockup->lines[bus->lines[i].offset];
        if (!wire_is_given(&bus->lines[i]) || !line->is_output)
            continue;
        mockup->state.clashes += i <= LINE_DB7 && !is_on_or_absent(mockup, &bus->shifter_direction);
        driven |= LINE_BIT(i);
        levels |= line->is_high ? LINE_BIT(i) : 0;
    }
    uint32_t was_driven = mockup->state.driven_lines;
    uint32_t changed = driven & (~was_driven | (levels ^ mockup->line_levels));
    struct error err;
    if (was_driven & ~driven)
        mockup_insist(gpio_release(mockup->inner->gpio, was_driven & ~driven, &err), &err);
    if (changed)
        mockup_insist(gpio_drive(mockup->inner->gpio, changed, levels, &err), &err);
    mockup->state.driven_lines = driven;
    mockup->line_levels = levels;
}

static void update_lamps(struct mockup *mockup)
{
    for (enum control lamp = CONTROL_PASS_LAMP; lamp < CONTROL_COUNT; lamp++) {
        bool on = gpio_model_is_on(mockup, &mockup->file->controls[lamp]);
        struct error err;
        if (on != mockup->state.lamps[lamp] && controls_has(mockup->inner->controls, lamp))
            mockup_insist(controls_set(mockup->inner->controls, lamp, on, &err), &err);
        mockup->state.lamps[lamp] = on;
    }
}

static int set_line(struct mockup *mockup, int offset, bool is_output, bool is_high, bool pulls_up)
{
    mockup->lines[offset] = (struct chip_line){true, is_output, is_high, pulls_up};
    update_module_lines(mockup);
    update_lamps(mockup);
    rail_model_update(mockup);
    return 0;
}

static bool is_at(const struct wire_config *wire, int offset)
{
    return wire_is_given(wire) && wire->offset == (unsigned)offset;
}

static bool read_line(struct mockup *mockup, int offset)
{
    const struct jig_file *file = mockup->file;
    const struct wired_gpio_config *bus = &file->bus.gpio;
    const struct chip_line *line = &mockup->lines[offset];
    if (line->is_output)
        return line->is_high;
    /* Each switch closes to ground. */
    if (is_at(&file->controls[CONTROL_LID_CLOSED], offset))
        return line->pulls_up && mockup->trouble.lid_is_open;
    if (is_at(&file->controls[CONTROL_START], offset))
        return line->pulls_up && !mockup->trouble.start_is_pressed;
    for (int i = 0; i < LINE_COUNT && is_on_or_absent(mockup, &bus->shifter_enable); i++) {
        if (!is_at(&bus->lines[i], offset) ||
            (i <= LINE_DB7 && gpio_model_is_on(mockup, &bus->shifter_direction)))
            continue;
        uint32_t levels;
        struct error err;
        mockup_insist(gpio_read(mockup->inner->gpio, LINE_BIT(i), &levels, &err), &err);
        return levels & LINE_BIT(i);
    }
    return line->pulls_up;
}

static int take_line(struct mockup *mockup, struct client *client, uint32_t count, uint32_t offset)
{
    if (count != 1 || offset >= CHIP_LINES)
        return EINVAL;
    if (mockup->lines[offset].is_held)
        return EBUSY;
    client->line = (int)offset;
    return 0;
}

static int write_line(struct mockup *mockup, int offset, bool is_high)
{
    return mockup->lines[offset].is_output ? set_line(mockup, offset, true, is_high, false) : EPERM;
}

static int configure_v1(struct mockup *mockup, int offset, uint32_t flags, bool is_high)
{
    return set_line(mockup, offset, flags & GPIOHANDLE_REQUEST_OUTPUT, is_high,
                    flags & GPIOHANDLE_REQUEST_BIAS_PULL_UP);
}

static int configure_v2(struct mockup *mockup, int offset, const struct gpio_v2_line_config *config)
{
    uint64_t flags = config->flags, values = 0;
    for (uint32_t i = 0; i < config->num_attrs; i++) {
        const struct gpio_v2_line_attribute *attribute = &config->attrs[i].attr;
        if (attribute->id == GPIO_V2_LINE_ATTR_ID_FLAGS && (config->attrs[i].mask & 1))
            flags = attribute->flags;
        if (attribute->id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES && (config->attrs[i].mask & 1))
            values = attribute->values;
    }
    return set_line(mockup, offset, flags & GPIO_V2_LINE_FLAG_OUTPUT, values & 1,
                    flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP);
}

static int line_call(struct mockup *mockup, struct client *client, struct call *call)
{
    void *data = call->data;
    const struct gpiohandle_request *v1 = data;
    const struct gpiohandle_config *v1_config = data;
    const struct gpio_v2_line_request *v2 = data;
    int error;
    switch (call->request) {
    case GPIO_GET_LINEHANDLE_IOCTL:
        error = take_line(mockup, client, v1->lines, v1->lineoffsets[0]);
        return error ? error : configure_v1(mockup, client->line, v1->flags, v1->default_values[0]);
    case GPIOHANDLE_SET_CONFIG_IOCTL:
        return configure_v1(mockup, client->line, v1_config->flags, v1_config->default_values[0]);
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        return write_line(mockup, client->line, ((struct gpiohandle_data *)data)->values[0]);
    case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
        ((struct gpiohandle_data *)data)->values[0] = read_line(mockup, client->line);
        return 0;
    case GPIO_V2_GET_LINE_IOCTL:
        error = take_line(mockup, client, v2->num_lines, v2->offsets[0]);
        return error ? error : configure_v2(mockup, client->line, &v2->config);
    case GPIO_V2_LINE_SET_CONFIG_IOCTL:
        return configure_v2(mockup, client->line, data);
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        return write_line(mockup, client->line, ((struct gpio_v2_line_values *)data)->bits & 1);
    case GPIO_V2_LINE_GET_VALUES_IOCTL:
        ((struct gpio_v2_line_values *)data)->bits = read_line(mockup, client->line);
        return 0;
    default:
        return ENOTTY;
    }
}

int gpio_model_call(struct mockup *mockup, struct client *client, struct call *call)
{
    if (mockup->trouble.gpio_is_gone)
        return ENODEV;
    if (client->device == DEVICE_GPIO_LINE)
        return line_call(mockup, client, call);
    if (call->request == GPIO_GET_CHIPINFO_IOCTL) {
        struct gpiochip_info *info = (void *)call->data;
        *info = (struct gpiochip_info){.name = "gpiochip0", .lines = CHIP_LINES};
        TEXT_COPY(info->label, mockup->file->gpio_chip);
        return 0;
    }
    if (call->request != GPIO_GET_LINEINFO_IOCTL)
        return ENOTTY;
    struct gpioline_info *info = (void *)call->data;
    info->flags = mockup->lines[info->line_offset].is_output ? GPIOLINE_FLAG_IS_OUT : 0;
    return 0;
}
