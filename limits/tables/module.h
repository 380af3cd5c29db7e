/* One module's tables, loaded and checked against one another. docs/limits.md gives the format. */
#pragma once

#include <math.h>

#include "base/bytes.h"
#include "base/json.h"
#include "base/table/table.h"
#include "limits/check.h"
#include "limits/finding.h"
#include "limits/page.h"
#include "limits/thresholds.h"

#define MODULE_ID_SIZE 48
#define MODULE_MAX_LEDS 3

enum bus_kind {
    BUS_PARALLEL8,
    BUS_PARALLEL4,
    BUS_I2C,
    BUS_SPI,
    BUS_KIND_COUNT,
};

extern const char *const bus_kind_names[BUS_KIND_COUNT]; /* "parallel8" */

enum spec_table {
    SPEC_GEOMETRY,
    SPEC_RATINGS,
    SPEC_ELECTRICAL,
    SPEC_BACKLIGHT,
    SPEC_OPTICAL,
    SPEC_TIMING,
    SPEC_TABLE_COUNT,
};

extern const char *const spec_table_files[SPEC_TABLE_COUNT];

/*
 * A row of one of the tables of numbers. Its name is unique in the module and ends in the unit that
 * its numbers are converted to: "idd_ma". A number that the row does not give is NaN.
 */
struct spec {
    enum spec_table table;
    size_t line; /* of its file */
    char name[LIMIT_NAME_SIZE];
    char label[64]; /* "supply current" */
    char unit[12];  /* "mA" */
    double min;
    double typ;
    double max;
    double at_v; /* the condition under which it holds */
    double at_ma;
    bool per_unit;    /* measured on every unit, by: */
    enum check check; /* meaningless unless per_unit */
    char item[ITEM_SIZE];
    enum defect_class class;
    char source[SOURCE_SIZE];
    char min_source[SOURCE_SIZE]; /* the same, unless the minimum has a source of its own */
    double binding_min; /* the datasheet's own bounds, where house bounds lie inside them */
    double binding_max;
    char binding_source[SOURCE_SIZE]; /* "" where there are none */
};

static inline bool spec_is_for(const struct spec *spec, enum check check)
{
    return spec->per_unit && spec->check == check;
}

/* One with neither bound is only recorded. */
static inline bool spec_is_bounded(const struct spec *spec)
{
    return !isnan(spec->min) || !isnan(spec->max);
}

/* One LED channel of the backlight. */
struct led {
    char color[16];  /* "white", "red", "green" or "blue" */
    char suffix[20]; /* in the names of its specs: "" if it is the only one, else "_red" */
    bool by_current; /* driven at drive_ma; otherwise at drive_v */
    double drive_v;  /* whichever of these does not drive it is the supply's limit */
    double drive_ma;
    double limit_v; /* never exceeded, whichever way it is driven */
    double limit_ma;
    double stated_ma; /* at which the tables give its voltage and its light; NaN if they do not */
    int strings;      /* in parallel */
    double string_ma; /* the most that one of them is rated for */
};

/* Whether the backlight check measures the spec, a current or a voltage, on this channel. */
bool led_has_spec(const struct led *led, const struct spec *spec);

enum checker {
    CHECKER_METER,
    CHECKER_CAMERA,
    CHECKER_OPERATOR,
    CHECKER_NONE, /* not applicable, for the reason in `note` */
    CHECKER_COUNT,
};

extern const char *const checker_names[CHECKER_COUNT];

/* A line of the datasheet's inspection table. */
struct inspection_line {
    char item[ITEM_SIZE];
    char title[64];
    char criterion[256];
    enum defect_class class;
    enum checker checker;
    bool checks[CHECK_COUNT];       /* all of these must be done to account for the line */
    bool kinds[FINDING_KIND_COUNT]; /* what an inspector may report under it */
    char note[160];
    char source[SOURCE_SIZE];
};

struct pin {
    int number;
    char name[16];
    char function[96];
};

/* A register write of a controller's start-up table. */
struct register_write {
    uint16_t address;
    bool has_value;
    uint8_t value;
    double wait_ms; /* afterwards */
};

struct defect_rules;

struct module {
    char id[MODULE_ID_SIZE];
    char description[160];
    const char *display_type; /* only for showing: code asks for the properties that it sets */
    bool passive_matrix;      /* its contrast depends on an LCD voltage */
    bool fed_by_video;        /* its pictures come over RGB lines, and its bus only sets it up */
    bool has_register_table;  /* its controller is started by registers.csv */
    char controller[24];      /* a name in fixtures/controller_table.c */
    char controller_id[32];   /* the bytes that it should give, "01 8B 80 09"; or "" */
    bool buses[BUS_KIND_COUNT];
    enum bus_kind default_bus;
    struct geometry geometry;
    uint8_t row_address[PAGE_MAX_ROWS];
    struct font *font;     /* NULL unless it has characters */
    char ground_color[16]; /* of the unlit or undriven glass: "blue", "black", "gray" */

    struct led leds[MODULE_MAX_LEDS];
    size_t led_count;

    /* Sampling. The AQL is NaN for a class that the datasheet does not have. */
    double aql_major;
    double aql_minor;
    double aql_total;
    char inspection_level[8];

    struct {
        LIST_OF(struct spec);
    } specs;
    struct {
        LIST_OF(struct inspection_line);
    } lines;
    struct {
        LIST_OF(struct pin);
    } pins;
    struct {
        LIST_OF(struct register_write);
    } registers;
    bool registers_are_default; /* the standard wake-up alone, not the maker's table */
    struct defect_rules *rules;
    struct thresholds thresholds;
    json_t *threshold_sources; /* by name, of those that vision.csv changes */

    /* Every CSV file in force as {"NAME.csv": "its text"} beside "id", and a digest of that. */
    json_t *tables;
    char digest[DIGEST_SIZE];
    json_t *origins;  /* for module_origin */
    json_t *settings; /* for module_setting */
};

/*
 * Letter case and a trailing '#' in `id` do not matter. `limits_dir` may be NULL; its folders add
 * modules, and its files replace built-in ones.
 */
MUST_CHECK struct module *module_open(const char *id, const char *limits_dir, struct error *err);

/* The module as it was when `tables` was taken from it. */
MUST_CHECK struct module *module_restore(const json_t *tables, struct error *err);
void module_close(struct module *module);

struct module_id {
    char id[MODULE_ID_SIZE];
};

struct module_ids {
    LIST_OF(struct module_id);
};

/* Sorted. The caller frees ids->items. */
MUST_CHECK bool module_list(const char *limits_dir, struct module_ids *ids, struct error *err);

/* NULL if there is none. Loading makes sure of the specs that its properties require. */
const struct spec *module_spec(const struct module *module, const char *name);
const struct inspection_line *module_line(const struct module *module, const char *item);
const struct inspection_line *module_line_of_kind(const struct module *module,
                                                  enum finding_kind kind);

/* Parses one of the module's files, which must have the NULL-terminated `columns`. */
MUST_CHECK struct table *module_table(const struct module *module, const char *file,
                                      const char *const *columns, struct error *err);

/* Where that file came from, for messages. */
const char *module_origin(const struct module *module, const char *file);

/* A value from module.csv, and its source; "" if the key is not there. */
const char *module_setting(const struct module *module, const char *key);
const char *module_setting_source(const struct module *module, const char *key);

/* Whether an inspection line or a per-unit spec calls for the check. */
bool module_needs_check(const struct module *module, enum check check);
