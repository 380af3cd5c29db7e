/* Opening and closing lots, with the rules and warnings that go with that. */
#pragma once

#include "db/lots/lots.h"
#include "station/hook/hook.h"

struct opened_lot {
    struct lot *lot;
    /* The lot's own JSON, with "first_article", "unclosed_rejections" and all "warnings" as
     * sentences. */
    json_t *json;
};

/* On success, call opened_lot_clear. */
MUST_CHECK bool action_open_lot(struct db *db, const struct lot_details *details,
                                const struct module *module, struct opened_lot *opened,
                                struct error *err);
void opened_lot_clear(struct opened_lot *opened);

/*
 * Closes the lot and tells the hook. Closing it again changes nothing. It is given back still open,
 * and `err` says why, while its sample is short, while one of its units is on a jig, or if it has a
 * doubt and there is no `reason`. NULL on any other failure. The caller frees the lot.
 */
MUST_CHECK struct lot *action_close_lot(struct db *db, const struct hook *hook, const char *name,
                                        const char *by, const char *reason, struct error *err);
