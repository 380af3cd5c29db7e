/* A4 pages with a head and a foot, and a place on them that moves down. */
#pragma once

#include "reports/charts/charts.h"
#include "reports/document/painter.h"

#define PAGE_WIDTH 595.28
#define PAGE_HEIGHT 841.89
#define TEXT_WIDTH CHART_WIDE
#define TEXT_LEFT ((PAGE_WIDTH - TEXT_WIDTH) / 2)
#define TEXT_TOP 58.0
#define TEXT_BOTTOM (PAGE_HEIGHT - 50)
#define HAIRLINE 0.5

struct pages {
    const struct document *document;
    struct painter *painter;
    int number; /* 0 before the first */
    int total;
    double y;
    const char *heading; /* held back until what it heads has found its page */
};

void pages_turn(struct pages *pages);

/* Makes room for something of this height, under any heading. True if that took a new page. */
bool pages_reserve(struct pages *pages, double height);
