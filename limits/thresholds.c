#include "limits/thresholds.h"

#include <string.h>

#define PERCENT(member) #member "_pct", offsetof(struct thresholds, member)
#define PLAIN(member) #member, offsetof(struct thresholds, member)

const struct threshold threshold_list[] = {
    {PERCENT(weak_dot), 25, 5, 90,
     "A dot is weak if its step is this far below its neighbours'. Sound dots have shown 26 %, but "
     "only on glass with a wide spread."},
    {PLAIN(dot_sigmas), 5, 0, 20,
     "A weak dot must also lie this many standard deviations below its neighbours, so that uneven "
     "glass has no weak dots by chance."},
    {PERCENT(weak_dot_always), 36, 5, 90,
     "A dot this far below its neighbours is weak on any glass, so that a dot at half strength is "
     "always found."},
    {PERCENT(weak_region), 42, 5, 90,
     "A group of dots is weak if it is this far below the rest of the display. The dimmest cell of "
     "a sound module has been 39 % below the brightest."},
    {PERCENT(dead_dot), 75, 50, 100,
     "A dot that has lost this much of its step is missing or stuck. A second image of its "
     "neighbours can fill the rest."},
    {PERCENT(dot_shape), 8, 2, 100,
     "Dots whose height over width is this far from the drawing's belong to another module. Common "
     "modules differ by 14 % or more."},

    {PLAIN(mark_sigmas), 6.5, 4, 30,
     "A mark must stand out from the grain and noise around it by this many standard deviations, "
     "which a million places do not reach by chance."},
    {PERCENT(mark_depth), 7, 1, 90,
     "After the lens's blur, a mark must still change the light by this much. A line 0.01 mm wide "
     "changes it by about 10 %."},
    {PERCENT(mark_contrast), 22, 1, 90,
     "A mark that changes the light by less is judged as mura. Electrode tracks show by up to 14 "
     "%."},
    {PERCENT(speck_clearness), 150, 100, 1000,
     "A mark that is too small to count is listed only if it passes the tests of depth by this "
     "much, so that grain never makes a crowd."},
    {PLAIN(smallest_spot_mm), 0.05, 0.01, 1,
     "Smaller spots are not listed. They cannot be seen without a loupe, and a hot pixel looks the "
     "same."},
    {PLAIN(thinnest_line_mm), 0.01, 0.002, 0.5,
     "Thinner lines are not listed, since they cannot be told from the edges of electrodes."},
    {PERCENT(display_flaw_depth), 35, 10, 95,
     "A pinhole, notch or bridge must go this far toward the other state. Shadows and second "
     "images differ from cell to cell by less."},
    {PLAIN(smallest_display_flaw_mm), 0.07, 0.02, 1,
     "Smaller flaws of a driven dot are not listed. They are about as wide as the gap between "
     "dots."},

    {PLAIN(mura_semu), 4, 0.5, 100,
     "A soft patch on a monochrome display is mura from this visibility (SEMI D31). Sound glass "
     "has patches of 4 %, which is up to 3.5."},
    {PERCENT(dot_mura), 20, 5, 100,
     "A patch of driven dots is mura if its step differs this much. One sound cell has run "
     "smoothly from 80 to 112 %."},
    {PLAIN(edge_glow_mm), 5, 0, 50,
     "Soft, bright patches this near either end of the viewing area are the glow of the LEDs, "
     "which reaches about 4 mm."},

    {PLAIN(tft_mura_semu), 2, 0.5, 100,
     "A soft patch on a TFT is mura from this visibility (SEMI D31), at which it is distinct."},
    {PERCENT(tft_bright), 5, 0.5, 10,
     "A pixel of the black picture is examined if it has this much of white's light."},
    {PERCENT(tft_dark), 3.5, 0.5, 10,
     "A pixel of the white picture is examined if it has lost this much light. A line 0.01 mm wide "
     "takes 8 %."},
    {PERCENT(tft_one_picture), 35, 5, 100,
     "A sub-pixel that is wrong only in grey or in its own colour is faulty from this error."},
    {PERCENT(tft_dead), 84, 50, 100,
     "A sub-pixel that has lost this much light is dead. Its neighbours' light fills the rest."},
    {PERCENT(tft_line), 8, 1, 90,
     "A row or column is weak if its light is this far from its neighbours' in white or in its own "
     "colour. A lower limit could take the camera's moire for a line."},
    {PERCENT(tft_gray_line), 10, 1, 90,
     "A row or column is weak if its light is this far from its neighbours' in grey, which is "
     "darker and so noisier than white."},
    {PERCENT(tft_black_line), 2, 0.2, 90,
     "A row or column of the black picture is faulty if it has this much of white's light, which "
     "shows plainly on black."},

    {PLAIN(dusty_marks), 12, 1, 1000,
     "With this many spots and lines, they may be loose dust. Defects of manufacture come a few at "
     "a time."},
    {PLAIN(dusty_bezel_specks), 8, 1, 1000,
     "With this many specks on the bezel, the marks on the glass may be loose dust too."},
    {PLAIN(lint_length_mm), 1, 0, 20,
     "A thin line up to this long may be lint, of which real displays carry several pieces."},
    {PLAIN(lint_width_mm), 0.035, 0, 0.2,
     "The width up to which such a line is thin. Textile fibres are about 0.02 mm wide."},
    {PERCENT(grainy), 250, 110, 10000,
     "Glass with this much of the known-good units' grain is not judged for spots. It may still "
     "wear its protective film."},
    {PERCENT(side_scatter), 2, 0.2, 50,
     "Under the side lamp, a mark must add this much of the camera's full scale."},
    {PERCENT(side_dust), 45, 5, 100,
     "Under the side lamp, a filled patch this bright is loose dust. A bubble is fainter."},
    {PERCENT(side_fibre), 90, 5, 100,
     "Under the side lamp, a line this bright is a loose fibre. A scratch shows at about 60 %."},
    {"wrong_color_uv", offsetof(struct thresholds, wrong_color), 0.06, 0.01, 1,
     "A backlight this far from the known-good one, in CIE 1976 u'v', is another colour and not a "
     "shade of the same."},
    {PERCENT(edge_evenness), 50, 0, 90,
     "If the dimmest stretch along an edge has less than this of the brightest one's light, some "
     "of "
     "the backlight's LEDs may be out."},
};

const size_t threshold_count = COUNT_OF(threshold_list);

_Static_assert(COUNT_OF(threshold_list) * sizeof(double) == sizeof(struct thresholds),
               "every threshold needs a row");

static double unit_of(const struct threshold *threshold)
{
    return strstr(threshold->name, "_pct") ? 0.01 : 1;
}

double threshold_get(const struct thresholds *thresholds, const struct threshold *threshold)
{
    double value;
    memcpy(&value, (const char *)thresholds + threshold->member, sizeof value);
    return value / unit_of(threshold);
}

void threshold_set(struct thresholds *thresholds, const struct threshold *threshold, double value)
{
    value *= unit_of(threshold);
    memcpy((char *)thresholds + threshold->member, &value, sizeof value);
}

struct thresholds thresholds_usual(void)
{
    struct thresholds thresholds;
    for (size_t i = 0; i < threshold_count; i++)
        threshold_set(&thresholds, &threshold_list[i], threshold_list[i].usual);
    return thresholds;
}
