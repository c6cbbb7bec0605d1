/* The members of a zip that are neither stored nor deflated. */
#pragma once

#include "input/archive/zip_directory.h"
#include "input/stream/decoder_memory.h"

/* The text of a member that is not encrypted. kgrep's own decoders read bzip2, LZMA, xz and zstd;
 * libarchive reads PPMd, and names the methods that nothing reads. */
struct source *zip_method_open(struct source *file, const struct zip_entry *entry,
                               struct memory_account *memory);
