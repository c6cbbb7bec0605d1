/* The text of --replace: $0, $1 or ${1}, $name or ${name}, and $$, as in ripgrep. For fixed strings
 * only $0 and $$ are special. */
#pragma once

#include "match/matcher.h"

/* Threads share this, and each has a replacer of its own. */
struct replacement;
struct replacer;

/* The query is valid. It and the text must outlive the result. A group that the patterns lack gives
 * NULL and a message in error. */
struct replacement *replacement_new(struct bytes text, const struct query *query,
                                    struct buffer *error);

/* NULL is allowed. */
void replacement_free(struct replacement *replacement);

struct replacer *replacer_new(const struct replacement *replacement);

/* NULL is allowed. */
void replacer_free(struct replacer *replacer);

/* Takes the text that the search has loaded. */
void replacer_load(struct replacer *replacer, struct bytes text, bool more_follows);

/* Appends the replacement for the match that a search from `from` has found. Returns NULL, or why
 * it cannot. */
const char *replacer_append(struct replacer *replacer, size_t from, struct span match,
                            struct buffer *out);
