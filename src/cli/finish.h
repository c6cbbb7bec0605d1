/* The last thing that either program does. */
#pragma once

#include "base/diag.h"

/* Closes standard output, where a full disk may show for the first time. Returns status, or
 * STATUS_TROUBLE after a message if anything written through stdout was lost. */
enum exit_status finish_output(enum exit_status status);

/* Flushes standard output, and leaves any failure for that to report. */
void flush_output(void);
