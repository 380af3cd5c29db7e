#include "db/postgres/libpq.h"

#include <dlfcn.h>
#include <pthread.h>

#define LIBRARY "libpq.so.5"

struct libpq pq;
static struct error failure;

static void load(void)
{
    static const struct {
        const char *name;
        void **place;
    } functions[] = {
#define ROW(name) {"PQ" #name, (void **)&pq.name},
        LIBPQ_FUNCTIONS(ROW)
#undef ROW
    };
    void *library = dlopen(LIBRARY, RTLD_NOW);
    bool ok = library;
    for (size_t i = 0; ok && i < COUNT_OF(functions); i++) {
        *functions[i].place = dlsym(library, functions[i].name);
        ok = *functions[i].place;
    }
    if (!ok)
        error_format(&failure, ERROR_STATION,
                     "the plant's database needs PostgreSQL's client library (%s); install the "
                     "package libpq5",
                     dlerror());
}

bool libpq_load(struct error *err)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    if (failure.kind != ERROR_NONE)
        *err = failure;
    return failure.kind == ERROR_NONE;
}
