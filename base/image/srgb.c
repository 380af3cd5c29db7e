#include <math.h>
#include <pthread.h>

#include "base/image/image.h"

/* Fine enough that no step spans two boundaries between codes, which are closest near black. */
#define LINEAR_STEPS 4096

static float to_linear[256];
static float code_end[256]; /* the light at which a code gives way to the next */
static uint8_t first_code[LINEAR_STEPS];
static pthread_once_t tables_once = PTHREAD_ONCE_INIT;

static float decode(double code)
{
    double level = code / 255;
    return (float)(level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4));
}

static void fill_tables(void)
{
    for (int code = 0; code < 256; code++) {
        to_linear[code] = decode(code);
        code_end[code] = decode(code + 0.5);
    }
    uint8_t code = 0;
    for (int step = 0; step < LINEAR_STEPS; step++) {
        while ((float)step / LINEAR_STEPS >= code_end[code])
            code++;
        first_code[step] = code;
    }
}

const float *srgb_to_linear_table(void)
{
    pthread_once(&tables_once, fill_tables);
    return to_linear;
}

uint8_t srgb_from_linear(float linear)
{
    if (!(linear > 0))
        return 0;
    if (linear >= 1)
        return 255;
    pthread_once(&tables_once, fill_tables);
    uint8_t code = first_code[(int)(linear * LINEAR_STEPS)];
    return (uint8_t)(code + (linear >= code_end[code]));
}

float image_luminance_at(const struct image *image, int x, int y)
{
    const float *linear = srgb_to_linear_table();
    const uint8_t *pixel = image_row(image, y) + x * image->channels;
    return image->channels == 1 ? linear[*pixel]
                                : 0.2126F * linear[pixel[0]] + 0.7152F * linear[pixel[1]] +
                                      0.0722F * linear[pixel[2]];
}
