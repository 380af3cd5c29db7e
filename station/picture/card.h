/* One finding in full: an enlarged crop beside what it is and how it was judged. */
#pragma once

#include "station/picture/annotate.h"
#include "station/picture/canvas.h"

#define CARD_HEIGHT_PX 260

/* Draws finding `index` in a box CARD_HEIGHT_PX high. */
void card_draw(struct canvas *canvas, const struct annotation *annotation, size_t index,
               struct area box);
