#include "base/diag.h"

#include "base/escape.h"
#include "base/status_line.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const char *program = "kgrep";
static bool hints_are_off;

void diag_set_program(const char *name) {
    program = name;
}

void diag_about(const char *name, const char *format, va_list arguments) {
    struct buffer shown = {0};
    if (name) {
        append_escaped(&shown, name, isatty(STDERR_FILENO));
    }
    status_line_suspend();
    fprintf(stderr, "%s: %s%s", program, name ? buffer_text(&shown) : "", name ? ": " : "");
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    status_line_resume();
    buffer_free(&shown);
}

void diag(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diag_about(NULL, format, arguments);
    va_end(arguments);
}

void diag_fatal(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diag_about(NULL, format, arguments);
    va_end(arguments);
    exit(STATUS_TROUBLE);
}

bool hints_are_shown(void) {
    return !hints_are_off && isatty(STDERR_FILENO);
}

void hints_turn_off(void) {
    hints_are_off = true;
}

void hint(const char *format, ...) {
    if (hints_are_shown()) {
        va_list arguments;
        va_start(arguments, format);
        diag_about(NULL, format, arguments);
        va_end(arguments);
    }
}

void diag_named(const char *name, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diag_about(name, format, arguments);
    va_end(arguments);
}
