#include "reports/dashboard/scorecard.h"

#include "base/text/text.h"
#include "reports/charts/charts.h"
#include "reports/dashboard/views.h"
#include "reports/lot/wording.h"
#include "reports/suppliers/grade.h"

#define CHARTED_LOTS 100
#define CAPABLE 1.33
#define MEAN_DIGITS 4
#define MOST_PLACES 6

typedef void section_writer(struct document *document, const struct scope *scope,
                            const json_t *rows);

static void add_percent(struct block *facts, const char *name, double share)
{
    if (isnan(share))
        block_fact(facts, name, "no data");
    else
        block_fact(facts, name, "%.1f %%", 100 * share);
}

static void add_grade(struct document *document, const struct scope *scope, const json_t *supplier)
{
    const char *grade = json_get_text(supplier, "grade");
    bool provisional = json_is_true(json_object_get(supplier, "provisional"));
    enum tone tone = *grade <= 'B' ? TONE_GOOD : *grade == 'C' ? TONE_WARN : TONE_BAD;
    char title[64] = "No grade";
    if (*grade)
        TEXT_FORMAT(title, "Grade %s: %.1f of 100%s", grade, json_get_figure(supplier, "score"),
                    provisional ? " (provisional)" : "");
    document_banner(document, !*grade || provisional ? TONE_MUTED : tone, title,
                    "%s: lots of %s received %s%s to %s.", json_get_text(supplier, "name"),
                    *scope->module ? scope->module : "all modules", *scope->from ? "from " : "up",
                    scope->from, *scope->to ? scope->to : json_get_text(supplier, "last_received"));
}

static void add_standing(struct document *document, const struct scope *scope, const json_t *rows)
{
    const json_t *supplier = json_array_get(rows, 0);
    add_grade(document, scope, supplier);
    struct block *facts = document_facts(document, 2);
    block_fact(facts, "Lots", "%.0f accepted, %.0f rejected, %.0f undecided",
               json_get_figure(supplier, "lots_accepted"),
               json_get_figure(supplier, "lots_rejected"), json_get_figure(supplier, "lots_open"));
    add_percent(facts, "Lot acceptance", json_get_figure(supplier, "lot_acceptance"));
    block_fact(facts, "Units", "%.0f inspected; %.0f major, %.0f minor",
               json_get_figure(supplier, "units"), json_get_figure(supplier, "majors"),
               json_get_figure(supplier, "minors"));
    add_percent(facts, "First-pass yield", json_get_figure(supplier, "first_pass_yield"));
    if (!isnan(json_get_figure(supplier, "dppm")))
        block_fact(facts, "DPPM", "%.0f (95 %%: %.0f to %.0f)", json_get_figure(supplier, "dppm"),
                   json_get_figure(supplier, "dppm_low"), json_get_figure(supplier, "dppm_high"));
    block_fact(facts, "Inspection now", "%s",
               json_is_true(json_object_get(supplier, "stopped"))
                   ? "stopped"
                   : json_get_text(supplier, "severity"));
    block_fact(facts, "Trend", "%s", json_get_text(supplier, "trend"));
    if (json_get_figure(supplier, "house_failures") > 0)
        document_note(document, TONE_PLAIN,
                      "Not counted here: %s that failed only by the buyer's own limits or within "
                      "measuring error, and the buyer's rejection of %s for that.",
                      counted((size_t)json_get_figure(supplier, "house_failures"), "unit").text,
                      counted((size_t)json_get_figure(supplier, "house_rejections"), "lot").text);
    document_note(document, TONE_MUTED, "%s. A grade is provisional below five decided lots.",
                  sentence(GRADE_FORMULA).text);
}

static void add_p_chart(struct document *document, const struct scope *scope, const json_t *rows)
{
    (void)scope;
    size_t all = json_array_size(rows), count = all < CHARTED_LOTS ? all : CHARTED_LOTS;
    struct control_point points[CHARTED_LOTS];
    const char *labels[CHARTED_LOTS];
    bool marked[CHARTED_LOTS];
    for (size_t i = 0; i < count; i++) {
        const json_t *lot = json_array_get(rows, all - count + i);
        points[i] = (struct control_point){100 * json_get_figure(lot, "value"),
                                           {100 * json_get_figure(lot, "centre"),
                                            100 * json_get_figure(lot, "lower"),
                                            100 * json_get_figure(lot, "upper"), NAN}};
        labels[i] = json_get_text(lot, "received");
        marked[i] = *json_get_text(lot, "signal") != '\0';
    }
    char subtitle[128];
    TEXT_FORMAT(subtitle, "The newest %s, with three-sigma limits; a square is a run-rule signal",
                counted(count, "lot").text);
    struct chart_frame frame = {"Defective units by lot, %", subtitle, .wide = true};
    document_chart(document, chart_control(&frame, points, labels, marked, count));
}

