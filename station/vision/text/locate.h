/* Finding a display in a photograph by its characters, at any size and any way up. */
#pragma once

#include "station/vision/text/reading.h"

struct location {
    struct text_reading
        reading;        /* of what is most like a display; all zeros if nothing is at all */
    int letters_beyond; /* clear characters on the same grid, outside the size asked for */
};

/* Replaces what `location` holds, which may be all zeros, by any better one that it finds. */
void location_find(struct location *location, const struct photo *photo, const struct font *font,
                   int columns, int rows);
