#include "limits/finding.h"

#include "base/text/text.h"

const char *const finding_kind_names[FINDING_KIND_COUNT] = {
    [FINDING_SPOT] = "spot",
    [FINDING_DISPLAY_SPOT] = "display-spot",
    [FINDING_DEFORMED_DOT] = "deformed-dot",
    [FINDING_LINE] = "line",
    [FINDING_SCRATCH] = "scratch",
    [FINDING_BUBBLE] = "bubble",
    [FINDING_MURA] = "mura",
    [FINDING_CHIP] = "chip",
    [FINDING_CORNER_CHIP] = "corner-chip",
    [FINDING_PAD_CHIP] = "pad-chip",
    [FINDING_LEDGE_CHIP] = "ledge-chip",
    [FINDING_PROTUBERANCE] = "protuberance",
    [FINDING_CRACK] = "crack",
    [FINDING_TOUCHING_DOTS] = "touching-dots",
    [FINDING_MISSING_DOT] = "missing-dot",
    [FINDING_STUCK_DOT] = "stuck-dot",
    [FINDING_WEAK_DOT] = "weak-dot",
    [FINDING_SHORTED_DOTS] = "shorted-dots",
    [FINDING_MISSING_ROW] = "missing-row",
    [FINDING_STUCK_ROW] = "stuck-row",
    [FINDING_WEAK_ROW] = "weak-row",
    [FINDING_SHORTED_ROWS] = "shorted-rows",
    [FINDING_MISSING_COLUMN] = "missing-column",
    [FINDING_STUCK_COLUMN] = "stuck-column",
    [FINDING_WEAK_COLUMN] = "weak-column",
    [FINDING_SHORTED_COLUMNS] = "shorted-columns",
    [FINDING_MISSING_CHARACTER] = "missing-character",
    [FINDING_STUCK_CHARACTER] = "stuck-character",
    [FINDING_WEAK_CHARACTER] = "weak-character",
    [FINDING_NO_DISPLAY] = "no-display",
    [FINDING_WRONG_PICTURE] = "wrong-picture",
    [FINDING_WRONG_MODULE] = "wrong-module",
    [FINDING_WRONG_FONT] = "wrong-font",
    [FINDING_SWAPPED_COLORS] = "swapped-colors",
    [FINDING_NO_BACKLIGHT] = "no-backlight",
    [FINDING_BACKLIGHT_COLOR] = "backlight-color",
    [FINDING_SHORT_CIRCUIT] = "short-circuit",
    [FINDING_NO_RESPONSE] = "no-response",
    [FINDING_BUS_LINE] = "bus-line",
    [FINDING_MALFUNCTION] = "malfunction",
    [FINDING_VISUAL] = "visual",
    [FINDING_DUST] = "dust",
};

const char *const doubt_names[FINDING_DOUBT_COUNT] = {"", "dust", "frames"};

struct finding *findings_add(struct findings *findings, enum finding_kind kind, const char *format,
                             ...)
{
    struct finding *finding = LIST_APPEND(findings);
    finding->kind = kind;
    va_list args;
    va_start(args, format);
    text_vformat(finding->detail, sizeof finding->detail, format, args);
    va_end(args);
    return finding;
}

void findings_clear(struct findings *findings)
{
    free(findings->items);
    *findings = (struct findings){0};
}

bool findings_have(const struct findings *findings, enum finding_kind kind)
{
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].kind == kind)
            return true;
    return false;
}

void finding_set_premise(struct finding *finding, const char *name, const char *source)
{
    TEXT_COPY(finding->premise, name);
    TEXT_COPY(finding->premise_source, *source ? source : "house: no source is given");
}

bool finding_kind_is_unusable(enum finding_kind kind)
{
    bool is_weak = kind == FINDING_WEAK_DOT || kind == FINDING_WEAK_ROW ||
                   kind == FINDING_WEAK_COLUMN || kind == FINDING_WEAK_CHARACTER;
    return kind >= FINDING_MISSING_DOT && kind <= FINDING_MALFUNCTION && !is_weak;
}
