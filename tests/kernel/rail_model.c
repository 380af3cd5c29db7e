/* What reaches the module's supply pins. */
#include <math.h>
#include <signal.h>

#include "tests/kernel/models.h"

#define DAC_TOP 4095.0
#define PARKED_V 0.01

static struct supply_channel source_of(const struct mockup *mockup,
                                       const struct supply_config *config)
{
    const struct dac_source_config *dac = &config->dac;
    if (!config->type->open)
        return (struct supply_channel){config->rail.max_v, config->rail.limit_ma / 1000, true};
    if (config->type->uses_instrument) {
        struct supply_channel channel =
            mockup->instruments[config->scpi.instrument].channels[config->scpi.channel];
        channel.volts *= config->reversed ? -1 : 1;
        return channel;
    }
    double limit_share = dac->limit_address ? mockup->chips[dac->limit_address].code / DAC_TOP : 1;
    return (struct supply_channel){dac->zero_v + (dac->full_v - dac->zero_v) *
                                                     mockup->chips[dac->address].code / DAC_TOP,
                                   limit_share * dac->limit_ma / 1000, true};
}

static void update_rail(struct mockup *mockup, size_t rail)
{
    const struct supply_config *config = &mockup->file->supplies[rail];
    struct mockup_state *state = &mockup->state;
    struct supply_channel source = source_of(mockup, config);
    double limit_ma = 1000 * source.amps;
    bool has_switch = wire_is_given(&config->enable);
    bool is_closed = !has_switch || gpio_model_is_on(mockup, &config->enable);
    bool is_live = source.is_on && (source.volts != 0 || rail == RAIL_CONTRAST);
    bool on = is_closed && is_live;
    state->inrushes += has_switch && is_closed && !mockup->switch_is_closed[rail] && source.is_on &&
                       config->type->open && fabs(source.volts) > PARKED_V;
    mockup->switch_is_closed[rail] = is_closed;
    state->channel_is_on[rail] = config->type->uses_instrument && source.is_on;
    struct supply *supply = mockup->inner->supplies[rail];
    struct error err;
    if (!on && mockup->rail_is_on[rail])
        mockup_insist(supply_off(supply, &err), &err);
    if (on && (!mockup->rail_is_on[rail] || source.volts != state->rail_v[rail] ||
               limit_ma != state->rail_limit_ma[rail])) {
        mockup_insist(supply_set(supply, source.volts, limit_ma, &err), &err);
        state->rail_v[rail] = source.volts;
        state->rail_limit_ma[rail] = limit_ma;
    }
    mockup->rail_is_on[rail] = on;
}

void rail_model_update(struct mockup *mockup)
{
    for (size_t rail = 0; rail < RAIL_COUNT; rail++)
        if (mockup->file->supplies[rail].type)
            update_rail(mockup, rail);
    if (mockup->rail_is_on[RAIL_LED1] && mockup->trouble.stop_when_lit) {
        kill(mockup->trouble.stop_when_lit, SIGSTOP);
        mockup->trouble.stop_when_lit = 0;
    }
}

struct meter_reading rail_model_measure(struct mockup *mockup, size_t rail)
{
    if (mockup->trouble.on_measure)
        mockup->trouble.on_measure();
    struct meter_reading reading;
    struct error err;
    mockup_insist(meter_read(mockup->inner->meters[rail], &reading, &err), &err);
    reading.current_ma += mockup->trouble.extra_ma;
    return reading;
}
