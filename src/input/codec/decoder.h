/* The source that decompresses another. */
#pragma once

#include "input/sniff.h"
#include "input/stream/decoder_memory.h"
#include "input/stream/source.h"

/* input starts with a stream of the given format, and any compressed streams may follow it, with
 * NULs between them. Anything else after a whole stream is ignored with a warning. */
struct source *decoder_open(struct source *input, enum format format,
                            struct memory_account *memory);

/* The same, where input stands just after a whole stream of the given format. */
struct source *decoder_resume(struct source *input, enum format format,
                              struct memory_account *memory);

/* Starts afresh at the input's position. Messages will call the stream `label`. Only gzip's codecs
 * can start again after a stream that was left unfinished. */
void decoder_restart(struct source *source, enum format format, const char *label);
