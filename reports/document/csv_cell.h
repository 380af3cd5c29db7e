/* Cells of CSV that a spreadsheet can open safely. */
#pragma once

#include "base/bytes.h"

#define CSV_LINE_END "\r\n"

/* Without it, Excel reads UTF-8 as the local code page. */
#define CSV_BYTE_ORDER_MARK "\xef\xbb\xbf"

/* Quoted where needed. Text that would be run as a formula gets an apostrophe before it. */
void csv_add_text(struct bytes *out, const char *text);

/* Nothing for NaN. */
void csv_add_figure(struct bytes *out, double value);
