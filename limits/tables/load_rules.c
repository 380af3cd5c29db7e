/* defects.csv, crowding.csv and chips.csv */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/text/number.h"
#include "base/text/text.h"
#include "limits/tables/load.h"
#include "limits/tables/rules.h"

#define MAX_ALLOWED 10000
#define MAX_DENSE_COUNT 6

static bool read_kinds(struct row row, bool *kinds, struct error *err)
{
    return (*row_text(row, "kinds") || row_error(row, err, "kinds is empty")) &&
           load_words(row, "kinds", finding_kind_names, FINDING_KIND_COUNT, kinds, err);
}

static bool read_count(struct row row, const char *column, int least, int most, int *count,
                       struct error *err)
{
    int64_t value;
    if (!row_integer(row, column, &value, err))
        return false;
    *count = (int)value;
    return (value >= least && value <= most) ||
           row_error(row, err, "%s must be from %d to %d", column, least, most);
}

static bool read_range(struct row row, const char *what, struct range *range, struct error *err)
{
    char over[32], up_to[32];
    TEXT_FORMAT(over, "%s_over_mm", what);
    TEXT_FORMAT(up_to, "%s_up_to_mm", what);
    if (!row_number(row, over, &range->over, err) || !row_number(row, up_to, &range->up_to, err))
        return false;
    if (range->over < 0 || range->up_to <= 0 || range->over >= range->up_to)
        return row_error(row, err, "no %s is over %s and up to %s", what,
                         isnan(range->over) ? "0" : row_text(row, over), row_text(row, up_to));
    return true;
}

static bool read_allowed(struct row row, struct band *band, struct error *err)
{
    const char *cell = row_text(row, "allowed");
    band->allowed = text_equal_nocase(cell, "any") ? ALLOWED_ANY : ALLOWED_AS_SPOT;
    if (text_equal_nocase(cell, "as spot"))
        return !band->kinds[FINDING_SPOT] || row_error(row, err, "a spot cannot be 'as spot'");
    if (!isdigit((unsigned char)*cell) && band->allowed != ALLOWED_ANY)
        return row_error(row, err, "allowed is '%.20s'; it must be a number, any or as spot", cell);
    return band->allowed == ALLOWED_ANY ||
           read_count(row, "allowed", 0, MAX_ALLOWED, &band->allowed, err);
}

static bool ranges_meet(struct range a, struct range b)
{
    return !(a.up_to <= b.over + EPSILON_MM) && !(b.up_to <= a.over + EPSILON_MM);
}

