#include "limits/verdict.h"

#include <string.h>
#include <strings.h>

const char *const verdict_names[VERDICT_COUNT] = {"pass", "incomplete", "error", "fail"};
const char *const class_names[CLASS_COUNT] = {"", "minor", "major"};
const char *const basis_names[BASIS_COUNT] = {"house", "agreed", "datasheet"};

enum basis basis_of(const char *source)
{
    enum basis basis = BASIS_HOUSE;
    while (basis < BASIS_DATASHEET &&
           strncasecmp(source, basis_names[basis], strlen(basis_names[basis])) != 0)
        basis++;
    return basis;
}
