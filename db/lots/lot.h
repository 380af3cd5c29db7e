/* A lot in memory, and how its sample is counted. db/lots/lots.h stores and reads them. */
#pragma once

#include "db/remark.h"
#include "limits/record/terms.h"
#include "limits/sampling/switching.h"

#define DOUBT_SIZE 512

enum lot_class {
    LOT_MAJOR,
    LOT_MINOR,
    LOT_TOTAL,
    LOT_CLASS_COUNT,
};

enum decision {
    DECISION_OPEN,
    DECISION_ACCEPTED, /* only once closed */
    DECISION_REJECTED, /* as soon as a class reaches Re */
    DECISION_COUNT,
};

enum disposition {
    DISPOSITION_NONE,
    DISPOSITION_RETURN,
    DISPOSITION_SORT,
    DISPOSITION_USE_AS_IS,
    DISPOSITION_COUNT,
};

/* Whether a lot's units are real or the virtual jig's. */
enum lot_nature {
    NATURE_UNSETTLED, /* until its first record */
    NATURE_REAL,
    NATURE_VIRTUAL,
    NATURE_COUNT,
};

extern const char *const lot_class_names[LOT_CLASS_COUNT];
extern const char *const decision_names[DECISION_COUNT];
extern const char *const disposition_names[DISPOSITION_COUNT]; /* "" for none */
extern const char *const nature_names[NATURE_COUNT];

/* What is said of a lot when it is opened. Start from lot_details_default. */
struct lot_details {
    char name[NAME_SIZE];
    char supplier[NAME_SIZE];
    int64_t size;
    enum sampling_scheme scheme;
    enum sampling_level level;
    enum lot_nature nature;
    char order_number[NAME_SIZE];
    char date_code[NAME_SIZE];
    char received[DATE_SIZE];
    double temperature_c; /* the room's; NaN if not given */
    double humidity_pct;
    char resubmits[NAME_SIZE]; /* the rejected lot that this one presents again, or "" */
    char opened_by[NAME_SIZE];
};

struct class_tally {
    bool used; /* false for a class that the datasheet does not have */
    double aql;
    enum severity severity;
    char severity_reason[SWITCH_REASON_SIZE];
    struct plan plan;
    int64_t inspected;
    int64_t defectives;
    enum class_outcome outcome;
    int64_t supplier_defectives; /* the same two, by the failures that bind the supplier */
    enum class_outcome supplier_outcome;
    int64_t blame_unknown; /* failed units that might add to the supplier's, if fully inspected */
};

enum drawn_state {
    DRAWN_OWED, /* tried, but without a verdict */
    DRAWN_JUDGED,
    DRAWN_VOIDED, /* another unit takes its place */
};

/* A serial that has been on the jig for a lot. */
struct drawn_unit {
    char serial[NAME_SIZE];
    enum drawn_state state;
    enum defect_class class; /* none unless its counting attempt failed */
    enum defect_class supplier_class;
    bool blame_unknown;
    bool is_imported;
    char tested_at[TIMESTAMP_SIZE]; /* "" for an imported row without a time of day */
    enum defect_class later_class;  /* the worst of the imported rows that came after its verdict */
    size_t drawn;                   /* how many serials came before its first attempt */
    int64_t place;    /* in test order from 1, or 0 if voided; a class counts up to its n */
    int64_t position; /* in the lot, by the draw; 0 beyond it */
};

struct lot {
    char uid[UID_SIZE];
    char station[UID_SIZE]; /* db_station of the database that opened it */
    struct lot_details details;
    char module[MODULE_ID_SIZE];
    char limits_digest[DIGEST_SIZE];
    char opened_at[TIMESTAMP_SIZE];
    bool is_virtual; /* while its nature is unsettled: whose history its plans came from */

    struct class_tally classes[LOT_CLASS_COUNT];
    int64_t plan_seq;    /* the journal entry that holds its plans and its draw */
    int64_t sample_size; /* the largest n */
    enum decision decision;
    enum decision supplier_decision;      /* may stay open after closing: see lot_decisions_note */
    char room_warning[ROOM_WARNING_SIZE]; /* "" unless the room was outside the conditions */
    char closed_at[TIMESTAMP_SIZE];       /* "" while units may be added */
    char closed_by[NAME_SIZE];
    char closing_reason[256]; /* why it was accepted despite a doubt; or "" */
    enum disposition disposition;
    struct remark disposed;

    /* The rest is filled in by lot_load, and left empty by lots_list. */
    char doubt[DOUBT_SIZE]; /* why an open lot might be rejected after all; or "" */
    uint64_t draw_seed;
    struct {
        LIST_OF(int64_t);
    } draw; /* the sample's positions, then spares; empty where every class takes every unit */
    struct {
        LIST_OF(struct drawn_unit);
    } units;
    int64_t next_position; /* of the first unit owed, else the next to draw; 0 if none */
};

struct lots {
    LIST_OF(struct lot);
};

/* NULL matches anything. */
struct lot_filter {
    const char *supplier;
    const char *module;
};

/* NaN for a class that the datasheet does not have. */
double lot_class_aql(const struct module *module, enum lot_class class);

void lot_free(struct lot *lot);

/* Whether a unit whose worst failure is `worst` counts against that class of the plan. */
bool lot_class_counts(enum lot_class class, enum defect_class worst);

/* Sets its outcomes from its counts. */
void class_tally_judge(struct class_tally *tally);

/* From `units` and `draw` to places, positions, tallies and, while it is open, the decision. */
void lot_count(struct lot *lot);

/* Makes the decisions of a lot that is being closed. */
void lot_decide(struct lot *lot);

/* The buyer has rejected it, for failures that do not bind its supplier. */
static inline bool lot_decisions_differ(const struct lot *lot)
{
    return lot->decision != lot->supplier_decision;
}

/* That as sentences for the user, or "". */
const char *lot_decisions_note(const struct lot *lot);

/* How many units of the sample still lack a verdict. */
int64_t lot_units_needed(const struct lot *lot);

/* As `lcdqc lot list --json` prints it. */
json_t *lot_summary_to_json(const struct lot *lot);

/* As `lcdqc lot show --json` prints it: the summary, with the draw and the units. */
json_t *lot_to_json(const struct lot *lot);

/* An array of summaries. */
json_t *lots_to_json(const struct lots *lots);
