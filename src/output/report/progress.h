/* --progress: bytes read, the rate and the time left, on standard error. */
#pragma once

#include "base/bytes.h"

#include <stdatomic.h>

/* Starts a thread that watches *bytes_read. total is 0 if unknown. A terminal gets one line that
 * is redrawn; anything else gets a new line every few seconds. Unless it was asked for, nothing
 * shows in the first two seconds, and nothing is left at the end. */
void progress_start(const atomic_uint_least64_t *bytes_read, uint64_t total, bool asked);

/* Whether progress may show unasked: hints are shown, standard output is that terminal or a file,
 * and nobody is typing the input. */
bool progress_is_welcome(bool reads_standard_input);

/* Ends the display, if there is one. */
void progress_stop(void);

/* Appends, for example, "1.5 GiB". */
void append_size(struct buffer *out, double bytes);

/* Appends, for example, "1.5 GiB of 6.0 GiB (25%), 512.0 MiB/s, 0:09 left". */
void progress_describe(struct buffer *out, uint64_t done, uint64_t total, double seconds);