static bool bands_overlap(const struct band *a, const struct band *b)
{
    bool same_kind = false;
    for (enum finding_kind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        same_kind |= a->kinds[kind] && b->kinds[kind];
    return same_kind && ranges_meet(a->size_mm, b->size_mm) &&
           ranges_meet(a->length_mm, b->length_mm) && ranges_meet(a->width_mm, b->width_mm);
}

/* Bands may overlap only where it makes no difference: within one allowance. */
static bool join_pool(const struct defect_rules *rules, struct band *band, struct row row,
                      struct error *err)
{
    band->pool = rules->bands.count;
    for (size_t i = 0; i < rules->bands.count; i++) {
        const struct band *other = &rules->bands.items[i];
        bool shared = *band->allowance && text_equal_nocase(band->allowance, other->allowance);
        if (shared && band->allowed != other->allowed)
            return row_error(row, err, "the allowance '%s' has another number on an earlier line",
                             band->allowance);
        if (shared)
            band->pool = other->pool;
        else if (bands_overlap(band, other))
            return row_error(row, err, "this band overlaps an earlier one of item %s",
                             other->line->item);
    }
    return true;
}

static bool read_band(struct module *module, struct row row, struct error *err)
{
    struct band band = {.line = load_item(module, row, err)};
    TEXT_COPY(band.allowance, row_text(row, "allowance"));
    if (!band.line || !read_kinds(row, band.kinds, err) ||
        !read_range(row, "size", &band.size_mm, err) ||
        !read_range(row, "length", &band.length_mm, err) ||
        !read_range(row, "width", &band.width_mm, err) || !read_allowed(row, &band, err) ||
        !load_source(row, "source", band.source, err) || !join_pool(module->rules, &band, row, err))
        return false;
    *LIST_APPEND(&module->rules->bands) = band;
    return true;
}

static bool read_crowding(struct module *module, struct row row, struct error *err)
{
    struct crowding rule = {.count = 2};
    int kind, among;
    if ((*row_text(row, "item") && !(rule.line = load_item(module, row, err))) ||
        !row_choice(row, "rule", crowding_kind_names, CROWDING_KIND_COUNT, &kind, err) ||
        !row_choice(row, "among", (const char *const[]){"all", "counted"}, 2, &among, err) ||
        !read_kinds(row, rule.kinds, err) || !load_source(row, "source", rule.source, err))
        return false;
    rule.rule = (enum crowding_kind)kind;
    rule.counted_only = among;
    if (rule.rule == CROWDING_TOTAL && !read_count(row, "count", 0, MAX_ALLOWED, &rule.count, err))
        return false;
    if (rule.rule == CROWDING_DENSE &&
        !read_count(row, "count", 2, MAX_DENSE_COUNT, &rule.count, err))
        return false;
    if (!row_number(row, "distance_mm", &rule.distance_mm, err))
        return false;
    if (rule.rule != CROWDING_TOTAL && !(rule.distance_mm > 0))
        return row_error(row, err, "distance_mm must be above 0");
    *LIST_APPEND(&module->rules->crowding) = rule;
    return true;
}

/* Reads the bounds of a chip on one kind of edge, and notes whether a house size went into them. */
struct chip_edge {
    const struct module *module;
    bool runs_across;
    bool *is_house;
};

static double glass_size(struct chip_edge edge, const char *name)
{
    const struct spec *spec = module_spec(edge.module, name);
    *edge.is_house |= spec && source_is_house(spec->source);
    return spec ? spec->typ : NAN;
}

/* The viewing area is taken to lie in the middle of the glass, unless a margin is given. */
static double view_margin(struct chip_edge edge)
{
    struct xy view_mm = edge.module->geometry.view_mm;
    if (module_spec(edge.module, "view_margin_mm"))
        return glass_size(edge, "view_margin_mm");
    return edge.runs_across ? (glass_size(edge, "glass_height_mm") - view_mm.y) / 2
                            : (glass_size(edge, "glass_width_mm") - view_mm.x) / 2;
}

/* A number, or one of the datasheets' letters for the glass's dimensions. NaN if neither. */
static double read_term(struct chip_edge edge, const char *term)
{
    static const char *const letters[] = {"t", "k", "L", "a"};
    const char *names[] = {"glass_thickness_mm", "seal_width_mm", "pad_length_mm",
                           edge.runs_across ? "glass_width_mm" : "glass_height_mm"};
    int index = text_index(term, letters, COUNT_OF(letters));
    struct written_number number;
    if (index >= 0)
        return glass_size(edge, names[index]);
    if (text_equal_nocase(term, "v"))
        return view_margin(edge);
    return number_read(term, &number) ? number.value : NAN;
}

/* "0.5", "t", "a/8" or "2*t"; an empty cell is no bound. */
static bool read_bound(struct chip_edge edge, struct row row, const char *column, double *value,
                       struct error *err)
{
    char cell[64];
    TEXT_COPY(cell, row_text(row, column));
    char *sign = cell + strcspn(cell, "*/");
    char operation = *sign;
    *sign = '\0';
    *value = read_term(edge, text_trim(cell));
    if (operation) {
        double second = read_term(edge, text_trim(sign + 1));
        *value = operation == '*' ? *value * second : *value / second;
    }
    return !*row_text(row, column) || (isfinite(*value) && *value >= 0) ||
           row_error(row, err,
                     "%s is '%.20s'; it must be like 0.5, t, a/8 or 2*t, with geometry.csv giving "
                     "what the letter stands for",
                     column, row_text(row, column));
}

static bool read_bounds(const struct module *module, struct row row, struct chip_rule *rule,
                        struct error *err)
{
    bool *is_house = rule->is_house;
    struct chip_edge depth = {module, true, &is_house[CHIP_Z]};
    if (!read_bound(depth, row, "z_over", &rule->z_mm.over, err))
        return false;
    /* A row that starts at a house depth applies only by our guess, and so do all its bounds. */
    is_house[CHIP_X] = is_house[CHIP_Y] = is_house[CHIP_Z];
    for (int across = 0; across < 2; across++)
        if (!read_bound((struct chip_edge){module, across, &is_house[CHIP_Y]}, row, "y_up_to",
                        across ? &rule->y_mm.x : &rule->y_mm.y, err) ||
            !read_bound((struct chip_edge){module, across, &is_house[CHIP_X]}, row, "x_up_to",
                        across ? &rule->x_mm.x : &rule->x_mm.y, err))
            return false;
    return read_bound(depth, row, "z_up_to", &rule->z_mm.up_to, err);
}

static bool read_chip(struct module *module, struct row row, struct error *err)
{
    struct chip_rule rule = {.line = load_item(module, row, err)};
    int kind, adds_up;
    if (!rule.line ||
        !row_choice(row, "kind", finding_kind_names + FINDING_CHIP,
                    FINDING_PROTUBERANCE - FINDING_CHIP + 1, &kind, err) ||
        !read_bounds(module, row, &rule, err) ||
        !row_choice(row, "x_adds_up", (const char *const[]){"no", "yes"}, 2, &adds_up, err) ||
        !load_source(row, "source", rule.source, err))
        return false;
    if (rule.z_mm.over >= rule.z_mm.up_to)
        return row_error(row, err, "z_over is not below z_up_to");
    rule.kind = (enum finding_kind)(FINDING_CHIP + kind);
    rule.x_adds_up = adds_up;
    *LIST_APPEND(&module->rules->chips) = rule;
    return true;
}

bool load_rules(struct module *module, struct error *err)
{
    module->rules = xcalloc(1, sizeof *module->rules);
    return load_rows(module, "defects.csv",
                     COLUMNS("item", "kinds", "size_over_mm", "size_up_to_mm", "length_over_mm",
                             "length_up_to_mm", "width_over_mm", "width_up_to_mm", "allowed",
                             "source"),
                     read_band, err) &&
           load_rows(module, "crowding.csv", COLUMNS("rule", "kinds", "among", "source"),
                     read_crowding, err) &&
           load_rows(module, "chips.csv",
                     COLUMNS("item", "kind", "z_over", "z_up_to", "y_up_to", "x_up_to", "source"),
                     read_chip, err);
}
