#include "base/embedded.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/text/text.h"

const struct embedded_file *embedded_find(const struct embedded_file *files, const char *path)
{
    for (; files->path; files++)
        if (text_equal(files->path, path))
            return files;
    return NULL;
}

const char *embedded_text(const struct embedded_file *files, const char *path)
{
    const struct embedded_file *file = embedded_find(files, path);
    if (!file) {
        fprintf(stderr, "lcdqc: bug: %s is not built in\n", path);
        abort();
    }
    return file->start;
}
