#include "limits/geometry.h"

int geometry_dot_columns(const struct geometry *geometry)
{
    return geometry->columns * geometry->cell_columns;
}

int geometry_dot_rows(const struct geometry *geometry)
{
    return geometry->rows * geometry->cell_rows;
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
        dot_start(column, geometry->cell_columns, cell.x, dot.x) + geometry->dot_mm.x / 2,
        dot_start(row, geometry->cell_rows, cell.y, dot.y) + geometry->dot_mm.y / 2,
    };
}

struct xy geometry_view_origin(const struct geometry *geometry)
{
    return (struct xy){(geometry->active_mm.x - geometry->view_mm.x) / 2,
                       (geometry->active_mm.y - geometry->view_mm.y) / 2};
}
