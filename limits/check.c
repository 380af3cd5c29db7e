#include "limits/check.h"

const char *const check_names[CHECK_COUNT] = {
    [CHECK_SHORT] = "short",
    [CHECK_INTERFACE] = "interface",
    [CHECK_SUPPLY_CURRENT] = "supply-current",
    [CHECK_SUPPLY_RANGE] = "supply-range",
    [CHECK_BACKLIGHT] = "backlight",
    [CHECK_CONTRAST_VOLTAGE] = "contrast-voltage",
    [CHECK_PICTURE] = "picture",
    [CHECK_IDENTITY] = "identity",
    [CHECK_SPOTS] = "spots",
    [CHECK_SURFACE] = "surface",
    [CHECK_CONTRAST] = "contrast",
    [CHECK_UNIFORMITY] = "uniformity",
    [CHECK_LUMINANCE] = "luminance",
    [CHECK_COLOR] = "color",
    [CHECK_FLICKER] = "flicker",
    [CHECK_RESPONSE] = "response",
    [CHECK_VISUAL] = "visual",
};

const char *const check_labels[CHECK_COUNT] = {
    [CHECK_SHORT] = "Power-up and short check",
    [CHECK_INTERFACE] = "Interface",
    [CHECK_SUPPLY_CURRENT] = "Supply current",
    [CHECK_SUPPLY_RANGE] = "Lowest and highest supply",
    [CHECK_BACKLIGHT] = "Backlight",
    [CHECK_CONTRAST_VOLTAGE] = "Contrast voltage",
    [CHECK_PICTURE] = "Dots, rows and columns",
    [CHECK_IDENTITY] = "Module and font",
    [CHECK_SPOTS] = "Spots and lines",
    [CHECK_SURFACE] = "Bubbles and scratches",
    [CHECK_CONTRAST] = "Contrast",
    [CHECK_UNIFORMITY] = "Uniformity and mura",
    [CHECK_LUMINANCE] = "Luminance",
    [CHECK_COLOR] = "Backlight colour",
    [CHECK_FLICKER] = "Flicker",
    [CHECK_RESPONSE] = "Response time",
    [CHECK_VISUAL] = "Operator's checklist",
};

const char *const check_status_names[CHECK_STATUS_COUNT] = {
    "not_applicable", "not_done", "measured", "operator", "waived",
};
