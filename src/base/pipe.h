#pragma once

#include "base/bytes.h"

/* Lets a pipe hold more once `moved` bytes at a time fill it, so that its two ends wake each other
 * less often. Tries once, which *tried records. Does nothing to any other file, or where the system
 * refuses. */
void pipe_widen_if_busy(int fd, size_t moved, bool *tried);
