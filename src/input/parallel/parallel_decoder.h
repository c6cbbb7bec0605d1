/* Decompressing a file on several threads while its text is searched. */
#pragma once

#include "input/sniff.h"
#include "input/stream/decoder_memory.h"
#include "input/stream/source.h"

/* Gives the same bytes and fault as decoder_open. file comes from file_source_open, and can be read
 * no further once the result is freed. The pool has at least two threads. */
struct source *parallel_decoder_open(struct source *file, enum format format,
                                     struct thread_pool *pool, struct memory_account *memory);

/* The same, giving a thread about chunk_size bytes of text at a time, and splitting only files that
 * are likely to hold several such chunks. A small size lets small files test the splitting. */
struct source *parallel_decoder_open_chunked(struct source *file, enum format format,
                                             struct thread_pool *pool,
                                             struct memory_account *memory, size_t chunk_size);