static void add_pareto(struct document *document, const struct scope *scope, const json_t *rows)
{
    (void)scope;
    size_t count = 0;
    struct pareto_bar *bars = xcalloc(json_array_size(rows), sizeof *bars);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        size_t units = (size_t)json_get_figure(row, "supplier_units"), place = count;
        if (!units)
            continue;
        for (count++; place && bars[place - 1].major + bars[place - 1].minor < units; place--)
            bars[place] = bars[place - 1];
        struct pareto_bar *bar = &bars[place];
        bool is_minor = text_equal(json_get_text(row, "class"), class_names[CLASS_MINOR]);
        *bar = (struct pareto_bar){.major = is_minor ? 0 : units, .minor = is_minor ? units : 0};
        TEXT_FORMAT(bar->label, "%s %s", json_get_text(row, "item"), json_get_text(row, "title"));
        TEXT_FORMAT(bar->detail, "%s: %s", json_get_text(row, "module"),
                    json_get_text(row, "criterion"));
    }
    struct chart_frame frame = {"Failed units by datasheet item",
                                "A unit stands once under each item that it broke", .wide = true};
    if (count)
        document_chart(document, chart_pareto(&frame, bars, count));
    free(bars);
}

static int places_for(double mean)
{
    return (int)fmax(0, fmin(MOST_PLACES, MEAN_DIGITS - 1 - floor(log10(fabs(mean)))));
}

static void add_capability(struct document *document, const struct scope *scope, const json_t *rows)
{
    static const struct column columns[] = {{"Measurement", 3.4, false},
                                            {"Min", 1, true},
                                            {"Max", 1, true},
                                            {"Mean", 1.2, true},
                                            {"n", 1, true},
                                            {"Failed", 1, true},
                                            {"Cpk", 1, true},
                                            {"Ppk", 1, true},
                                            {"Newest lots", 1.5, false}};
    char heading[128];
    TEXT_FORMAT(heading, "Measurements of %s", scope->module);
    document_heading(document, heading);
    struct block *table = document_table(document, scope->module, columns, COUNT_OF(columns));
    size_t i;
    const json_t *row;
    json_array_foreach (rows, i, row) {
        const char *unit = json_get_text(row, "unit");
        double mean = json_get_figure(row, "mean");
        double cpk = json_get_figure(row, "cpk"), ppk = json_get_figure(row, "ppk");
        block_cell(table, TONE_PLAIN, "%s%s%s", sentence(json_get_text(row, "label")).text,
                   *unit ? ", " : "", unit);
        block_figure(table, TONE_PLAIN, json_get_figure(row, "min"), AS_MEASURED);
        block_figure(table, TONE_PLAIN, json_get_figure(row, "max"), AS_MEASURED);
        block_figure(table, TONE_PLAIN, mean, places_for(mean));
        block_figure(table, TONE_PLAIN, json_get_figure(row, "n"), 0);
        block_figure(table, TONE_PLAIN, json_get_figure(row, "failed"), 0);
        block_figure(table, cpk < CAPABLE ? TONE_WARN : TONE_PLAIN, cpk, 2);
        block_figure(table, ppk < CAPABLE ? TONE_WARN : TONE_PLAIN, ppk, 2);
        block_cell(table, TONE_WARN, "%s", json_get_text(row, "concern"));
    }
}

/* A view without rows gives no section. */
static bool add_section(struct document *document, struct db *db, const struct scope *scope,
                        const char *view, section_writer *write, struct error *err)
{
    json_t *figures = view_figures(view_named(view), db, scope, err);
    if (!figures)
        return false;
    const json_t *rows = json_object_get(figures, "rows");
    if (json_array_size(rows))
        write(document, scope, rows);
    json_decref(figures);
    return true;
}

static bool add_sections(struct document *document, struct db *db, const struct scope *scope,
                         struct error *err)
{
    json_t *sources = view_figures(view_named("sources"), db, scope, err);
    const json_t *modules = json_object_get(sources, "rows");
    bool ok = sources &&
              (json_array_size(modules) ||
               error_set(err, ERROR_INPUT, "there is no data on a supplier '%s' there",
                         scope->supplier)) &&
              add_section(document, db, scope, "ranking", add_standing, err) &&
              add_section(document, db, scope, "lots", add_p_chart, err) &&
              add_section(document, db, scope, "pareto", add_pareto, err);
    struct scope of_module = *scope;
    for (size_t i = 0; ok && i < json_array_size(modules); i++) {
        of_module.module = json_get_text(json_array_get(modules, i), "module");
        ok = add_section(document, db, &of_module, "measurements", add_capability, err);
    }
    json_decref(sources);
    return ok;
}

struct document *scorecard_make(struct db *db, const struct scope *scope, struct error *err)
{
    if (!(*scope->supplier || error_set(err, ERROR_INPUT, "a scorecard needs a supplier")) ||
        !db_begin_reading(db, err))
        return NULL;
    struct document *document = document_new(
        &(struct document_setup){"Supplier scorecard", scope->supplier, scope->is_virtual});
    if (db_end(db, add_sections(document, db, scope, err), err))
        return document;
    document_free(document);
    return NULL;
}
