#include "station/web/access/sessions.h"

#include <pthread.h>
#include <sodium.h>
#include <string.h>

#define MAX_SESSIONS 256

struct session {
    char token[TOKEN_SIZE]; /* "" in a free place */
    struct user user;
    int64_t used_ns;
};

struct sessions {
    pthread_mutex_t lock;
    struct session places[MAX_SESSIONS];
};

struct sessions *sessions_new(void)
{
    struct sessions *sessions = xcalloc(1, sizeof *sessions);
    pthread_mutex_init(&sessions->lock, NULL);
    return sessions;
}

void sessions_free(struct sessions *sessions)
{
    pthread_mutex_destroy(&sessions->lock);
    free(sessions);
}

void sessions_begin(struct sessions *sessions, const struct user *user, int64_t now_ns,
                    char token[TOKEN_SIZE])
{
    unsigned char secret[TOKEN_SIZE / 2];
    randombytes_buf(secret, sizeof secret);
    sodium_bin2hex(token, TOKEN_SIZE, secret, sizeof secret);

    pthread_mutex_lock(&sessions->lock);
    struct session *oldest = sessions->places;
    for (struct session *place = oldest; place < sessions->places + MAX_SESSIONS; place++)
        if (place->used_ns < oldest->used_ns)
            oldest = place;
    *oldest = (struct session){.user = *user, .used_ns = now_ns};
    memcpy(oldest->token, token, TOKEN_SIZE);
    pthread_mutex_unlock(&sessions->lock);
}

static struct session *find(struct sessions *sessions, const char *token)
{
    if (strlen(token) != TOKEN_SIZE - 1)
        return NULL;
    for (struct session *place = sessions->places; place < sessions->places + MAX_SESSIONS; place++)
        if (sodium_memcmp(place->token, token, TOKEN_SIZE) == 0)
            return place;
    return NULL;
}

bool sessions_find(struct sessions *sessions, const char *token, int64_t now_ns, struct user *user)
{
    pthread_mutex_lock(&sessions->lock);
    struct session *session = find(sessions, token);
    bool live = session && now_ns - session->used_ns <= SESSION_IDLE_NS;
    if (live) {
        session->used_ns = now_ns;
        *user = session->user;
    }
    pthread_mutex_unlock(&sessions->lock);
    return live;
}

void sessions_end(struct sessions *sessions, const char *token)
{
    pthread_mutex_lock(&sessions->lock);
    struct session *session = find(sessions, token);
    if (session)
        *session = (struct session){0};
    pthread_mutex_unlock(&sessions->lock);
}
