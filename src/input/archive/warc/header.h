/* The headers that WARC and HTTP write alike. */
#pragma once

#include "input/stream/source.h"

#define LARGEST_HEADER (256 * KIB)

/* The end of the header that starts `start` bytes ahead in the source, which is after an empty
 * line. Returns 0 if there is none within LARGEST_HEADER of the source's position. Consumes
 * nothing. */
size_t header_end(struct source *source, size_t start);

/* Gives the value of the next field with this name, in any case, and moves *header past it. */
bool header_next_field(struct bytes *header, const char *name, struct bytes *value);

/* The value of the first such field, or nothing. */
struct bytes header_field(struct bytes header, const char *name);

/* Takes the next item off a list between commas, and returns it without any parameters. */
struct bytes value_take_item(struct bytes *list);

/* These two ignore case. */
bool value_starts_with(struct bytes value, const char *word);
bool value_is(struct bytes value, const char *word);
