#include "station/web/core/db_pool.h"

#include <pthread.h>

#include "base/alloc.h"

/* Each keeps its prepared statements and its cache of pages, so this bounds their memory. */
#define MAX_IDLE 3

struct db_pool {
    const char *path;
    pthread_mutex_t lock;
    struct db *idle[MAX_IDLE];
    size_t idle_count;
};

struct db_pool *db_pool_new(const char *path)
{
    struct db_pool *pool = xcalloc(1, sizeof *pool);
    pool->path = path;
    pthread_mutex_init(&pool->lock, NULL);
    return pool;
}

void db_pool_free(struct db_pool *pool)
{
    if (!pool)
        return;
    while (pool->idle_count)
        db_close(pool->idle[--pool->idle_count]);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}

struct db *db_pool_take(struct db_pool *pool, struct error *err)
{
    pthread_mutex_lock(&pool->lock);
    struct db *db = pool->idle_count ? pool->idle[--pool->idle_count] : NULL;
    pthread_mutex_unlock(&pool->lock);
    return db ? db : db_open(pool->path, DB_WRITE, err);
}

void db_pool_give_back(struct db_pool *pool, struct db *db)
{
    pthread_mutex_lock(&pool->lock);
    bool kept = db && pool->idle_count < MAX_IDLE;
    if (kept)
        pool->idle[pool->idle_count++] = db;
    pthread_mutex_unlock(&pool->lock);
    if (!kept)
        db_close(db);
}
