#include "base/text/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "base/text/text.h"

#define WESTERN "WINDOWS-1252"

static bool starts_with(const char *data, size_t size, const char *mark, size_t mark_size)
{
    return size >= mark_size && memcmp(data, mark, mark_size) == 0;
}

static size_t line_at(const char *data, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset; i++)
        line += data[i] == '\n';
    return line;
}

/* By its mark, or by the zero bytes that commas and digits have in UTF-16. NULL if neither. */
static const char *wide_encoding(const char *data, size_t size)
{
    if (starts_with(data, size, "\xFF\xFE\0\0", 4) || starts_with(data, size, "\0\0\xFE\xFF", 4))
        return "UTF-32";
    if (starts_with(data, size, "\xFF\xFE", 2) || starts_with(data, size, "\xFE\xFF", 2))
        return "UTF-16";
    size_t zeros[2] = {0}, sample = size < 512 ? size : 512;
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += data[i] == '\0';
    if (zeros[1] > sample / 4 && zeros[0] < zeros[1] / 8 + 1)
        return "UTF-16LE";
    return zeros[0] > sample / 4 && zeros[1] < zeros[0] / 8 + 1 ? "UTF-16BE" : NULL;
}

/*
 * Western text has an accent here and there among plain letters. Chinese, Japanese and Cyrillic
 * come in runs, and Central European pages use codes that in 1252 are seldom-seen signs.
 */
static bool looks_western(const char *data, size_t size)
{
    static const char signs[] = "\x80\x85\x91\x92\x93\x94\x96\x97\x99\xA0\xA7\xA9\xAE\xB0\xB1\xB2"
                                "\xB5\xB7\xBA";
    size_t run = 0, lone = 0;
    for (size_t i = 0; i <= size; i++) {
        unsigned char byte = i < size ? (unsigned char)data[i] : 0;
        if (byte < 0x80) {
            lone += run == 1;
            run = 0;
        } else if (++run > 2 || (byte < 0xC0 && !strchr(signs, byte))) {
            return false;
        }
    }
    return lone > 0;
}

static bool convert(const char *name, const char *data, size_t size, const char *encoding,
                    struct bytes *text, struct error *err)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return error_set(err, ERROR_INPUT, "'%s' is not an encoding that 'iconv -l' lists",
                         encoding);
    char *in = (char *)data;
    bool ok = true;
    while (ok && size) {
        char chunk[16384], *out = chunk;
        size_t room = sizeof chunk;
        ok = iconv(converter, &in, &size, &out, &room) != (size_t)-1 || errno == E2BIG;
        bytes_add(text, chunk, sizeof chunk - room);
    }
    iconv_close(converter);
    return ok || error_set(err, ERROR_INPUT, "%s, line %zu: this is not %s text", name,
                           line_at(text->data, text->size), encoding);
}

static bool to_utf8(const char *name, const char *data, size_t size, const char *encoding,
                    struct bytes *text, struct error *err)
{
    if (starts_with(data, size, "PK\3\4", 4) || starts_with(data, size, "\xD0\xCF\x11\xE0", 4))
        return error_set(err, ERROR_INPUT, "%s is a workbook: save it as CSV UTF-8", name);
    if (wide_encoding(data, size))
        return convert(name, data, size, wide_encoding(data, size), text, err);
    size_t valid = text_valid_utf8(data, size);
    if (valid == size) {
        bytes_add(text, data, size);
        return true;
    }
    if (encoding)
        return convert(name, data, size, encoding, text, err);
    /* Accents that are already UTF-8 mean a file of mixed encodings, which no one page fits. */
    bool plain_so_far = true;
    for (size_t i = 0; i < valid; i++)
        plain_so_far &= (unsigned char)data[i] < 0x80;
    if (!plain_so_far || !looks_western(data, size))
        return error_set(err, ERROR_INPUT,
                         "%s, line %zu: the text is not UTF-8, and its code page cannot be told: "
                         "save it as UTF-8, or name the page where there is an --encoding flag "
                         "(gbk, big5, shift_jis, windows-1250, windows-1251, windows-1252)",
                         name, line_at(data, valid));
    notice("%s is not UTF-8; reading it as Windows-1252", name);
    return convert(name, data, size, WESTERN, text, err);
}

/* Drops the byte-order mark and DOS's end-of-file mark, and makes every line end '\n'. */
static void tidy(struct bytes *text)
{
    size_t kept = 0;
    for (size_t i = starts_with(text->data, text->size, "\uFEFF", 3) ? 3 : 0; i < text->size; i++) {
        if (text->data[i] != '\r')
            text->data[kept++] = text->data[i];
        else if (text->data[i + 1] != '\n' && strncmp(text->data + i + 1, "\r\n", 2) != 0)
            text->data[kept++] = '\n';
    }
    while (kept && (text->data[kept - 1] == '\x1A' || text->data[kept - 1] == '\0'))
        kept--;
    text->data[text->size = kept] = '\0';
}

bool text_decode(const char *name, const char *data, size_t size, const char *encoding,
                 struct bytes *text, struct error *err)
{
    *text = (struct bytes){0};
    bytes_add(text, "", 0);
    bool ok = to_utf8(name, data, size, encoding, text, err);
    if (ok)
        tidy(text);
    if (ok && strlen(text->data) < text->size)
        ok = error_set(err, ERROR_INPUT, "%s, line %zu: a zero byte; this is not a text file", name,
                       line_at(text->data, strlen(text->data)));
    if (!ok)
        bytes_free(text);
    return ok;
}
