/*
 * `lcdqc grade` on frames from the virtual jig, against decoding the same files one after another
 * on one core; its peak memory; and how the grader's own time grows with the pixels.
 */
#include <fcntl.h>
#include <png.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/parallel.h"
#include "station/sequence/optical.h"
#include "station/vision/view/sampler.h"
#include "tests/support/harness.h"
#include "tests/support/seated_unit.h"
#include "tests/support/tryout.h"

#define RUNS 5 /* the fastest counts */
#define ENLARGEMENT 1.5

struct folder {
    const struct module *module;
    const char *path;
    struct {
        LIST_OF(char *);
    } files; /* of the required patterns, which come first */
    double test_mb;
    double whole_mb; /* of `grade`, with every frame that the jig took */
};

static double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* Runs the program, which must pass the unit. Gives its peak memory. */
static double run_program_mb(const char **argv)
{
    const char *program = getenv("LCDQC");
    argv[0] = program ? program : "build/lcdqc";
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child;
    int status;
    struct rusage usage;
    require(posix_spawn(&child, argv[0], &actions, NULL, (char **)argv, environ) == 0 &&
                wait4(child, &status, 0, &usage) == child && status == 0,
            "%s %s did not pass the unit", argv[0], argv[1]);
    posix_spawn_file_actions_destroy(&actions);
    return (double)usage.ru_maxrss / 1024;
}

static double grade_mb(const struct folder *folder)
{
    return run_program_mb(
        (const char *[]){"", "grade", "--module", folder->module->id, folder->path, NULL});
}

static struct folder take_frames(const char *id)
{
    struct folder folder = {.module = tryout_module(id), .path = scratch_path(id)};
    folder.test_mb = run_program_mb((const char *[]){
        "", "test", "--module", id, "--serial", id, "--jig", "virtual", "--seed", "1",
        "--checklist", "ok", "--db", scratch_path("bench.db"), "--save-frames", folder.path, NULL});
    folder.whole_mb = grade_mb(&folder);
    struct grader_setup setup = optical_setup(folder.module);
    setup.side_lamp = true;
    struct grader *grader = grader_open(&setup);
    for (size_t i = 0; i < grader_pattern_count(grader); i++) {
        char *file = xasprintf("%s/%s.png", folder.path, grader_pattern(grader, i)->name);
        if (grader_pattern(grader, i)->required) {
            *LIST_APPEND(&folder.files) = file;
        } else {
            remove(file);
            free(file);
        }
    }
    grader_close(grader);
    return folder;
}

static void run_grade(const struct folder *folder)
{
    grade_mb(folder);
}

static void decode_as_we_do(const struct folder *folder)
{
    for (size_t i = 0; i < folder->files.count; i++) {
        struct error err;
        struct image *image = image_read(folder->files.items[i], &err);
        assert_ok(image, err);
        image_free(image);
    }
}

static void decode_with_libpng(const struct folder *folder)
{
    for (size_t i = 0; i < folder->files.count; i++) {
        png_image png = {.version = PNG_IMAGE_VERSION};
        assert_true(png_image_begin_read_from_file(&png, folder->files.items[i]));
        void *pixels = xmalloc(PNG_IMAGE_SIZE(png));
        assert_true(png_image_finish_read(&png, NULL, pixels, 0, NULL));
        free(pixels);
    }
}

static double fastest_s(void (*work)(const struct folder *), const struct folder *folder)
{
    double least = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        double start = seconds_on(CLOCK_MONOTONIC);
        work(folder);
        least = fmin(least, seconds_on(CLOCK_MONOTONIC) - start);
    }
    return least;
}

/* Takes over `image`. */
static struct image *enlarged(struct image *image, double scale)
{
    struct axes same = {{0, 0}, {1, 0}, {0, 1}};
    struct view view =
        view_from_axes(image->width, image->height, same.centre, image->width, &same);
    struct image *large =
        sample_picture(image, &view, (struct xy){0, 0},
                       (struct xy){image->width - 1, image->height - 1}, 1 / scale);
    image_free(image);
    return large;
}

/* CPU time of the grader alone, on frames that are already decoded and enlarged so much. */
static void print_cost(const struct folder *folder, double scale)
{
    struct grader_setup setup = optical_setup(folder->module);
    struct image **images = xcalloc(folder->files.count, sizeof(struct image *));
    struct error err;
    for (size_t i = 0; i < folder->files.count; i++) {
        struct image *image = image_read(folder->files.items[i], &err);
        assert_ok(image, err);
        images[i] = scale > 1 ? enlarged(image, scale) : image;
    }
    double megapixels = images[0]->width * images[0]->height / 1e6;
    double start = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    struct grader *grader = grader_open(&setup);
    for (size_t i = 0; i < folder->files.count; i++)
        grader_add(grader, i, (struct frame){.image = images[i]});
    assert_ok(grader_finish(grader, &err), err);
    double ms = 1e3 * (seconds_on(CLOCK_PROCESS_CPUTIME_ID) - start);
    const struct check_result *spots = &grader_result(grader)->checks[CHECK_SPOTS];
    require(spots->status == CHECK_MEASURED, "the work was cut short: %s", spots->reason);
    printf("  grader alone, %4.1f MP: %4.0f ms of CPU, %.1f ms/MP\n", megapixels, ms,
           ms / megapixels);
    grader_close(grader);
    free(images);
}

int main(void)
{
    const char *const ids[] = {MODULE_AH, MODULE_WH, MODULE_TFT};
    struct folder folders[COUNT_OF(ids)];
    /* A child's peak counts ours at its start, so memory is measured while we are still small. */
    for (size_t i = 0; i < COUNT_OF(ids); i++)
        folders[i] = take_frames(ids[i]);
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        struct folder *folder = &folders[i];
        double grade_s = fastest_s(run_grade, folder);
        double libpng_s = fastest_s(decode_with_libpng, folder);
        double own_s = fastest_s(decode_as_we_do, folder);
        printf("%s, %zu frames, %zu cores\n", ids[i], folder->files.count, parallel_width());
        printf("  grade: %.0f ms, %.2f x libpng's decoding (target 1.0), %.2f x our own\n",
               1e3 * grade_s, grade_s / libpng_s, grade_s / own_s);
        printf(
            "  peak memory with all of a jig's frames: grade %.0f MB, test %.0f MB (target %d)\n",
            folder->whole_mb, folder->test_mb, folder->module->geometry.color_stripes ? 600 : 150);
        print_cost(folder, 1);
        print_cost(folder, ENLARGEMENT);
        for (size_t j = 0; j < folder->files.count; j++)
            free(folder->files.items[j]);
        free(folder->files.items);
    }
    return 0;
}
