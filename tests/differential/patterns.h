#pragma once

#include "differential/dice.h"

/* Appends a random pattern in the theme's syntax. It holds no newline and no NUL. */
void append_pattern(struct theme *theme, struct buffer *pattern);
