/* A PDF has Hebrew and Arabic in the order in which they are seen, from the left. */
#pragma once

#include "base/bytes.h"

bool has_right_to_left(struct bytes text);

/* For one printed line, which is the text from `start` on. */
void put_in_reading_order(struct buffer *text, size_t start);

/* Letters, and the few signs among them, by the blocks of Unicode: the locale is not asked. */
static inline bool is_beyond_ascii_letter(uint32_t c) {
    enum { FIRST_LATIN_1_LETTER = 0xc0, FIRST_SYMBOL = 0x2000, FIRST_KANA = 0x3040 };
    return c >= FIRST_LATIN_1_LETTER && (c < FIRST_SYMBOL || c >= FIRST_KANA);
}
