/*
 * A document as a list of blocks, written as PDF, HTML, XLSX or CSV. All text is copied, and is
 * only ever text: nothing in it is taken for markup or a formula.
 */
#pragma once

#include "base/bytes.h"
#include "base/error.h"
#include "reports/charts/drawing.h"

struct document;
struct block; /* lasts as long as its document */

enum tone {
    TONE_PLAIN,
    TONE_MUTED,
    TONE_GOOD,
    TONE_WARN,
    TONE_BAD,
    TONE_COUNT,
};

struct document_setup {
    const char *title;   /* "Incoming inspection report" */
    const char *subject; /* "Lot L-1042"; both stand at the head of every page */
    bool is_virtual;     /* marks every page and sheet */
};

struct document *document_new(const struct document_setup *setup);
void document_free(struct document *document);

/* Stays on the page of what follows it. */
void document_heading(struct document *document, const char *text);

/* Starts a part that can stand alone, on a new page under a title of its own. */
void document_part(struct document *document, const char *title);

void document_banner(struct document *document, enum tone tone, const char *title,
                     const char *format, ...) PRINTF_LIKE(4, 5);

/* A paragraph: small print if muted, and set off by a bar if good, warn or bad. */
void document_note(struct document *document, enum tone tone, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Names and values, so many pairs abreast; fill it with block_fact. */
struct block *document_facts(struct document *document, size_t abreast);

/*
 * A titled card of facts beside a picture. The JPEG is copied, and embedded as it is; without one
 * (NULL), or with one that cannot be read, the card says so or does without.
 */
struct block *document_exhibit(struct document *document, enum tone tone, const char *title,
                               const struct bytes *jpeg);

/* An empty value shows as a dash. */
void block_fact(struct block *block, const char *name, const char *format, ...) PRINTF_LIKE(3, 4);

struct column {
    const char *title;
    double weight; /* its share of the width */
    bool figures;  /* set flush right */
};

/* `name` names its sheet in a workbook. Fill it cell by cell, a row at a time. */
struct block *document_table(struct document *document, const char *name,
                             const struct column *columns, size_t count);

/* The same, for data too long or wide to print: only XLSX and CSV hold it. */
struct block *document_data(struct document *document, const char *name,
                            const struct column *columns, size_t count);

void block_cell(struct block *block, enum tone tone, const char *format, ...) PRINTF_LIKE(3, 4);

#define AS_MEASURED (-1)

/* A number in spreadsheets, shown to so many places or AS_MEASURED. NaN is a dash, or empty. */
void block_figure(struct block *block, enum tone tone, double value, int places);

/* Takes over the drawing. Narrow charts that follow one another stand two abreast. */
void document_chart(struct document *document, struct drawing *drawing);

/* A box for each role's name, signature and date. */
void document_signatures(struct document *document, const char *const *roles, size_t count);

enum document_format {
    DOCUMENT_PDF,
    DOCUMENT_HTML,
    DOCUMENT_XLSX,
    DOCUMENT_CSV,
    DOCUMENT_FORMAT_COUNT,
};

extern const char *const document_format_names[DOCUMENT_FORMAT_COUNT]; /* "pdf" */

/* By the file's extension. */
MUST_CHECK bool document_format_of(const char *path, enum document_format *format,
                                   struct error *err);

/* Appends the whole file to `out`. Safe to call from several threads. */
MUST_CHECK bool document_render(const struct document *document, enum document_format format,
                                struct bytes *out, struct error *err);

/* In the format of its extension, all or nothing. */
MUST_CHECK bool document_write(const struct document *document, const char *path,
                               struct error *err);
