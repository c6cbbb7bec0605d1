#pragma once

#include "match/regex/charset.h"
#include "match/regex/reader.h"

/* Reads a POSIX bracket expression, whose [ has just been taken, into set. */
void parse_bracket(struct reader *reader, struct charset *set);
