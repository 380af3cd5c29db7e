/* Text files as editors and spreadsheets save them. */
#pragma once

#include "base/bytes.h"
#include "base/error.h"

/*
 * Gives the file as UTF-8 with '\n' line ends and no byte-order mark; the caller frees `text`.
 * Unicode is recognised. Anything else is read as `encoding` (an iconv name) if that is not NULL;
 * as Windows-1252, with a notice, if it plainly looks Western; and is otherwise refused. `name`
 * stands for the file in messages.
 */
MUST_CHECK bool text_decode(const char *name, const char *data, size_t size, const char *encoding,
                            struct bytes *text, struct error *err);
