#pragma once

#include <stdbool.h>

/* Limits every thread to the system calls that a search needs. Any other fails with an error.
 * Returns whether the filter is in force. */
bool seccomp_restrict(int launcher_socket);

/* The same for a program that is about to be executed, and for any that it starts. */
bool seccomp_restrict_program(void);
