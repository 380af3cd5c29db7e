#include "station/cli/print_record.h"

#include <string.h>
#include <unistd.h>

#include "base/text/text.h"
#include "limits/judge/judge.h"

#define WIDE_WORD 5 /* letters that fit 80 columns at two columns a dot */

static bool has_color(FILE *out)
{
    const char *refused = getenv("NO_COLOR");
    return isatty(fileno(out)) && !(refused && *refused);
}

const char *print_color(FILE *out, enum verdict verdict)
{
    static const char *const colors[VERDICT_COUNT] = {
        [VERDICT_PASS] = "\033[1;32m",
        [VERDICT_INCOMPLETE] = "\033[1;33m",
        [VERDICT_ERROR] = "\033[1;35m",
        [VERDICT_FAIL] = "\033[1;31m",
    };
    return has_color(out) ? colors[verdict] : "";
}

const char *print_plain(FILE *out)
{
    return has_color(out) ? "\033[0m" : "";
}

/* In the displays' own font. */
static void print_large(FILE *out, const char *word, size_t length)
{
    struct error err;
    struct font *font = font_open("A00", &err);
    bool wide = length <= WIDE_WORD;
    for (int y = 0; font && y < GLYPH_HEIGHT - 1; y++) {
        fputs("  ", out);
        for (size_t i = 0; i < length; i++)
            for (int x = 0; x <= GLYPH_WIDTH; x++) {
                bool dot = x < GLYPH_WIDTH && glyph_dot(font_glyph(font, (uint8_t)word[i]), x, y);
                fputs(dot ? (wide ? "██" : "█") : (wide ? "  " : " "), out);
            }
        fputc('\n', out);
    }
    fputc('\n', out);
    font_close(font);
}

void print_verdict(FILE *out, enum verdict verdict, const char *reason)
{
    char word[16];
    TEXT_COPY(word, verdict_names[verdict]);
    text_upper(word);
    fprintf(out, "\n%s", print_color(out, verdict));
    if (isatty(fileno(out)))
        print_large(out, word, strlen(word));
    fprintf(out, "%s%s%s%s\n", word, print_plain(out), *reason ? ": " : "", reason);
}

static const char *basis_note(const char *source)
{
    static const char *const notes[BASIS_COUNT] = {" (house)", " (agreed)", ""};
    return notes[basis_of(source)];
}

void print_measurements(FILE *out, const struct measurements *measurements)
{
    if (measurements->count)
        fputs("\nMeasurements\n", out);
    for (size_t i = 0; i < measurements->count; i++) {
        const struct measurement *m = &measurements->items[i];
        bool bounded = !isnan(m->min) || !isnan(m->max);
        char text[256];
        measurement_describe(m, text, sizeof text);
        fprintf(out, "  %s%-5s%s %s%s%s\n", print_color(out, m->verdict),
                bounded || m->verdict != VERDICT_PASS ? verdict_names[m->verdict] : "",
                print_plain(out), text, bounded ? basis_note(m->source) : "",
                measurement_is_marginal(m) ? ", marginal" : "");
    }
}

void print_findings(FILE *out, const struct findings *findings)
{
    if (findings->count)
        fputs("\nFindings\n", out);
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *f = &findings->items[i];
        bool counts = f->class != CLASS_NONE;
        const char *uncounted = f->doubt == DOUBT_NONE ? "allowed" : "unsure";
        fprintf(out, "  %2zu %s%-7s%s %s", i + 1, counts ? print_color(out, VERDICT_FAIL) : "",
                counts ? class_names[f->class] : uncounted, print_plain(out), f->reason);
        if (f->placed)
            fprintf(out, ", at %.2f, %.2f mm", f->x_mm, f->y_mm);
        if (*f->item)
            fprintf(out, ", item %s%s", f->item, basis_note(f->source));
        fputs(f->marginal ? ", marginal\n" : "\n", out);
    }
}

void print_unmeasured_checks(FILE *out, const struct record *record)
{
    static const char *const words[CHECK_STATUS_COUNT] = {
        [CHECK_NOT_DONE] = "not done", [CHECK_BY_OPERATOR] = "operator", [CHECK_WAIVED] = "waived"};
    const char *title = "\nNot measured\n";
    for (enum check check = 0; check < CHECK_COUNT; check++) {
        const struct check_result *result = &record->checks[check];
        if (!words[result->status] ||
            (check == CHECK_VISUAL && result->status == CHECK_BY_OPERATOR))
            continue;
        fprintf(out, "%s  %-8s %s%s%s\n", title, words[result->status], check_labels[check],
                *result->reason ? ": " : "", result->reason);
        title = "";
    }
}
