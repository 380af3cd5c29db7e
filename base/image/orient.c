#include <libexif/exif-data.h>
#include <string.h>

#include "base/image/codecs.h"

/* Where each pixel of the upright picture lies in the stored one. */
struct turn {
    bool swap_axes;
    bool from_right;
    bool from_bottom;
};

static const struct turn turns[] = {
    [2] = {false, true, false}, [3] = {false, true, true}, [4] = {false, false, true},
    [5] = {true, false, false}, [6] = {true, false, true}, [7] = {true, true, true},
    [8] = {true, true, false},
};

/* EXIF's number, 1 being upright. */
static unsigned read_orientation(const uint8_t *exif, size_t size)
{
    struct bytes block = {0};
    bytes_add(&block, "Exif\0", 6);
    bytes_add(&block, exif, size);
    ExifData *data = exif_data_new_from_data((const uint8_t *)block.data, (unsigned)block.size);
    bytes_free(&block);
    if (!data)
        return 1;
    const ExifEntry *entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
    unsigned orientation = 1;
    if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2)
        orientation = exif_get_short(entry->data, exif_data_get_byte_order(data));
    exif_data_unref(data);
    return orientation;
}

static struct image *turned(const struct image *stored, struct turn turn)
{
    size_t channels = (size_t)stored->channels;
    struct image *upright = turn.swap_axes
                                ? image_new(stored->height, stored->width, stored->channels)
                                : image_new(stored->width, stored->height, stored->channels);
    for (int y = 0; y < upright->height; y++) {
        uint8_t *out = image_row(upright, y);
        for (int x = 0; x < upright->width; x++, out += channels) {
            int column = turn.swap_axes ? y : x;
            int row = turn.swap_axes ? x : y;
            column = turn.from_right ? stored->width - 1 - column : column;
            row = turn.from_bottom ? stored->height - 1 - row : row;
            memcpy(out, image_row(stored, row) + (size_t)column * channels, channels);
        }
    }
    return upright;
}

struct image *image_orient(struct image *image, const uint8_t *exif, size_t size)
{
    unsigned orientation = read_orientation(exif, size);
    if (orientation < 2 || orientation >= COUNT_OF(turns))
        return image;
    struct image *upright = turned(image, turns[orientation]);
    image_free(image);
    return upright;
}
