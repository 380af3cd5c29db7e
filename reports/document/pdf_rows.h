/* The blocks of a PDF that are rows of cells, and so may break across pages. */
#pragma once

#include "reports/document/pages.h"

void pdf_table(struct pages *pages, const struct block *block);
void pdf_facts(struct pages *pages, const struct block *block);
void pdf_exhibit(struct pages *pages, const struct block *block);
