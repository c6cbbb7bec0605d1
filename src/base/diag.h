/* Messages on standard error, and the exit statuses that both programs share. */
#pragma once

enum exit_status { STATUS_SUCCESS = 0, STATUS_NO_MATCH = 1, STATUS_TROUBLE = 2 };

/* Sets the name that starts every message. Call it before starting threads. */
void diag_set_program(const char *name);

/* Prints "program: message" and a newline. */
__attribute__((format(printf, 1, 2))) void diag(const char *format, ...);

/* The same, then exits with STATUS_TROUBLE. */
__attribute__((format(printf, 1, 2))) _Noreturn void diag_fatal(const char *format, ...);
