#include "station/vision/grader.h"

#include <malloc.h>
#include <math.h>

#include "base/parallel.h"
#include "base/text/text.h"
#include "station/vision/calibration.h"
#include "station/vision/part.h"
#include "station/vision/view/numeric.h"
#include "station/vision/view/sampler.h"

#define OVERVIEW_WIDTH 1600
#define OWN_MAPPING_BYTES (1 << 20)
#define WHOLE_MM_PER_PX 0.03 /* a whole frame is at least this fine */
#define BRIGHTNESS_STEP 997  /* a prime, so as not to fall in with the picture's own pitch */

struct part {
    const struct part_ops *ops;
    void *state;
    size_t first_pattern;
    size_t end_pattern;
};

/* A pattern's frame, on its way through the background. */
struct slot {
    const struct grader *grader;
    const struct part *part;
    size_t index;
    struct frame frame;
    struct image *kept;
    int width; /* 0 until it is decoded */
    int height;
    struct error err;
};

struct grader {
    struct grader_setup setup;
    struct patterns patterns;
    struct {
        LIST_OF(struct part);
    } parts;
    struct slot *slots;
    struct work_queue *queue;
    struct scene scene;
    struct grading grading;
};

struct grader *grader_open(const struct grader_setup *setup)
{
    /* Left to itself, glibc raises this bound and then keeps freed frames beside the new ones. */
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING_BYTES);
    struct grader *grader = xcalloc(1, sizeof *grader);
    grader->setup = *setup;
    if (setup->calibration &&
        optical_calibration_usual(setup->calibration)->units >= USUAL_LEAST_UNITS)
        grader->setup.usual = optical_calibration_usual(setup->calibration);
    for (const struct part_ops *const *ops = parts_for(&setup->geometry); *ops; ops++) {
        size_t first = grader->patterns.count;
        void *state = (*ops)->open(&grader->setup, &grader->patterns);
        if (state)
            *LIST_APPEND(&grader->parts) =
                (struct part){*ops, state, first, grader->patterns.count};
    }
    grader->slots = xcalloc(grader->patterns.count, sizeof *grader->slots);
    for (size_t p = 0; p < grader->parts.count; p++) {
        const struct part *part = &grader->parts.items[p];
        for (size_t i = part->first_pattern; i < part->end_pattern; i++)
            grader->slots[i] = (struct slot){.grader = grader, .part = part, .index = i};
    }
    grader->scene.grader = grader;
    grader->queue = work_queue_open();
    grader->grading.mm_per_px = grader->grading.blur_px = grader->grading.peak_level = NAN;
    grader->grading.glass = USUAL_GLASS_UNKNOWN;
    return grader;
}

void grader_close(struct grader *grader)
{
    if (!grader)
        return;
    work_queue_close(grader->queue);
    for (size_t i = 0; i < grader->parts.count; i++)
        grader->parts.items[i].ops->close(grader->parts.items[i].state);
    for (size_t i = 0; i < grader->patterns.count; i++) {
        image_free(grader->slots[i].kept);
        free(grader->slots[i].frame.path);
        image_free(grader->patterns.items[i].image);
    }
    findings_clear(&grader->grading.findings);
    free(grader->grading.figures.items);
    free(grader->grading.survey);
    plane_free(grader->grading.glass.shading);
    free(grader->slots);
    free(grader->parts.items);
    free(grader->patterns.items);
    free(grader);
}

size_t grader_pattern_count(const struct grader *grader)
{
    return grader->patterns.count;
}

const struct pattern *grader_pattern(const struct grader *grader, size_t index)
{
    return &grader->patterns.items[index];
}

static const char *slot_name(const struct slot *slot)
{
    return slot->frame.path ? slot->frame.path : grader_pattern(slot->grader, slot->index)->name;
}

static struct image *decode(struct slot *slot)
{
    struct frame *frame = &slot->frame;
    if (frame->image)
        return frame->image;
    if (frame->path)
        return image_read(frame->path, &slot->err);
    struct image *image =
        image_decode(slot_name(slot), frame->encoded.data, frame->encoded.size, &slot->err);
    bytes_free(&frame->encoded);
    return image;
}

