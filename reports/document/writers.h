/* The writers behind document_render. */
#pragma once

#include "reports/document/model.h"

MUST_CHECK bool pdf_render(const struct document *document, struct bytes *out, struct error *err);
MUST_CHECK bool xlsx_render(const struct document *document, struct bytes *out, struct error *err);
void html_render(const struct document *document, struct bytes *out);
void csv_render(const struct document *document, struct bytes *out);
