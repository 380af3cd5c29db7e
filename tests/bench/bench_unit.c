/*
 * A whole unit on the virtual jig in real time, from power-up to the stored record, against its
 * floor: the time that the same run takes on the virtual clock, which moves only for the
 * datasheet's waits, bus cycles, the liquid crystal's settling, recordings and frames.
 */
#include <stdio.h>

#include "station/actions/inspect.h"
#include "tests/support/harness.h"
#include "tests/support/tryout.h"

/* A camera that first keeps what the virtual one draws, and then plays it back on time. */
static struct film {
    struct camera camera;
    struct camera *source;
    struct clock *clock;
    struct {
        LIST_OF(struct capture);
    } frames;
    struct {
        LIST_OF(int64_t);
    } delays_ns; /* from when each could be exposed until it arrived */
    size_t next;
} film;

static bool keep_frame(struct camera *camera, const struct shot *shot, struct capture *capture,
                       struct error *err)
{
    (void)camera;
    int64_t start_ns = clock_now_ns(film.clock);
    if (!camera_capture(film.source, shot, capture, err))
        return false;
    *LIST_APPEND(&film.delays_ns) = clock_now_ns(film.clock) - start_ns;
    *LIST_APPEND(&film.frames) =
        (struct capture){.image = image_copy(capture->image), .exposure = capture->exposure};
    return true;
}

static bool play_frame(struct camera *camera, const struct shot *shot, struct capture *capture,
                       struct error *err)
{
    (void)camera, (void)shot;
    if (film.next == film.frames.count)
        return error_set(err, ERROR_STATION, "the run asks for more frames than the first did");
    clock_sleep_ns(film.clock, film.delays_ns.items[film.next]);
    *capture = film.frames.items[film.next++];
    return true;
}

/* Gives the seconds on the jig's clock. */
static double run_unit(struct db *db, const struct module *module, bool real_time)
{
    static const struct camera_ops keeping = {keep_frame}, playing = {play_frame};
    struct error err;
    struct jig_setup *setup = jig_setup_open(
        VIRTUAL_JIG, module, &(struct virtual_options){.seed = 1, .real_time = real_time}, &err);
    assert_ok(setup, err);
    film.source = setup->jig->camera;
    film.camera = *film.source;
    film.camera.ops = real_time ? &playing : &keeping;
    film.clock = setup->jig->clock;
    setup->jig->camera = &film.camera;

    struct operator_ui ui = {.checklist = checklist_all_in_order};
    int64_t start_ns = clock_now_ns(film.clock);
    struct record *record =
        inspect_unit(db, setup, &(struct inspection){.serial = "bench", .ui = &ui}, &err);
    double seconds = (double)(clock_now_ns(film.clock) - start_ns) / NS_PER_S;
    assert_ok(record, err);
    require(record->verdict == VERDICT_PASS, "%s: %s", module->id, record->reason);
    record_free(record);
    jig_setup_close(setup);
    return seconds;
}

int main(void)
{
    struct error err;
    struct module_ids ids;
    struct db *db = db_open(scratch_path("bench.db"), DB_WRITE, &err);
    assert_ok(db && module_list(NULL, &ids, &err), err);
    puts("module             frames  floor    real time  ratio (target 1.25)");
    for (size_t i = 0; i < ids.count; i++) {
        const struct module *module = tryout_module(ids.items[i].id);
        film.frames.count = film.delays_ns.count = film.next = 0;
        double floor_s = run_unit(db, module, false), real_s = run_unit(db, module, true);
        printf("%-18s %6zu  %5.2f s  %7.2f s  %.2f\n", module->id, film.frames.count, floor_s,
               real_s, real_s / floor_s);
    }
    free(ids.items);
    db_close(db);
    return 0;
}
