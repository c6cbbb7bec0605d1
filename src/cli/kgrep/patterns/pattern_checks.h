/* Messages about patterns, which name the file and line of one that came from a file. */
#pragma once

#include "cli/kgrep/patterns/patterns.h"
#include "cli/kgrep/settings.h"
#include "match/query.h"

/* Reports why the query, whose patterns are the list's, did not compile. */
void report_bad_pattern(const struct pattern_list *list, const struct query *query,
                        const char *error);

/* Warns of lines that are not valid in the locale, and so may never match. */
void warn_of_invalid_patterns(const struct pattern_list *list);

/* Hints at blank lines and trailing spaces. */
void hint_at_stray_blanks(const struct pattern_list *list, bool skips_blank_lines);

/* Warns, once for each kind, of patterns that have compiled but cannot do what they seem to. */
void warn_of_misleading_patterns(const struct settings *settings);
