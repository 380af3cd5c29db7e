/* The made-up units of the sample history. The judge gives their verdicts, as for any other. */
#pragma once

#include "base/random.h"
#include "limits/record/record.h"

/* What the units of one lot have in common. */
struct recipe {
    const struct module *module;
    const struct record *model; /* tested on the virtual jig: it says what there is to measure */
    uint64_t lot_seed;
    const char *drift; /* a measurement's name, or "" */
    double drift_to;
    double drift_share; /* how much of the way there this lot is */
    double defective_share;
    const char *defects; /* kinds of finding to draw from, with blanks between */
    struct xy cluster;   /* where they gather, in shares of the active area; NaN for nowhere */
};

/* With every check done and no finding. Not yet concluded. */
struct record *history_unit_new(const struct recipe *recipe, const char *serial,
                                struct random *random);

/* Gives it a defect, as often as the recipe says. */
void history_unit_spoil(struct record *record, const struct recipe *recipe, struct random *random);
