/* The three instruments that have profiles, each by its own commands and in its own spelling. */
#include <math.h>
#include <string.h>

#include "base/text/text.h"
#include "tests/kernel/models.h"

#define UNDEFINED "-113,\"Undefined header\""
#define OUT_OF_RANGE "-222,\"Data out of range\""
#define DMM_OVER_RANGE 1.2

struct exchange {
    struct mockup *mockup;
    size_t instrument;
    struct instrument_model *model;
    const char *command;
    char *reply;
};

/* Whether the command is `start` and a number. */
static bool takes_number(const char *command, const char *start, double *number)
{
    return strncmp(command, start, strlen(start)) == 0 &&
           text_to_number(command + strlen(start), number);
}

static bool answers(const struct exchange *exchange, const char *query, const char *reply)
{
    if (text_equal(exchange->command, query))
        text_copy(exchange->reply, LINK_LINE_SIZE, reply);
    return *exchange->reply;
}

static bool answers_number(const struct exchange *exchange, const char *query, double number)
{
    char text[32];
    TEXT_FORMAT(text, "%.3f", number);
    return answers(exchange, query, text);
}

static bool answers_error(const struct exchange *exchange, const char *query, const char *none)
{
    if (!answers(exchange, query, exchange->model->error ? exchange->model->error : none))
        return false;
    exchange->model->error = NULL;
    return true;
}

static struct meter_reading measure(const struct exchange *exchange, int channel)
{
    for (size_t rail = 0; rail < RAIL_COUNT; rail++) {
        const struct meter_config *meter = &exchange->mockup->file->meters[rail];
        if (meter->type && meter->type->uses_instrument &&
            meter->scpi.instrument == exchange->instrument && meter->scpi.channel == channel)
            return rail_model_measure(exchange->mockup, rail);
    }
    return (struct meter_reading){0};
}

/* The commands that both supplies have, after `prefix`. */
static bool obey_settings(const struct exchange *exchange, const char *prefix, int number)
{
    const struct mockup_trouble *trouble = &exchange->mockup->trouble;
    struct supply_channel *channel = &exchange->model->channels[number];
    if (strncmp(exchange->command, prefix, strlen(prefix)) != 0)
        return false;
    struct exchange rest = *exchange;
    rest.command += strlen(prefix);
    double volts;
    if (!takes_number(rest.command, "VOLT ", &volts))
        return takes_number(rest.command, "CURR ", &channel->amps) ||
               answers_number(&rest, "VOLT?", channel->volts) ||
               answers_number(&rest, "CURR?", channel->amps);
    if (volts < 0 || (trouble->instrument_max_v && volts > trouble->instrument_max_v))
        exchange->model->error = OUT_OF_RANGE;
    else if (!trouble->instruments_ignore_volts)
        channel->volts = volts;
    return true;
}

static bool obey_switch(const struct exchange *exchange, const char *start, int channel)
{
    if (strncmp(exchange->command, start, strlen(start)) != 0)
        return false;
    const char *state = exchange->command + strlen(start);
    exchange->model->channels[channel].is_on = text_equal(state, "ON");
    return text_equal(state, "ON") || text_equal(state, "OFF");
}

static bool obey_measure(const struct exchange *exchange, const char *current, const char *volts,
                         int channel)
{
    if (!text_equal(exchange->command, current) && !text_equal(exchange->command, volts))
        return false;
    struct meter_reading reading = measure(exchange, channel);
    return answers_number(exchange, current, reading.current_ma / 1000) ||
           answers_number(exchange, volts, reading.volts);
}

static bool obey_rigol(const struct exchange *exchange)
{
    struct instrument_model *model = exchange->model;
    double number;
    if (takes_number(exchange->command, ":INST:NSEL ", &number) && number >= 1 && number <= 3) {
        model->selected = (int)number;
        return true;
    }
    return answers(exchange, "*IDN?", "RIGOL TECHNOLOGIES,DP832,SAMPLE0001,00.01.16") ||
           answers_error(exchange, ":SYST:ERR?", "0,\"No error\"") ||
           text_equal(exchange->command, ":SYST:REMOTE") ||
           text_equal(exchange->command, ":SYST:LOCAL") ||
           obey_settings(exchange, ":SOUR:", model->selected) ||
           obey_switch(exchange, ":OUTP ", model->selected) ||
           answers(exchange, ":OUTP?", model->channels[model->selected].is_on ? "ON" : "OFF") ||
           obey_measure(exchange, ":MEAS:CURR?", ":MEAS:VOLT?", model->selected);
}

static bool obey_siglent(const struct exchange *exchange)
{
    const struct supply_channel *channels = exchange->model->channels;
    char status[16];
    TEXT_FORMAT(status, "0x%x", 0x4 | channels[1].is_on << 4 | channels[2].is_on << 5);
    return answers(exchange, "*IDN?", "Siglent Technologies,SPD3303X,SAMPLE0002,1.01,V3.0") ||
           answers_error(exchange, "SYST:ERR?", "0  No Error") ||
           answers(exchange, "SYST:STAT?", status) || obey_settings(exchange, "CH1:", 1) ||
           obey_settings(exchange, "CH2:", 2) || obey_switch(exchange, "OUTP CH1,", 1) ||
           obey_switch(exchange, "OUTP CH2,", 2) ||
           obey_measure(exchange, "MEAS:CURR? CH1", "MEAS:VOLT? CH1", 1) ||
           obey_measure(exchange, "MEAS:CURR? CH2", "MEAS:VOLT? CH2", 2);
}

static bool obey_keysight(const struct exchange *exchange)
{
    double range_a;
    if (!takes_number(exchange->command, "MEAS:CURR:DC? ", &range_a))
        return answers(exchange, "*IDN?", "Keysight Technologies,34461A,SAMPLE0003,A.03.01") ||
               answers_error(exchange, "SYST:ERR?", "+0,\"No error\"");
    double amps = measure(exchange, 1).current_ma / 1000;
    text_format(exchange->reply, LINK_LINE_SIZE, "%+.8E",
                fabs(amps) > DMM_OVER_RANGE * range_a ? 9.9e37 : amps);
    return true;
}

/* The model goes by the section's name, so that a test can give it the wrong profile. */
void scpi_model_obey(struct mockup *mockup, size_t instrument, const char *command,
                     char reply[LINK_LINE_SIZE])
{
    const struct exchange exchange = {mockup, instrument, &mockup->instruments[instrument], command,
                                      reply};
    const char *label = mockup->file->instruments[instrument].label;
    bool is_known = text_equal(label, "multimeter") ? obey_keysight(&exchange)
                    : text_equal(label, "siglent")  ? obey_siglent(&exchange)
                                                    : obey_rigol(&exchange);
    if (!is_known)
        exchange.model->error = UNDEFINED;
    rail_model_update(mockup);
}
