/* Numbers in decimal, without printf: output can need several on every line. */
#pragma once

#include "base/bytes.h"

enum { MOST_DIGITS = 20 };

size_t digit_count(uint64_t number);

/* Pads on the left with spaces to `width`, which is at most MOST_DIGITS. */
void buffer_append_number(struct buffer *out, uint64_t number, size_t width);
