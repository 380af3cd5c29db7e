/* Memory for whole frames, which costs more to fault in by small pages than most work on it. */
#pragma once

#include "base/common.h"

/* As xmalloc, on huge pages where the size and the system allow. */
void *image_memory_new(size_t size);

/* Asks for huge pages within memory that came from elsewhere and is still untouched. */
void image_memory_advise(void *memory, size_t size);
