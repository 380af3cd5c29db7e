#include "base/version.h"

const char lcdqc_version[] = LCDQC_VERSION;
