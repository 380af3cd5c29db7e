/*
 * How often the camera finds a defect of each size, and how well it sizes it: whole runs on the
 * virtual jig, with defects planted at random over the viewing area.
 */
#include <stdio.h>

#include "base/random.h"
#include "base/text/text.h"
#include "tests/support/harness.h"
#include "tests/support/tryout.h"

#define PER_UNIT 10
#define FOUND_WITHIN_MM 0.3
#define LINE_LENGTH_MM 2.0
#define EDGE_MM 1.3

struct planted {
    const char *fault; /* "spot" or "line" */
    double size_mm;    /* a spot's diameter, or a line's width */
};

struct tally {
    int planted;
    int found;
    int invented; /* findings that are near nothing planted */
    double error_sum_mm;
    double worst_error_mm;
};

/* One to each strip across the long side, so that no two touch. */
static struct xy pick_place(const struct geometry *geometry, int strip, struct random *random)
{
    struct xy origin = geometry_view_origin(geometry), view = geometry->view_mm;
    bool wide = view.x > view.y;
    double strip_mm = (wide ? view.x : view.y) / PER_UNIT;
    double along = strip * strip_mm + random_uniform(random, EDGE_MM, strip_mm - EDGE_MM);
    double across = random_uniform(random, EDGE_MM, (wide ? view.y : view.x) - EDGE_MM);
    return (struct xy){origin.x + (wide ? along : across), origin.y + (wide ? across : along)};
}

static void count(const struct findings *findings, const struct xy *places, struct planted planted,
                  struct tally *tally)
{
    bool line = text_equal(planted.fault, "line"), seen[PER_UNIT] = {0};
    tally->planted += PER_UNIT;
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];
        int at = 0;
        while (at < PER_UNIT &&
               hypot(finding->x_mm - places[at].x, finding->y_mm - places[at].y) > FOUND_WITHIN_MM)
            at++;
        if (at == PER_UNIT || seen[at]) {
            tally->invented++;
            continue;
        }
        seen[at] = true;
        double error =
            fabs((line ? finding->width_mm : finding_size_mm(finding)) - planted.size_mm);
        tally->found++;
        tally->error_sum_mm += error;
        tally->worst_error_mm = fmax(tally->worst_error_mm, error);
    }
}

static void run_unit(const struct module *module, struct planted planted, struct random *random,
                     struct tally *tally)
{
    char texts[PER_UNIT][80];
    const char *faults[PER_UNIT];
    struct xy places[PER_UNIT];
    for (int i = 0; i < PER_UNIT; i++) {
        places[i] = pick_place(&module->geometry, i, random);
        TEXT_FORMAT(texts[i], "%s=%.3f,%.3f,", planted.fault, places[i].x, places[i].y);
        if (text_equal(planted.fault, "line"))
            TEXT_APPEND(texts[i], "%g,%g,%.0f", LINE_LENGTH_MM, planted.size_mm,
                        random_uniform(random, 0, 180));
        else
            TEXT_APPEND(texts[i], "%g", planted.size_mm);
        faults[i] = texts[i];
    }
    struct error err;
    struct jig_setup *setup =
        jig_setup_open(VIRTUAL_JIG, module,
                       &(struct virtual_options){
                           .seed = random_next(random), .faults = faults, .fault_count = PER_UNIT},
                       &err);
    assert_ok(setup, err);
    struct record *record = runner_test(setup, "planted", (struct run_options){0});
    count(&record->findings, places, planted, tally);
    record_free(record);
    jig_setup_close(setup);
}

int main(void)
{
    static const struct planted sizes[] = {
        {"spot", 0.05}, {"spot", 0.08}, {"spot", 0.10}, {"spot", 0.15}, {"spot", 0.25},
        {"spot", 0.50}, {"line", 0.01}, {"line", 0.02}, {"line", 0.03}, {"line", 0.05}};
    static const struct {
        const char *id;
        int units;
    } modules[] = {{"LT-1602F-102", 3}, {"WH2004A-CFH-JT", 3}, {"COG-T430MBWO-02", 2}};
    struct random random = {1};
    puts("module           defect  size mm  found  mean error  worst error  other findings");
    for (size_t m = 0; m < COUNT_OF(modules); m++)
        for (size_t s = 0; s < COUNT_OF(sizes); s++) {
            struct tally tally = {0};
            for (int unit = 0; unit < modules[m].units; unit++)
                run_unit(tryout_module(modules[m].id), sizes[s], &random, &tally);
            printf("%-16s %-7s %7.2f  %2d/%2d  %10.3f  %11.3f  %14d\n", modules[m].id,
                   sizes[s].fault, sizes[s].size_mm, tally.found, tally.planted,
                   tally.error_sum_mm / fmax(tally.found, 1), tally.worst_error_mm, tally.invented);
            fflush(stdout);
        }
    return 0;
}
