/* The pixels of one mark: what marks.c finds and mark_size.c measures. */
#pragma once

#include "station/vision/marks/marks.h"

struct mark_pixel {
    int x; /* in the map */
    int y;
    float raw; /* departures, turned so that the mark's own are positive */
    float smooth;
};

struct mark_region {
    LIST_OF(struct mark_pixel); /* the deepest first, then the rest of the core, then the skirt */
    size_t core_count;
    float rim; /* the smoothed departure at which the core ends */
    bool bright;
    const struct plane *smooth;
    double smoothing_px;
    double noise; /* of the smoothed map here */
};

#define MARKS_A_REGION 2 /* a line, and a spot or another line that lies across it */

/* How many marks it fills in: none for mere noise, or a single faulty pixel of the sensor. */
size_t mark_measure(const struct mark_search *search, const struct mark_region *region,
                    struct mark marks[MARKS_A_REGION]);

/* The centre line of a core, in the map's pixels. */
struct mark_spine {
    double length_px; /* 0 where the core is too short to have one */
    double depth;     /* the typical smoothed departure along it */
    double section;   /* the typical sum of the departure straight across it */
    struct xy ends_px[2];
    struct xy middle_px; /* half way along its bends */
    bool loops;          /* it was followed both ways round a ring, so its length is too short */
};

struct mark_spine mark_trace(const struct mark_region *region);
