/* The camera's latest frame, for browsers. Putting one in is quick; whoever looks does the rest. */
#pragma once

#include "fixtures/instruments/camera.h"

/* Safe from any thread. */
struct preview;

struct preview *preview_new(void);
void preview_free(struct preview *preview);

void preview_put(struct preview *preview, const struct capture *capture);

/* Appends a JPEG. With no frame yet, that is ERROR_INPUT. */
MUST_CHECK bool preview_get(struct preview *preview, struct bytes *jpeg, struct error *err);
