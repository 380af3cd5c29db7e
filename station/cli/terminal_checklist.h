#pragma once

#include "station/sequence/operator_ui.h"

/* The `checklist` of an operator_ui, by question and answer. */
bool terminal_checklist(struct operator_ui *ui, const struct module *module,
                        const struct record *record, struct findings *found,
                        struct wait_condition waiting);
