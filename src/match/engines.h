/* The engines that the planner chooses among. Each makes a matcher. */
#pragma once

#include "match/matcher.h"
#include "match/regex/syntax/perl_parser.h"
#include "match/regex/syntax/tree.h"

/* For a query of one fixed string that is not empty. */
struct matcher *literal_matcher_new(const struct query *query);

/* The matcher for any number of fixed strings, none empty, in place of the query's own patterns.
 * The strings are put in another order, and must outlive the matcher. */
struct matcher *set_matcher_new(const struct query *query, struct bytes *strings, size_t count);

/* For --engine=strategy. Takes over the query's usual matcher, and returns just that unless the
 * query is a set that a strategy can serve. */
struct matcher *set_strategy_matcher_new(const struct query *query, struct matcher *usual);

/* How far the size of a query's trees may exceed what their patterns spell out. */
enum { DFA_MAX_SIZE = 1 << 20 };
#define DFA_MAX_SIZE_TEXT "1048576"

/* Matches a regular expression in linear time. Takes over the tree, which has no back-references,
 * and in which -w or -x is already spelt out. Under Perl syntax it is a choice among patterns, and
 * the longest of their preferred matches wins. The tree's sets must outlive the matcher. */
struct matcher *dfa_matcher_new(struct node *tree, const struct query *query);

/* As dfa_matcher_new, for a query with rules.multiline. */
struct matcher *multiline_matcher_new(struct node *tree, const struct query *query);

/* Likewise, for a POSIX tree that has back-references. Its time is not linear. */
struct matcher *backtracking_matcher_new(struct node *tree, const struct query *query);

/* A DFA that is built when a search first needs it, which on a small file is often never. Matches
 * the lines that a POSIX tree does, under the query's -w or -x, and if the tree has back-references
 * perhaps more. The tree is copied. The pool must outlive the matcher, and be changed by nothing
 * else once a search has begun. */
struct matcher *deferred_dfa_new(const struct node *tree, const struct query *query,
                                 struct charset_pool *pool);

/* Any tree of at most this weight is small enough for PCRE2, in all its forms. */
enum { SAFE_WEIGHT = 16000 };

bool posix_fits_pcre2(const struct node *tree, const struct query *query);

/* POSIX matching, leftmost and then longest, on top of PCRE2: for back-references, and for
 * --engine=pcre2. Takes over the tree, a choice that fits, and the filter, which is NULL or matches
 * wherever the tree does. Under -i in a UTF-8 locale the text must be folded. */
struct matcher *posix_matcher_new(struct node *tree, struct matcher *filter, bool gives_up_early,
                                  const struct query *query);

enum perl_validity { PERL_VALID, PERL_TOO_LARGE, PERL_INVALID };

/* What PCRE2 says of a pattern as the user wrote it. Unless it is valid, error gets a message. */
enum perl_validity perl_check(struct bytes pattern, const struct query *query,
                              struct buffer *error);

/* PCRE2, for a valid Perl pattern that the DFA cannot match. NULL and a message in error if it
 * becomes too large for PCRE2. */
struct matcher *perl_matcher_new(struct bytes pattern, const struct perl_pattern *parsed,
                                 const struct query *query, struct buffer *error);

/* Adds the name of each of a valid pattern's groups, or an empty one. */
void perl_list_groups(struct bytes pattern, const struct query *query, struct literal_list *names);

/* For a finder of perl_matcher_new, under query->keeps_groups: where a group was in its last match.
 * Both ends are NOWHERE if it took no part. */
struct span perl_finder_group(const struct finder *finder, size_t group);

/* Basic and extended expressions through the GNU C library, which alone knows a locale's collation.
 * It is slow, and its time is not linear in the text. Exists only if __GLIBC__ is defined. A bad
 * expression gives NULL and a message in error. */
struct matcher *libc_regex_matcher_new(const struct query *query, struct buffer *error);
