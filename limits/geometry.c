#include "limits/geometry.h"

static int cell_width(const struct geometry *geometry)
{
    return geometry->kind == DISPLAY_CHARACTER ? GLYPH_WIDTH : 1;
}

static int cell_height(const struct geometry *geometry)
{
    return geometry->kind == DISPLAY_CHARACTER ? GLYPH_HEIGHT : 1;
}

int geometry_dot_columns(const struct geometry *geometry)
{
    return geometry->columns * cell_width(geometry);
}

int geometry_dot_rows(const struct geometry *geometry)
{
    return geometry->rows * cell_height(geometry);
}

static double dot_start(int dot, int per_cell, double cell_pitch, double dot_pitch)
{
    int cell = dot / per_cell;
    return cell * cell_pitch + dot % per_cell * dot_pitch;
}

struct xy geometry_dot_centre(const struct geometry *geometry, int column, int row)
{
    struct xy cell = geometry->cell_pitch_mm, dot = geometry->dot_pitch_mm;
    return (struct xy){
        dot_start(column, cell_width(geometry), cell.x, dot.x) + geometry->dot_mm.x / 2,
        dot_start(row, cell_height(geometry), cell.y, dot.y) + geometry->dot_mm.y / 2,
    };
}

struct xy geometry_view_origin(const struct geometry *geometry)
{
    return (struct xy){(geometry->active_mm.x - geometry->view_mm.x) / 2,
                       (geometry->active_mm.y - geometry->view_mm.y) / 2};
}
