#include "db/import/feed.h"

#include <errno.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <unistd.h>

#include "base/thread.h"
#include "limits/record/record_json.h"

/* Rows change hands a chunk at a time, and the ring is small enough to stay in the cache. */
#define CHUNK_ROWS 32
#define CHUNKS 4
#define RING_ROWS ((size_t)CHUNK_ROWS * CHUNKS)

struct feed {
    const struct sheet *sheet;
    const struct sheet_module *const *modules;
    const char *station;
    pthread_t thread;
    sem_t free_chunks;
    sem_t full_chunks;
    atomic_bool closing;
    struct fed_row ring[RING_ROWS];
    size_t made;
    size_t taken;
    struct error err; /* of the row that has no record */
};

static void clear_row(struct fed_row *row)
{
    record_free(row->record);
    body_clear(&row->body);
    row->record = NULL;
}

/* Much of an imported record is absent, and reads back the same without being spelled out. */
static json_t *without_blanks(json_t *object)
{
    const char *key;
    json_t *value;
    void *next;
    json_object_foreach_safe(object, next, key, value)
    {
        if (json_is_null(value) || json_is_false(value) ||
            (json_is_array(value) && !json_array_size(value)))
            json_object_del(object, key);
    }
    return object;
}

static struct body body_of(const struct record *record)
{
    json_t *json = record_to_json(record);
    const json_t *measurements = json_object_get(json, "measurements");
    for (size_t i = 0; i < json_array_size(measurements); i++)
        without_blanks(json_array_get(measurements, i));
    without_blanks(json);
    /* Without this key, a failure would be taken to bind the supplier. */
    if (record->verdict == VERDICT_FAIL)
        json_put_text(json, "supplier_class", class_names[record->supplier_class]);
    return body_make(json);
}

static bool feed_lot(struct feed *feed, const struct sheet_lot *lot,
                     const struct sheet_module *module)
{
    struct lot_reader reader = lot_reader_start(lot, module, feed->station);
    bool ok = true;
    for (size_t i = 0; ok && i < lot->rows.count; i++) {
        if (feed->made % CHUNK_ROWS == 0) {
            if (feed->made)
                sem_post(&feed->full_chunks);
            TEMP_FAILURE_RETRY(sem_wait(&feed->free_chunks));
        }
        ok = !feed->closing;
        if (!ok)
            break;
        struct fed_row *row = &feed->ring[feed->made++ % RING_ROWS];
        clear_row(row);
        row->record = lot_reader_record(&reader, &lot->rows.items[i], &feed->err);
        ok = row->record;
        if (ok)
            row->body = body_of(row->record);
    }
    lot_reader_end(&reader);
    return ok;
}

static void *work_ahead(void *context)
{
    struct feed *feed = context;
    for (size_t i = 0; i < feed->sheet->lots.count; i++)
        if (!feed_lot(feed, &feed->sheet->lots.items[i], feed->modules[i]))
            break;
    sem_post(&feed->full_chunks);
    return NULL;
}

static void free_feed(struct feed *feed)
{
    for (size_t i = 0; i < RING_ROWS; i++)
        clear_row(&feed->ring[i]);
    sem_destroy(&feed->free_chunks);
    sem_destroy(&feed->full_chunks);
    free(feed);
}

struct feed *feed_open(const struct sheet *sheet, const struct sheet_module *const *modules,
                       const char *station, struct error *err)
{
    struct feed *feed = xcalloc(1, sizeof *feed);
    feed->sheet = sheet;
    feed->modules = modules;
    feed->station = station;
    sem_init(&feed->free_chunks, 0, CHUNKS);
    sem_init(&feed->full_chunks, 0, 0);
    if (thread_start(&feed->thread, work_ahead, feed))
        return feed;
    error_format(err, ERROR_STATION, "cannot start a thread: the computer is out of resources");
    free_feed(feed);
    return NULL;
}

const struct fed_row *feed_next(struct feed *feed, struct error *err)
{
    if (feed->taken % CHUNK_ROWS == 0) {
        if (feed->taken)
            sem_post(&feed->free_chunks);
        TEMP_FAILURE_RETRY(sem_wait(&feed->full_chunks));
    }
    const struct fed_row *row = &feed->ring[feed->taken++ % RING_ROWS];
    if (row->record)
        return row;
    *err = feed->err;
    return NULL;
}

void feed_close(struct feed *feed)
{
    if (!feed)
        return;
    feed->closing = true;
    sem_post(&feed->free_chunks);
    pthread_join(feed->thread, NULL);
    free_feed(feed);
}
