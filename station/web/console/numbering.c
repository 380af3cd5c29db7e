#include "station/web/console/numbering.h"

#include "base/text/text.h"

#define ROOM_FOR_NUMBER 16

static bool is_taken(const struct lot *lot, const char *serial)
{
    for (size_t i = 0; i < lot->units.count; i++)
        if (text_equal(lot->units.items[i].serial, serial))
            return true;
    return false;
}

void numbering_next(const struct lot *lot, char serial[NAME_SIZE])
{
    for (size_t i = 0; i < lot->units.count; i++) {
        if (lot->units.items[i].state == DRAWN_OWED) {
            text_copy(serial, NAME_SIZE, lot->units.items[i].serial);
            return;
        }
    }
    char stem[NAME_SIZE - ROOM_FOR_NUMBER];
    TEXT_COPY(stem, lot->details.name);
    size_t number = lot->units.count;
    do
        text_format(serial, NAME_SIZE, "%s-%04zu", stem, ++number);
    while (is_taken(lot, serial));
}
