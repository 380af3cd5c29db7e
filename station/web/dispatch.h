/* From libmicrohttpd's calls to a route's handler, and back. */
#pragma once

#include <microhttpd.h>

/* Its MHD_AccessHandlerCallback, for a `struct site`. */
enum MHD_Result dispatch_request(void *site, struct MHD_Connection *connection, const char *path,
                                 const char *method, const char *version, const char *upload,
                                 size_t *upload_size, void **exchange);

/* Its MHD_RequestCompletedCallback. */
void dispatch_completed(void *unused, struct MHD_Connection *connection, void **exchange,
                        enum MHD_RequestTerminationCode reason);

/* Decodes nothing, so that an escaped slash in a lot's name stays within its segment. */
size_t dispatch_keep_escapes(void *unused, struct MHD_Connection *connection, char *text);
