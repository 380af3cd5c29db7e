/* For the files that make up judge_findings. */
#pragma once

#include "limits/tables/rules.h"

struct judged {
    struct finding *finding;
    enum finding_kind as; /* its own kind, or spot for a line that is too wide to be one */
    const struct band *band;
};

struct judging {
    const struct module *module;
    struct judged *items;
    size_t count;
};

void judge_by_bands(struct judging *judging);
void judge_crowding(struct judging *judging);
void judge_chips(struct judging *judging);

/* Refuses a chip that lacks a size, or the place, on which its verdict depends. */
MUST_CHECK bool judge_can_judge_chip(const struct module *module, const struct finding *chip,
                                     struct error *err);

/* Files the finding under the line, and starts its reason with what it is. */
void judging_file(struct finding *finding, const struct inspection_line *line, const char *source);

/*
 * Makes it count against the unit; `format` goes on from its reason. The first rule that it breaks
 * is the one cited, unless that is a house rule and this is the datasheet's.
 */
void judging_reject(struct finding *finding, const struct inspection_line *line, const char *source,
                    const char *format, ...) PRINTF_LIKE(4, 5);
