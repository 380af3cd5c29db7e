#include "base/parallel.h"

#include <sched.h>
#include <stdatomic.h>

#include "base/alloc.h"
#include "base/thread.h"

#define MAX_THREADS 8
#define BANDS_PER_THREAD 4 /* so that a thread that is held up does not hold up the rest */
#define MIN_BAND_ROWS 32

size_t parallel_width(void)
{
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return 1;
    size_t cores = (size_t)CPU_COUNT(&allowed);
    return cores < MAX_THREADS ? cores : MAX_THREADS;
}

struct loop {
    atomic_size_t next;
    size_t count;
    void (*body)(void *context, size_t index);
    void *context;
};

static void *run_loop(void *context)
{
    struct loop *loop = context;
    for (size_t i; (i = atomic_fetch_add(&loop->next, 1)) < loop->count;)
        loop->body(loop->context, i);
    return NULL;
}

void parallel_for(size_t count, void (*body)(void *context, size_t index), void *context)
{
    struct loop loop = {.count = count, .body = body, .context = context};
    pthread_t threads[MAX_THREADS];
    size_t width = parallel_width(), started = 0;
    while (started + 1 < width && started + 1 < count &&
           thread_start(&threads[started], run_loop, &loop))
        started++;
    run_loop(&loop);
    while (started)
        pthread_join(threads[--started], NULL);
}

struct bands {
    int height;
    int rows;
    void (*body)(void *context, int first, int end);
    void *context;
};

static void run_band(void *context, size_t index)
{
    const struct bands *bands = context;
    int first = (int)index * bands->rows, end = first + bands->rows;
    bands->body(bands->context, first, end < bands->height ? end : bands->height);
}

void parallel_rows(int height, void (*body)(void *context, int first, int end), void *context)
{
    int rows = height / (int)(parallel_width() * BANDS_PER_THREAD) + 1;
    struct bands bands = {height, rows < MIN_BAND_ROWS ? MIN_BAND_ROWS : rows, body, context};
    parallel_for((size_t)((height + bands.rows - 1) / bands.rows), run_band, &bands);
}

struct job {
    void (*run)(void *context);
    void *context;
};

struct work_queue {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    struct {
        LIST_OF(struct job);
    } jobs;
    size_t taken;
    bool closing;
    pthread_t threads[MAX_THREADS];
    size_t thread_count;
};

static void *run_jobs(void *context)
{
    struct work_queue *queue = context;
    pthread_mutex_lock(&queue->lock);
    while (queue->taken < queue->jobs.count || !queue->closing) {
        if (queue->taken == queue->jobs.count) {
            pthread_cond_wait(&queue->changed, &queue->lock);
            continue;
        }
        struct job job = queue->jobs.items[queue->taken++];
        pthread_mutex_unlock(&queue->lock);
        job.run(job.context);
        pthread_mutex_lock(&queue->lock);
    }
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

struct work_queue *work_queue_open(void)
{
    struct work_queue *queue = xcalloc(1, sizeof *queue);
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->changed, NULL);
    return queue;
}

void work_queue_add(struct work_queue *queue, void (*job)(void *context), void *context)
{
    pthread_mutex_lock(&queue->lock);
    *LIST_APPEND(&queue->jobs) = (struct job){job, context};
    if (queue->thread_count < parallel_width() &&
        thread_start(&queue->threads[queue->thread_count], run_jobs, queue))
        queue->thread_count++;
    pthread_cond_signal(&queue->changed);
    pthread_mutex_unlock(&queue->lock);
}

void work_queue_close(struct work_queue *queue)
{
    if (!queue)
        return;
    pthread_mutex_lock(&queue->lock);
    queue->closing = true;
    pthread_cond_broadcast(&queue->changed);
    pthread_mutex_unlock(&queue->lock);
    if (!queue->thread_count)
        run_jobs(queue);
    for (size_t i = 0; i < queue->thread_count; i++)
        pthread_join(queue->threads[i], NULL);
    pthread_cond_destroy(&queue->changed);
    pthread_mutex_destroy(&queue->lock);
    free(queue->jobs.items);
    free(queue);
}
