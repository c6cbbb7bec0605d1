/* The output formats. To add one, write a sink, declare it here and let an option choose it. */
#pragma once

#include "output/style.h"
#include "search/sink.h"

typedef struct output_format *format_maker(const struct style *style);

format_maker line_format; /* GNU grep's */
format_maker ripgrep_format;
format_maker json_format; /* JSON Lines, in ripgrep's format */
format_maker
    diff_format; /* the replacements as a patch; it needs one more line of trailing context */
format_maker count_format;
format_maker match_count_format;
format_maker matching_names_format;
format_maker other_names_format;
format_maker silent_format;

/* As silent_format, and ends the program with status 0 after the first text with a selected line.
 */
format_maker quiet_format;
