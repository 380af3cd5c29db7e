/* CPU time that the virtual camera takes to draw a frame. */
#include <stdio.h>
#include <time.h>

#include "tests/support/virtual_rig.h"

#define FRAMES 5

int main(void)
{
    const char *const modules[] = {RIG_AH, RIG_TFT};
    for (size_t i = 0; i < COUNT_OF(modules); i++) {
        struct rig rig = rig_open(modules[i], "", (struct virtual_options){.seed = 1});
        rig_start(&rig);
        rig_fill(&rig, true);
        clock_t start = clock();
        for (int frame = 0; frame < FRAMES; frame++)
            image_free(rig_photograph(&rig, 1, 1));
        double frame_ms = 1e3 * (double)(clock() - start) / CLOCKS_PER_SEC / FRAMES;
        double megapixels = rig.jig->camera->width * rig.jig->camera->height / 1e6;
        printf("virtual camera, %s: %.1f MP in %.0f ms, %.1f ms/MP\n", modules[i], megapixels,
               frame_ms, frame_ms / megapixels);
        rig_close(&rig);
    }
    return 0;
}
