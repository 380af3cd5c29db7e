/* Data files built into the program: those of the kinds that base/layer.cmake lists. */
#pragma once

#include "base/common.h"

struct embedded_file {
    const char *path;  /* from the layer's folder, as in "sql/insert_unit.sql" */
    const char *start; /* the contents, followed by a NUL at `end` */
    const char *end;
};

/* Sorted by path; each ends with a NULL path. */
extern const struct embedded_file limits_files[], db_files[], reports_files[], fixtures_files[],
    station_files[];

/* NULL if there is no such file. */
const struct embedded_file *embedded_find(const struct embedded_file *files, const char *path);

/* The text of a file that the program cannot do without: its absence is a bug, and aborts. */
const char *embedded_text(const struct embedded_file *files, const char *path);

static inline size_t embedded_size(const struct embedded_file *file)
{
    return (size_t)(file->end - file->start);
}
