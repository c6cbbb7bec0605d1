#pragma once

#include "base/bytes.h"

/* What a pipe holds unless it is widened. Less than this at a time never fills one. */
#define USUAL_PIPE_CAPACITY (64 * KIB)

/* Lets a busy pipe hold more, so that its two ends wake each other less often. Does nothing to any
 * other file, or where the system refuses. */
void pipe_widen(int fd);
