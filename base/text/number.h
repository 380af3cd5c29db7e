/* Numbers as people in any country write them: 1.5, 1,5, 1 250, 1.250,5. */
#pragma once

#include "base/common.h"

enum decimal_mark {
    MARK_UNKNOWN = 0,
    MARK_POINT = 1,
    MARK_COMMA = 2,
    MARK_BOTH = MARK_POINT | MARK_COMMA,
};

struct written_number {
    double value;           /* with a doubtful mark taken as the decimal one */
    enum decimal_mark mark; /* unknown if it has none */
    bool doubtful;          /* as in 1,250, the mark may as well part the thousands */
};

MUST_CHECK bool number_read(const char *text, struct written_number *number);
