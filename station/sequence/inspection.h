/* Which unit is to be tested, by whom and what for. */
#pragma once

#include "station/sequence/operator_ui.h"

struct inspection {
    char serial[NAME_SIZE];
    char lot[NAME_SIZE]; /* "" for none */
    char operator_name[NAME_SIZE];
    enum purpose purpose;
    const char *frames_folder; /* or NULL */
    struct operator_ui *ui;    /* or NULL */
    const json_t *context;     /* more members for the record's context; or NULL */
};
