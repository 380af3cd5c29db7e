/*
 * A jig's hardware, behind the kernel's interfaces: a GPIO chip, level shifters, DACs, shunt
 * meters, SCPI instruments, a camera and a light sensor, wired as a jig file says, round the
 * virtual jig's module. It serves from a thread, to this process and to any that has the shim
 * preloaded.
 */
#pragma once

#include <sys/types.h>

#include "fixtures/jig_file/jig_file.h"
#include "fixtures/virtual/virtual_jig.h"

#define MOCKUP_MAX_EDITS 24

struct mockup_options {
    const char *module;
    const char *example; /* in fixtures/examples; the module's own if NULL */
    /*
     * Changes to it: "SECTION.KEY = VALUE", "-SECTION.KEY" or "-SECTION". An instrument's port may
     * be "{pty}" or "{tcp}", each for one instrument; any other is served as USBTMC.
     */
    const char *edits[MOCKUP_MAX_EDITS];
    const char *fault; /* of the virtual module; or NULL */
    bool known_good;
    bool as_shipped; /* the example is used byte for byte, so `edits` must be empty */
    bool keeps_time; /* for a program with the shim preloaded: see shim_clock.c */
};

/* What a test may do to the hardware. All zeros is a jig in order. */
struct mockup_trouble {
    bool lid_is_open;
    bool start_is_pressed;
    int open_error;      /* the errno for opening any device */
    bool gpio_is_gone;   /* as are the next, from the moment that it is set */
    int missing_address; /* of an I2C chip */
    int address_with_driver;
    bool meters_are_swapped; /* an INA226 answers for an INA228, and the other way round */
    bool meters_never_finish;
    double extra_ma; /* through every shunt */
    bool camera_is_gone;
    bool camera_is_silent;
    bool camera_ignores_gain;
    bool camera_shows_timing; /* each frame starts with a struct frame_timing */
    int broken_frames;        /* so many of the next are cut short */
    bool light_is_silent;
    bool light_is_saturated;
    bool light_misses_triggers;
    bool instruments_are_gone;
    bool instruments_are_silent;
    double instrument_max_v; /* above which a supply queues an error; 0 for none */
    bool instruments_ignore_volts;
    void (*on_measure)(void); /* called as any meter is read, while its reader waits */
    pid_t stop_when_lit;      /* gets SIGSTOP as the backlight first comes on */
};

struct frame_timing {
    int64_t start_ns; /* of the exposure */
    int64_t exposure_ns;
};

struct mockup_state {
    struct virtual_audit audit;
    double rail_v[RAIL_COUNT]; /* as last set */
    double rail_limit_ma[RAIL_COUNT];
    bool channel_is_on[RAIL_COUNT]; /* of a bench supply, ahead of any relay */
    uint32_t driven_lines;          /* that reach the module */
    size_t clashes;                 /* of the host's pins with the level shifter's */
    size_t inrushes;                /* a switch closed on a source that was already up */
    bool lamps[CONTROL_COUNT];
    bool camera_is_automatic;
};

struct mockup;

/* One at a time. These fail the test where they cannot do their work. */
struct mockup *mockup_open(const struct mockup_options *options);
void mockup_close(struct mockup *mockup);

const char *mockup_jig_path(const struct mockup *mockup);
const struct module *mockup_module(const struct mockup *mockup);

void mockup_set_trouble(struct mockup *mockup, struct mockup_trouble trouble);
struct mockup_state mockup_get_state(struct mockup *mockup);

/* Every rail off, no line driven, and nothing done that could harm the module. */
void mockup_assert_safe(struct mockup *mockup);
