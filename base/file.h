/* Whole files, read with a bound and written all or nothing. */
#pragma once

#include "base/bytes.h"
#include "base/error.h"

#define MEBIBYTE ((size_t)1024 * 1024)

/* Fills `out`, which the caller frees. A file above `max_size` is refused. Pipes work too. */
MUST_CHECK bool file_read(const char *path, size_t max_size, struct bytes *out, struct error *err);

/* Replaces the file in one step, durably: after a crash it is either the old one or the new. */
MUST_CHECK bool file_write(const char *path, const void *data, size_t size, struct error *err);

/* Makes the folder and any missing above it. */
MUST_CHECK bool folder_make(const char *path, struct error *err);

bool file_exists(const char *path);
bool folder_exists(const char *path);

/* What follows the last dot of the file's name, or "". */
const char *path_extension(const char *path);

/* The folder that holds `path`. The caller frees it. */
char *path_folder(const char *path);

/* `name` in our XDG data or configuration folder, which may not exist yet. The caller frees it. */
char *path_in_data_folder(const char *name);
char *path_in_config_folder(const char *name);
