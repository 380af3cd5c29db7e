/* Finding a display in a photograph by its characters, at any size and any way up. */
#pragma once

#include "station/vision/read/panel.h"

/* False, with nothing to free, where nothing in the photograph is surely a display. */
MUST_CHECK bool panel_locate(struct panel *panel, const struct photo *photo,
                             const struct font *font, int columns, int rows);
