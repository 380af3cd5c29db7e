/* A reading as text, and against the text that it should show. */
#pragma once

#include "station/vision/text/reader.h"

#define TRANSCRIPT_ROW_SIZE (PAGE_MAX_COLUMNS * GLYPH_WIDTH + 1)

/* UTF-8, one character a cell; '?' for an unknown glyph. */
void transcript_text(const struct text_reading *reading, int row, char out[TRANSCRIPT_ROW_SIZE]);

/* A row of dots across the whole display, with '1' for each that is driven. */
void transcript_dots(const struct text_reading *reading, int dot_row,
                     char out[TRANSCRIPT_ROW_SIZE]);

/* GLYPH_UNKNOWN stands for any glyph. */
struct expectation {
    int codes[PAGE_MAX_ROWS][PAGE_MAX_COLUMNS];
};

/* From "ROW|ROW", with '?' for any glyph. A short row ends in blanks. */
MUST_CHECK bool expectation_parse(struct expectation *expectation, const char *text,
                                  const struct read_request *request, struct error *err);

struct wrong_dot {
    int column;
    int row;
    bool driven;
};

struct wrong_dots {
    LIST_OF(struct wrong_dot);
};

/* Cell by cell, each against the closest of its glyph's forms. The caller frees the list. */
struct wrong_dots expectation_check(const struct expectation *expectation,
                                    const struct text_reading *reading, const struct font *font);
