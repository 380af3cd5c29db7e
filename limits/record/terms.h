/*
 * What a lot adds to a module's tables in deciding which failures bind its supplier: the house
 * limits that the supplier has agreed to, and the room that it is inspected in.
 */
#pragma once

#include "limits/record/record.h"

#define DATE_SIZE 11 /* "2026-03-01" */
#define ROOM_WARNING_SIZE 320

struct agreed_limit {
    char limit[LIMIT_NAME_SIZE];
    char digest[DIGEST_SIZE]; /* the house limit's, when it was agreed */
    char description[320];
    char by[NAME_SIZE];
    char date[DATE_SIZE];
    char reference[NAME_SIZE];
};

struct agreed_limits {
    LIST_OF(struct agreed_limit);
};

struct terms {
    struct agreed_limits agreements; /* only those that hold for the module's present figures */
    bool room_is_off;
};

json_t *agreed_limit_to_json(const struct agreed_limit *agreement);

/* Gives "" unless the room is outside the conditions for inspection. NaN stands for unknown. */
void room_warn(const struct module *module, double temperature_c, double humidity_pct,
               char warning[ROOM_WARNING_SIZE]);

/* After a record has its verdict, which stays as it is: settles which failures bind. */
void terms_apply(const struct terms *terms, const struct module *module, struct record *record);
