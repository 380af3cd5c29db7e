/* pins.csv and registers.csv */
#include <ctype.h>
#include <math.h>

#include "base/text/text.h"
#include "limits/tables/load.h"

#define MAX_PINS 999
#define MAX_WAIT_MS 5000

static bool read_pin(struct module *module, struct row row, struct error *err)
{
    int64_t number;
    if (!row_integer(row, "pin", &number, err))
        return false;
    if (number < 1 || number > MAX_PINS)
        return row_error(row, err, "pin must be from 1 to %d", MAX_PINS);
    for (size_t i = 0; i < module->pins.count; i++)
        if (module->pins.items[i].number == number)
            return row_error(row, err, "pin %d is given twice", (int)number);
    struct pin *pin = LIST_APPEND(&module->pins);
    pin->number = (int)number;
    TEXT_COPY(pin->name, row_text(row, "name"));
    TEXT_COPY(pin->function, row_text(row, "function"));
    return true;
}

/* The 0x is required: without it a spreadsheet turns 1E10 into a number, and 10 could be ten. */
static bool read_hex(struct row row, const char *column, unsigned long largest,
                     unsigned long *value, struct error *err)
{
    const char *cell = row_text(row, column);
    char *end;
    *value = strtoul(cell, &end, 16);
    return (cell[0] == '0' && tolower((unsigned char)cell[1]) == 'x' && !*end &&
            *value <= largest) ||
           row_error(row, err, "%s is '%.20s'; it must be from 0x0 to 0x%lX, with the 0x", column,
                     cell, largest);
}

static bool read_register(struct module *module, struct row row, struct error *err)
{
    struct register_write write = {.has_value = *row_text(row, "value")};
    unsigned long address, value = 0;
    if (!read_hex(row, "address", UINT16_MAX, &address, err) ||
        (write.has_value && !read_hex(row, "value", UINT8_MAX, &value, err)) ||
        !row_number(row, "wait_ms", &write.wait_ms, err))
        return false;
    if (write.wait_ms < 0 || write.wait_ms > MAX_WAIT_MS)
        return row_error(row, err, "wait_ms must be from 0 to %d", MAX_WAIT_MS);
    write.address = (uint16_t)address;
    write.value = (uint8_t)value;
    write.wait_ms = fmax(write.wait_ms, 0);
    module->registers_are_default &= source_is_house(row_text(row, "source"));
    *LIST_APPEND(&module->registers) = write;
    return true;
}

bool load_wiring(struct module *module, struct error *err)
{
    if (!load_rows(module, "pins.csv", COLUMNS("pin", "name"), read_pin, err))
        return false;
    module->registers_are_default = module->has_register_table;
    return !module->has_register_table ||
           load_rows(module, "registers.csv", COLUMNS("address", "value"), read_register, err);
}
