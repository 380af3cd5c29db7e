/* The command that is told of each record and closed lot. docs/integrations.md describes it. */
#pragma once

#include "db/hook_calls.h"
#include "db/lots/lots.h"
#include "fixtures/jig_file/hook_section.h"

/* All zeros is no hook. */
struct hook {
    struct hook_config config;
    char folder[4096];  /* its file's */
    bool takes_virtual; /* only where it was named for the purpose, so that no ERP is misled */
};

/*
 * The [hook] section of `hook_file`, which must have one; else that of the jig file, if there is
 * one. Either may be NULL, and `jig` may be the virtual one.
 */
MUST_CHECK bool hook_load(struct hook *hook, const char *hook_file, const char *jig,
                          struct error *err);

/* Runs it for a stored record, if it takes that. A failure is a notice, and the call is kept. */
void hook_tell_record(const struct hook *hook, struct db *db, const struct record *record);

/* The same for a lot that has just been closed. */
void hook_tell_lot(const struct hook *hook, struct db *db, const struct lot *lot);

/* Runs it, and sets or clears the call's failure. Fails only if that could not be stored. */
MUST_CHECK bool hook_run(const struct hook *hook, struct db *db, struct hook_call *call,
                         struct error *err);