/* Most cameras cannot take a small frame, and several whole ones would use up the memory. */
static struct image *as_small_as_will_do(const struct slot *slot, struct image *image)
{
    int asked = grader_pattern(slot->grader, slot->index)->shrink;
    double whole_px = slot->grader->setup.geometry.view_mm.x / WHOLE_MM_PER_PX;
    int shrink = (int)fmin(asked * fmin(image->width / whole_px, 1), image->height);
    if (shrink <= 1)
        return image;
    struct image *small = image_shrunk_in_light(image, shrink);
    image_free(image);
    return small;
}

static void work_on_frame(void *context)
{
    struct slot *slot = context;
    struct image *image = decode(slot);
    if (!image)
        return;
    slot->width = image->width;
    slot->height = image->height;
    if (slot->grader->setup.calibration)
        optical_calibration_mend(slot->grader->setup.calibration, image);
    image = as_small_as_will_do(slot, image);
    const struct part *part = slot->part;
    if (part->ops->take(part->state, slot->index - part->first_pattern, image,
                        slot->frame.exposure))
        slot->kept = image;
    else
        image_free(image);
}

void grader_add(struct grader *grader, size_t index, struct frame frame)
{
    if (!(frame.exposure > 0))
        frame.exposure = grader_pattern(grader, index)->exposure;
    grader->slots[index].frame = frame;
    work_queue_add(grader->queue, work_on_frame, &grader->slots[index]);
}

static bool frames_are_alike(const struct grader *grader, struct error *err)
{
    const struct slot *first = NULL;
    for (size_t i = 0; i < grader->patterns.count; i++) {
        const struct slot *slot = &grader->slots[i];
        if (slot->err.kind != ERROR_NONE) {
            *err = slot->err;
            return false;
        }
        if (!slot->width || grader_pattern(grader, i)->shrink > 1)
            continue;
        if (!first)
            first = slot;
        if (slot->width != first->width || slot->height != first->height)
            return error_set(err, ERROR_INPUT,
                             "%s is %d x %d pixels, but %s is %d x %d: take every frame with the "
                             "same camera and settings",
                             slot_name(slot), slot->width, slot->height, slot_name(first),
                             first->width, first->height);
    }
    return true;
}

bool grader_finish(struct grader *grader, struct error *err)
{
    work_queue_close(grader->queue);
    grader->queue = NULL;
    if (!frames_are_alike(grader, err)) {
        if (grader->setup.from_jig)
            err->kind = ERROR_STATION;
        return false;
    }
    for (size_t i = 0; i < grader->parts.count; i++)
        grader->parts.items[i].ops->finish(grader->parts.items[i].state, &grader->scene,
                                           &grader->grading);
    return true;
}

void scene_release(struct scene *scene, const struct image *frame)
{
    for (size_t i = 0; i < scene->grader->patterns.count; i++) {
        struct slot *slot = &scene->grader->slots[i];
        if (slot->kept == frame) {
            image_free(slot->kept);
            slot->kept = NULL;
            return;
        }
    }
}

struct grading *grader_result(struct grader *grader)
{
    return &grader->grading;
}

struct image *grader_picture(const struct grader *grader, const char *pattern, struct xy origin_mm,
                             struct xy size_mm, double mm_per_px)
{
    const struct image *frame = grader->scene.best;
    for (size_t i = 0; i < grader->patterns.count; i++)
        if (grader->slots[i].kept && text_equal(grader_pattern(grader, i)->name, pattern))
            frame = grader->slots[i].kept;
    if (!grader->scene.found || !frame)
        return NULL;
    return sample_picture(frame, &grader->scene.view, origin_mm, size_mm, mm_per_px);
}

static double brightness(const struct image *image)
{
    size_t size = (size_t)image->width * (size_t)image->height * (size_t)image->channels;
    double sum = 0, count = 0;
    for (size_t i = 0; i < size; i += BRIGHTNESS_STEP, count++)
        sum += image->pixels[i];
    return sum / count;
}

struct image *grader_overview(const struct grader *grader)
{
    const struct image *brightest = NULL;
    for (size_t i = 0; i < grader->patterns.count; i++) {
        const struct image *kept = grader->slots[i].kept;
        if (kept && (!brightest || brightness(kept) > brightness(brightest)))
            brightest = kept;
    }
    if (!brightest)
        return NULL;
    int shrink = (brightest->width + OVERVIEW_WIDTH - 1) / OVERVIEW_WIDTH;
    return image_shrunk_in_light(brightest, clamp_int(shrink, 1, brightest->height));
}
