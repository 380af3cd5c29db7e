/*
 * Our own decoder of plain PNG files, against libpng, on damaged files whose checksums have been
 * put right so that the damage reaches it. An argument multiplies the number of rounds.
 */
#include "tests/support/harness.h"

#include <libdeflate.h>
#include <png.h>

#include "base/alloc.h"
#include "base/image/codecs.h"
#include "base/random.h"

#define ROUNDS 20000
#define LARGEST_SIDE 12
#define SIGNATURE "\x89PNG\r\n\x1a\n"

static struct random dice = {1};
static size_t rounds = ROUNDS;

static size_t below(size_t bound)
{
    return (size_t)random_below(&dice, bound);
}

static void maybe_damage(uint8_t *data, size_t *size, size_t one_in)
{
    if (below(one_in) || !*size)
        return;
    if (below(3))
        data[below(*size)] ^= (uint8_t)(below(2) ? (size_t)1 << below(8) : below(256));
    else
        *size = below(*size);
}

static void add_chunk(struct bytes *file, const char *type, const uint8_t *body, size_t size)
{
    uint8_t number[4];
    png_save_uint_32(number, (uint32_t)(below(200) ? size : random_next(&dice) >> below(64)));
    bytes_add(file, number, sizeof number);
    size_t start = file->size;
    bytes_add(file, type, 4);
    bytes_add(file, body, size);
    png_save_uint_32(number, libdeflate_crc32(0, file->data + start, size + 4));
    bytes_add(file, number, sizeof number);
}

static struct bytes make_file(struct libdeflate_compressor *deflater)
{
    size_t width = 1 + below(LARGEST_SIDE), height = 1 + below(LARGEST_SIDE);
    size_t channels = below(2) ? 3 : 1, row = 1 + width * channels, size = row * height;
    uint8_t header[13] = {[8] = 8, channels == 3 ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_GRAY};
    uint8_t rows[LARGEST_SIDE * (1 + 3 * LARGEST_SIDE)], packed[2 * sizeof rows];
    png_save_uint_32(header, (uint32_t)width);
    png_save_uint_32(header + 4, (uint32_t)height);
    for (size_t i = 0; i < size; i++)
        rows[i] = (uint8_t)below(i % row ? 256 : PNG_FILTER_VALUE_LAST);
    size_t header_size = sizeof header;
    maybe_damage(header, &header_size, 6);
    maybe_damage(rows, &size, 6);
    size_t left = libdeflate_zlib_compress(deflater, rows, size, packed, sizeof packed);
    maybe_damage(packed, &left, 6);

    struct bytes file = {0};
    bytes_add_text(&file, SIGNATURE);
    add_chunk(&file, "IHDR", header, header_size);
    if (!below(8))
        add_chunk(&file, (const char *const[]){"teXt", "PLTE", "IHDR", "IEND"}[below(4)], header,
                  below(14));
    for (size_t at = 0, part; left; at += part, left -= part)
        add_chunk(&file, "IDAT", packed + at, part = below(2) ? left : below(left + 1));
    add_chunk(&file, "IEND", header, 0);
    maybe_damage((uint8_t *)file.data, &file.size, 10);
    return file;
}

static bool libpng_agrees(const struct bytes *file, const struct image *ours)
{
    png_image theirs = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(&theirs, file->data, file->size))
        return false;
    theirs.format = ours->channels == 3 ? PNG_FORMAT_RGB : PNG_FORMAT_GRAY;
    size_t size = (size_t)PNG_IMAGE_SIZE(theirs);
    uint8_t *pixels = xmalloc(size);
    bool agrees = png_image_finish_read(&theirs, NULL, pixels, 0, NULL) &&
                  (int)theirs.width == ours->width && (int)theirs.height == ours->height &&
                  memcmp(pixels, ours->pixels, size) == 0;
    free(pixels);
    return agrees;
}

static void whatever_it_accepts_libpng_reads_alike(void **state)
{
    (void)state;
    size_t accepted = 0;
    struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(6);
    for (size_t round = 0; round < rounds; round++) {
        struct bytes file = make_file(deflater);
        /* A copy of the exact size, so that a sanitizer sees a read past its end. */
        uint8_t *exact = memcpy(xmalloc(file.size), file.data, file.size);
        struct image *image = image_decode_plain_png(exact, file.size);
        require(!image || libpng_agrees(&file, image), "round %zu is read differently", round);
        accepted += image != NULL;
        image_free(image);
        free(exact);
        bytes_free(&file);
    }
    libdeflate_free_compressor(deflater);
    require(accepted > rounds / 4 && accepted < rounds * 3 / 4, "%zu were accepted", accepted);
}

int main(int argc, char **argv)
{
    rounds *= argc > 1 ? strtoul(argv[1], NULL, 10) : 1;
    const struct CMUnitTest tests[] = {cmocka_unit_test(whatever_it_accepts_libpng_reads_alike)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
