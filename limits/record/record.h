/* One attempt at one unit: the evidence, and the verdict that follows from it. */
#pragma once

#include "base/clock.h"
#include "limits/measurement.h"
#include "limits/tables/module.h"

#define NAME_SIZE 128 /* a serial, a lot, a supplier, a person */
#define UID_SIZE 33

enum purpose {
    PURPOSE_INSPECTION, /* the only kind that enters samples and yields */
    PURPOSE_REFERENCE,  /* a known unit, for a shift check or a calibration */
    PURPOSE_STUDY,      /* a first article, a reliability or a gauge study */
    PURPOSE_COUNT,
};

extern const char *const purpose_names[PURPOSE_COUNT];

/* How one line of the inspection table was accounted for. */
struct item_result {
    char item[ITEM_SIZE];
    char title[64];
    enum check_status status;
    bool failed;
    char reason[256];
};

struct record {
    char uid[UID_SIZE]; /* random, so unique across stations */
    char serial[NAME_SIZE];
    char module[MODULE_ID_SIZE];
    char lot[NAME_SIZE]; /* "" for none */
    char operator_name[NAME_SIZE];
    char station[NAME_SIZE];
    char tested_at[TIMESTAMP_SIZE];
    double duration_s;
    bool is_virtual;
    bool imported; /* from a spreadsheet: a verdict without our evidence */
    enum purpose purpose;
    char limits_digest[DIGEST_SIZE];

    struct measurements measurements;
    struct findings findings;
    struct check_result checks[CHECK_COUNT];
    char error[512]; /* what stopped the station, or "" */

    /*
     * An object of what else is known. "jig": its name; "instruments": [{"role", "name"}];
     * "calibration": {"id", "date", "expires"}; "controller_id"; "first_try": the record's JSON
     * before the unit was reseated or wiped; "agreements": those that it was judged under;
     * "version": this program's.
     */
    json_t *context;

    struct bytes picture;    /* a JPEG with the defects marked, to be stored with the record */
    char picture_path[4096]; /* where it is, once stored */

    /* Set by record_conclude. */
    enum verdict verdict;
    enum defect_class class;
    enum defect_class supplier_class; /* of the worst failure that binds the supplier */
    bool blame_unknown; /* it failed, and checks that were left undone could make the blame worse */
    char item[ITEM_SIZE]; /* of the worst defect */
    char reason[512];     /* "supply current 1.62 mA, limit 1.0 to 1.5 mA, item 1.5, major" */
    struct {
        LIST_OF(struct item_result);
    } items;
};

/* Stamped with a new uid and the time; every check that the module needs is not done yet. */
struct record *record_new(const struct module *module, const char *serial);
void record_free(struct record *record);

/* Judges a reading by the spec, and keeps it. The pointer holds until the next is added. */
struct measurement *record_measure(struct record *record, const struct spec *spec, double value,
                                   double error);

/* NULL if there is none of that name. */
const struct measurement *record_measurement(const struct record *record, const char *name);

void record_set_check(struct record *record, enum check check, enum check_status status,
                      const char *format, ...) PRINTF_LIKE(4, 5);

/* Judges the findings, accounts for every inspection line and gives the verdict. Repeatable. */
void record_conclude(struct record *record, const struct module *module);

/* The part of that which follows from the measurements' and findings' judgements as they stand. */
void record_name_failure(struct record *record);

/* "before a wipe: fail, supply current ...", or "" for a unit that had one try. */
void record_describe_first_try(const struct record *record, char *out, size_t size);
