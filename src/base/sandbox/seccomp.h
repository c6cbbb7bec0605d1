#pragma once

#include <stdbool.h>

/* Limits every thread to the system calls that a search needs. Any other fails with an error.
 * Returns whether the filter is in force. */
bool seccomp_restrict(void);
