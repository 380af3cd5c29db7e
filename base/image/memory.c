#include "base/image/memory.h"

#include <sys/mman.h>

#include "base/alloc.h"

#define HUGE_PAGE ((size_t)2 << 20)

void image_memory_advise(void *memory, size_t size)
{
    size_t skip = -(uintptr_t)memory % HUGE_PAGE;
    if (size >= skip + HUGE_PAGE)
        madvise((char *)memory + skip, (size - skip) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
}

void *image_memory_new(size_t size)
{
    /* A last page that would be over half used is worth having whole. */
    size_t huge_size = (size + HUGE_PAGE / 2) / HUGE_PAGE * HUGE_PAGE;
    void *memory;
    if (!huge_size || posix_memalign(&memory, HUGE_PAGE, huge_size > size ? huge_size : size) != 0)
        return xmalloc(size);
    image_memory_advise(memory, huge_size);
    return memory;
}
