/* What a document holds, for its writers. Every text is printable and never NULL. */
#pragma once

#include "reports/document/document.h"

#define VIRTUAL_MARK "VIRTUAL JIG: simulated results, not from real parts"
#define INK_VIRTUAL 0x5b2d90U
#define NO_VALUE "–"

enum block_kind {
    BLOCK_HEADING,
    BLOCK_PART,
    BLOCK_BANNER,
    BLOCK_NOTE,
    BLOCK_FACTS,
    BLOCK_EXHIBIT,
    BLOCK_TABLE,
    BLOCK_DATA,
    BLOCK_CHART,
    BLOCK_SIGNATURES,
};

struct cell {
    char *text;
    enum tone tone;
    bool flush_right;
    bool is_figure;
    double value; /* of a figure */
    int places;
    double share; /* of the width, on a column's title */
};

struct picture {
    struct bytes jpeg; /* empty for none */
    int width;
    int height;
};

struct block {
    enum block_kind kind;
    enum tone tone;
    char *title;
    char *text;
    /* Row by row. A table's first row is its titles; facts are a name, then its value. */
    struct {
        LIST_OF(struct cell);
    } cells;
    size_t columns;
    struct drawing *drawing;
    struct picture picture;
};

struct document {
    char *title;
    char *subject;
    char *footer; /* what made it, and when */
    bool is_virtual;
    struct {
        LIST_OF(struct block *);
    } blocks;
};

extern const uint32_t tone_inks[TONE_COUNT];
extern const uint32_t tone_washes[TONE_COUNT]; /* pale grounds */

/* What is to be filled in under each signature. */
#define SIGNATURE_LINES 3
extern const char *const signature_lines[SIGNATURE_LINES];
