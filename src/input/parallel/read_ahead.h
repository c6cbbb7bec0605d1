/* Running one decoder on another thread while its text is searched, if that saves time. */
#pragma once

#include "input/stream/source.h"

/* Takes over decoder, and gives the same bytes and fault. The decoder reads file, which comes from
 * file_source_open and can be read no further once the result is freed. */
struct source *read_ahead_open(struct source *file, struct source *decoder,
                               struct thread_pool *pool);
