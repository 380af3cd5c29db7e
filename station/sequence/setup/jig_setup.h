/* A jig, virtual or real, opened for one module with its calibration. */
#pragma once

#include "fixtures/virtual/virtual_jig.h"
#include "station/sequence/setup/calibration.h"

struct jig_setup {
    const struct module *module;
    char name[4096]; /* "virtual", or the jig file's path */
    bool is_virtual;
    struct jig *jig;    /* NULL if it could not be opened... */
    struct error fault; /* ...for this reason, which is then each unit's error */

    struct calibration *calibration; /* NULL unless there is one in force */
    char uncalibrated[256];          /* why there is none for the camera, and what to do; or "" */
};

/* `flag`, else $LCDQC_JIG, else jig.ini in the configuration folder. The caller frees it. */
MUST_CHECK char *jig_choose(const char *flag, struct error *err);

/* The virtual unit that a serial stands for: the same each time, and another for another serial. */
int64_t virtual_seed_of_serial(const char *serial);

/*
 * Fails only on bad input: a station whose instruments are missing still gives a setup, so that the
 * attempt leaves a record. `options` is for the virtual jig, which calibrates itself on a reference
 * unit. `module` must outlive the setup.
 */
MUST_CHECK struct jig_setup *jig_setup_open(const char *name, const struct module *module,
                                            const struct virtual_options *options,
                                            struct error *err);
void jig_setup_close(struct jig_setup *setup);

/* Whether the jig can run this module at all: its supplies, its signal level and its video mode. */
MUST_CHECK bool jig_setup_suits_module(const struct jig_setup *setup, struct error *err);

/* The jig, its instruments and its calibration, as a record's context names them. */
void jig_setup_describe(const struct jig_setup *setup, json_t *context);
