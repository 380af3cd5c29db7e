/* Reads a character module in one photograph, knowing only how many cells it has. */
#pragma once

#include "station/vision/text/reading.h"

struct read_request {
    int columns; /* up to PAGE_MAX_COLUMNS */
    int rows;    /* up to PAGE_MAX_ROWS */
    const struct font *font;
    const struct xy *corners; /* four, clockwise from the text's top left; NULL to search */
};

/* Bad corners are an input error; a display that cannot be found or made out, a station error. */
MUST_CHECK bool reader_read(struct text_reading *reading, const struct image *image,
                            const struct read_request *request, struct error *err);
