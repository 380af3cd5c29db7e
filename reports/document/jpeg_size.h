#pragma once

#include "base/bytes.h"

/* From the header alone, so that a picture is embedded without being decoded. */
MUST_CHECK bool jpeg_size(const struct bytes *jpeg, int *width, int *height);
