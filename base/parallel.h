/* Work on several cores. No thread outlives its call or queue. */
#pragma once

#include "base/common.h"

/* How many threads are worth running: the cores that this process may use, at most eight. */
size_t parallel_width(void);

/* Calls body(context, i) for each i below `count`, in any order, and waits. Calls may nest. */
void parallel_for(size_t count, void (*body)(void *context, size_t index), void *context);

/* As parallel_for, over bands of rows that together make up 0 to `height`; `end` is excluded. */
void parallel_rows(int height, void (*body)(void *context, int first, int end), void *context);

/* Jobs that run in the background, started in the order in which they were added. */
struct work_queue;

struct work_queue *work_queue_open(void);
void work_queue_add(struct work_queue *queue, void (*job)(void *context), void *context);

/* Waits for every job, then frees the queue. */
void work_queue_close(struct work_queue *queue);
