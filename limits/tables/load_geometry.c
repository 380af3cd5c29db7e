/* geometry.csv, as a whole. */
#include <math.h>

#include "limits/tables/load.h"

/* Datasheets round their dimensions, and some count the last gap into the active area. */
#define SLACK_MM 0.2
#define LARGEST_MM 1000

static bool read_pair(const struct module *module, const char *across, const char *down,
                      struct xy *pair, struct error *err)
{
    const char *names[] = {across, down};
    double *values[] = {&pair->x, &pair->y};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct spec *spec =
            load_needed_spec(module, SPEC_GEOMETRY, names[i], offsetof(struct spec, typ), err);
        if (!spec)
            return false;
        if (spec->typ > LARGEST_MM)
            return spec_error(module, spec, err, "%s is above %d mm", spec->name, LARGEST_MM);
        *values[i] = spec->typ;
    }
    return true;
}

static bool at_least(const struct module *module, const char *name, double least, const char *what,
                     struct error *err)
{
    const struct spec *spec = module_spec(module, name);
    return spec->typ >= least - 1e-9 || spec_error(module, spec, err, "%s is %g, less than %s, %g",
                                                   name, spec->typ, what, least);
}

static bool read_cells(struct module *module, struct error *err)
{
    struct geometry *g = &module->geometry;
    if (!read_pair(module, "view_width_mm", "view_height_mm", &g->view_mm, err) ||
        !read_pair(module, "dot_width_mm", "dot_height_mm", &g->dot_mm, err) ||
        !read_pair(module, "cell_pitch_x_mm", "cell_pitch_y_mm", &g->cell_pitch_mm, err))
        return false;
    return at_least(module, "view_width_mm", g->active_mm.x, "the active area", err) &&
           at_least(module, "view_height_mm", g->active_mm.y, "the active area", err) &&
           at_least(module, "dot_pitch_x_mm", g->dot_mm.x, "a dot", err) &&
           at_least(module, "dot_pitch_y_mm", g->dot_mm.y, "a dot", err) &&
           at_least(module, "cell_pitch_x_mm", GLYPH_WIDTH * g->dot_pitch_mm.x, "5 dots", err) &&
           at_least(module, "cell_pitch_y_mm", GLYPH_HEIGHT * g->dot_pitch_mm.y, "8 dots", err);
}

static bool dots_fill(const struct module *module, const char *name, double filled_mm,
                      struct error *err)
{
    const struct spec *spec = module_spec(module, name);
    return fabs(spec->typ - filled_mm) <= SLACK_MM ||
           spec_error(module, spec, err,
                      "%s is %g, but the pitches and module.csv's columns and rows make it %.2f",
                      name, spec->typ, filled_mm);
}

bool load_geometry(struct module *module, struct error *err)
{
    struct geometry *g = &module->geometry;
    if (!read_pair(module, "active_width_mm", "active_height_mm", &g->active_mm, err) ||
        !read_pair(module, "dot_pitch_x_mm", "dot_pitch_y_mm", &g->dot_pitch_mm, err))
        return false;
    g->view_mm = g->active_mm;
    g->dot_mm = g->cell_pitch_mm = g->dot_pitch_mm;
    if (geometry_has_characters(g) && !read_cells(module, err))
        return false;
    struct xy last = geometry_dot_centre(g, geometry_dot_columns(g) - 1, geometry_dot_rows(g) - 1);
    return dots_fill(module, "active_width_mm", last.x + g->dot_mm.x / 2, err) &&
           dots_fill(module, "active_height_mm", last.y + g->dot_mm.y / 2, err);
}
