/* CPU time that the virtual camera takes to draw a frame. */
#include <stdio.h>
#include <time.h>

#include "tests/support/mounted.h"

#define FRAMES 5

int main(void)
{
    const char *const modules[] = {MODULE_AH, MODULE_TFT};
    for (size_t i = 0; i < COUNT_OF(modules); i++) {
        struct mounted unit = mounted_open(modules[i], "", (struct virtual_options){.seed = 1});
        mounted_start(&unit);
        mounted_fill(&unit, true);
        clock_t start = clock();
        for (int frame = 0; frame < FRAMES; frame++)
            image_free(mounted_photograph(&unit, 1, 1));
        double frame_ms = 1e3 * (double)(clock() - start) / CLOCKS_PER_SEC / FRAMES;
        double megapixels = unit.jig->camera->width * unit.jig->camera->height / 1e6;
        printf("virtual camera, %s: %.1f MP in %.0f ms, %.1f ms/MP\n", modules[i], megapixels,
               frame_ms, frame_ms / megapixels);
        mounted_close(&unit);
    }
    return 0;
}
