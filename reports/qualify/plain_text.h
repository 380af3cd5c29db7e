/* A report for a terminal: its words and tables, without its charts and signatures. */
#pragma once

#include <stdio.h>

#include "reports/document/document.h"

void plain_text_print(FILE *out, const struct document *document);
