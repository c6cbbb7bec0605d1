/* What a reader takes for one character. These need a UTF-8 locale to be loaded. */
#pragma once

#include "base/bytes.h"

/* The bytes of the first `count` graphemes, or of all if there are fewer. A character without width
 * belongs to the one before it, and so does one after a joiner; stray bytes stand alone. */
size_t graphemes_length(struct bytes text, size_t count);
