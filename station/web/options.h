/* How the server is to run. */
#pragma once

#include "base/common.h"

#define DEFAULT_LISTEN "127.0.0.1:8080"

/* The texts must outlive the server. */
struct server_options {
    const char *db_path;
    const char *listen; /* "ADDRESS:PORT", where port 0 takes any; NULL for DEFAULT_LISTEN */
    const char *jig;    /* as jig_setup_open takes it; NULL for none, and then nothing is tested */
    const char *limits_dir;      /* or NULL */
    const char *hook_file;       /* whose hook is run in place of the jig file's; or NULL */
    const char *plant;           /* the address to sync with, or NULL */
    const char *tls_certificate; /* PEM files; both or neither */
    const char *tls_key;
    const char *const *hosts; /* more names by which browsers may reach it */
    size_t host_count;
    bool real_time; /* the virtual jig's waits really pass */
};
