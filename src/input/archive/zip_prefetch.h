/* Inflating the small members of a zip on several threads, ahead of their turn. */
#pragma once

#include "input/archive/zip_directory.h"

struct zip_prefetch;

/* file comes from file_source_open. Returns NULL if threads would not pay. */
struct zip_prefetch *zip_prefetch_start(struct source *file, const struct zip_directory *directory,
                                        struct thread_pool *pool);

/* Call it for each entry in order. Gives the text, valid until the next call; or false if the
 * member is large or has any flaw, and the caller must decode it. */
bool zip_prefetch_take(struct zip_prefetch *prefetch, const struct zip_entry *entry,
                       struct bytes *text);

void zip_prefetch_stop(struct zip_prefetch *prefetch);
