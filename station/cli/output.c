#include "station/cli/output.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>

void output_json(json_t *object)
{
    json_dumpf(object, stdout, JSON_INDENT(2) | JSON_DIGITS);
    putchar('\n');
    json_decref(object);
}

enum exit_status output_error(const struct error *err, bool json)
{
    fflush(stdout);
    /* A message may quote a file, whose control characters are not for the terminal to obey. */
    struct error shown = *err;
    for (char *at = shown.message; *at; at++)
        if (iscntrl((unsigned char)*at) && *at != '\n')
            *at = '?';
    fprintf(stderr, "lcdqc: %s\n", shown.message);
    if (json) {
        json_t *object = json_object();
        json_put_text(object, "error", err->message);
        output_json(object);
    }
    return err->kind == ERROR_INPUT ? STATUS_BAD_INPUT : STATUS_NO_VERDICT;
}

enum exit_status status_of_verdict(enum verdict verdict)
{
    if (verdict == VERDICT_PASS)
        return STATUS_DONE;
    return verdict == VERDICT_FAIL ? STATUS_FAIL : STATUS_NO_VERDICT;
}

enum exit_status output_finish(enum exit_status status)
{
    /* A reader that has seen enough, as `head` has, is no fault of ours. */
    if ((fflush(stdout) == 0 && !ferror(stdout)) || errno == EPIPE)
        return status;
    perror("lcdqc: cannot write the output");
    return status == STATUS_DONE ? STATUS_NO_VERDICT : status;
}

void output_warnings(const json_t *warnings)
{
    for (size_t i = 0; i < json_array_size(warnings); i++)
        notice("%s", json_string_value(json_array_get(warnings, i)));
}
