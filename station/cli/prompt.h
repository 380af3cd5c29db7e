/* Questions on standard error, answers from standard input. */
#pragma once

#include "station/sequence/operator_ui.h"

#define PROMPT_SIZE 256

/*
 * Reads one trimmed line. On a terminal, what was typed before the question, such as a scanner's
 * spare Enter, is no answer. False at the end of input, on a signal, or when `waiting` says to
 * stop; `waiting` may be all zeros.
 */
MUST_CHECK bool prompt_ask(char answer[PROMPT_SIZE], struct wait_condition waiting,
                           const char *format, ...) PRINTF_LIKE(3, 4);

/* Enter, y, yes or ok. */
bool prompt_is_yes(const char *answer);

/* Whether the terminal belongs to another job, so that a question can get no answer. */
bool prompt_is_in_background(void);
