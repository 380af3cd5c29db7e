#include "limits/verdict.h"

#include <strings.h>

const char *const verdict_names[VERDICT_COUNT] = {"pass", "incomplete", "error", "fail"};
const char *const class_names[CLASS_COUNT] = {"", "minor", "major"};

bool source_is_house(const char *source)
{
    return strncasecmp(source, "house", 5) == 0;
}
