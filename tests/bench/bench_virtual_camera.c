/* CPU time that the virtual camera takes to draw a frame. */
#include <stdio.h>
#include <time.h>

#include "tests/support/seated_unit.h"

#define FRAMES 5

int main(void)
{
    const char *const modules[] = {MODULE_AH, MODULE_TFT};
    for (size_t i = 0; i < COUNT_OF(modules); i++) {
        struct seated_unit unit = seated_open(modules[i], "", (struct virtual_options){.seed = 1});
        seated_start(&unit);
        seated_fill(&unit, true);
        clock_t start = clock();
        for (int frame = 0; frame < FRAMES; frame++)
            image_free(seated_photograph(&unit, 1, 1));
        double frame_ms = 1e3 * (double)(clock() - start) / CLOCKS_PER_SEC / FRAMES;
        double megapixels = unit.jig->camera->width * unit.jig->camera->height / 1e6;
        printf("virtual camera, %s: %.1f MP in %.0f ms, %.1f ms/MP\n", modules[i], megapixels,
               frame_ms, frame_ms / megapixels);
        seated_close(&unit);
    }
    return 0;
}
