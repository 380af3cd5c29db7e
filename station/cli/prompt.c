#include "station/cli/prompt.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <termios.h>
#include <unistd.h>

#include "base/text/text.h"
#include "station/sequence/power/interrupt.h"

#define POLL_MS 50

bool prompt_is_in_background(void)
{
    pid_t foreground = tcgetpgrp(STDIN_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

/* Byte by byte, since poll cannot see what stdio has buffered. */
static bool read_byte(char *byte, struct wait_condition waiting)
{
    while (!interrupt_signal() && !prompt_is_in_background() &&
           (!waiting.go_on || waiting.go_on(waiting.context))) {
        int ready = poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, POLL_MS);
        if (ready > 0)
            return read(STDIN_FILENO, byte, 1) == 1;
        if (ready < 0 && errno != EINTR)
            break;
    }
    return false;
}

bool prompt_ask(char answer[PROMPT_SIZE], struct wait_condition waiting, const char *format, ...)
{
    fflush(stdout);
    if (!prompt_is_in_background())
        tcflush(STDIN_FILENO, TCIFLUSH);
    va_list args;
    va_start(args, format);
    vfprintf(stderr, format, args);
    va_end(args);

    char line[PROMPT_SIZE], byte = '\0';
    size_t length = 0;
    bool answered;
    while ((answered = read_byte(&byte, waiting)) && byte != '\n')
        if (length + 1 < sizeof line)
            line[length++] = byte;
    line[text_valid_utf8(line, length)] = '\0';
    text_copy(answer, PROMPT_SIZE, text_trim(line));
    if (!answered || !isatty(STDIN_FILENO))
        fputc('\n', stderr);
    return answered;
}

bool prompt_is_yes(const char *answer)
{
    static const char *const words[] = {"", "y", "yes", "ok"};
    return text_index(answer, words, COUNT_OF(words)) >= 0;
}
