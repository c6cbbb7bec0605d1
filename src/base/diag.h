/* Messages on standard error, and the exit statuses that both programs share. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>

enum exit_status { STATUS_SUCCESS = 0, STATUS_NO_MATCH = 1, STATUS_TROUBLE = 2 };

/* Sets the name that starts every message. Call it before starting threads. */
void diag_set_program(const char *name);

/* Prints "program: message" and a newline. */
__attribute__((format(printf, 1, 2))) void diag(const char *format, ...);

/* The same, then exits with STATUS_TROUBLE. */
__attribute__((format(printf, 1, 2))) _Noreturn void diag_fatal(const char *format, ...);

/* As diag, after the name of a file or member, if any, which is escaped for a terminal. */
__attribute__((format(printf, 2, 0))) void diag_about(const char *name, const char *format,
                                                      va_list arguments);

__attribute__((format(printf, 2, 3))) void diag_named(const char *name, const char *format, ...);

/* A hint is advice on a likely mistake. It is printed like a message, but only if standard error is
 * a terminal and hints have not been turned off, so scripts never see one. */
__attribute__((format(printf, 1, 2))) void hint(const char *format, ...);

/* Whether a hint would be printed, for one that takes work to find. */
bool hints_are_shown(void);

/* For -s. Call it before starting threads. */
void hints_turn_off(void);
