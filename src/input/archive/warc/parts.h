/* The stretches of a web archive that become members. */
#pragma once

#include "input/stream/source.h"

/* The next `size` bytes of input. */
struct source *block_open(struct source *input, uint64_t size);

/* Whether a block stands at the first chunk of an HTTP body. Some crawlers store the joined body
 * under the original header, and its first line may be a number. */
enum chunking { CHUNKS_NONE, CHUNKS_DOUBTFUL, CHUNKS_SURE };
enum chunking chunking_of(struct source *block);

/* Joins those chunks. After the last it sets *is_whole, and the block stands at any trailer. From a
 * malformed chunk on, the bytes pass unchanged, and that is an error. */
struct source *chunks_open(struct source *block, bool *is_whole);

/* Whether a record starts at the input's position. */
bool starts_record(struct source *input);

/* At least one byte of input, and all up to the next record. If `damage` is not NULL it is the
 * cause of an error at the end; otherwise there is one only if a record does follow. */
struct source *gap_open(struct source *input, const char *damage);
