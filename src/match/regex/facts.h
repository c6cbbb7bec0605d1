/* What the parsers can tell about a pattern, for those who do not need its tree. */
#pragma once

#include "match/regex/syntax/reader.h"

/* In the query's syntax and locale. A pattern that is not valid may have only some of its facts. It
 * needs a line's end if any of its outermost alternatives does. */
struct pattern_facts pattern_facts_of(struct bytes pattern, const struct query *query);

/* Whether a pattern asks for exact case under --smart-case, by ripgrep's rule: a capital that
 * stands for itself counts, in brackets or as \x41 too, but not one in \S, \p{Lu} or a group's
 * name. So does [:upper:] or [:lower:] where no character stands for itself. */
static inline bool asks_for_exact_case(struct pattern_facts facts) {
    return facts.has_capital || (facts.has_case_class && !facts.has_literal);
}

/* Two of the facts, for any of the main patterns of a query that has rules.multiline. */
struct line_reach {
    bool spans_lines;
    bool looks_behind;
};

struct line_reach line_reach_of(const struct query *query);
