/* A zip, read by its central directory. libarchive does that too, but it inflates with zlib alone,
 * drops up to 256 KiB of a member's text when it meets damage, and misses some directories. */
#pragma once

#include "input/archive/unpacker.h"
#include "input/archive/zip_directory.h"

/* threads must be 1 unless file is from file_source_open. */
struct unpacker *zip_open(struct source *file, const struct zip_directory *directory,
                          struct thread_pool *pool, struct memory_account *memory);

/* The data of any entry that is not encrypted, for a zip without a pool. Free it before the next.
 */
struct source *zip_open_entry(struct unpacker *unpacker, const struct zip_entry *entry);
