/* --circular. In the stream of symbols a record's start is repeated before its END_OF_RECORD, so
 * that the usual search sees across the origin. Each site is taken from the one place in that
 * stream where it has all its neighbours. */
#pragma once

#include "match/approximate/sites.h"
#include "search/records/record_parser.h"
#include "search/records/record_rules.h"

/* The symbols that are repeated after a record of this length. */
size_t circle_repeat(const struct record_rules *rules, uint64_t length);

/* The length of a record that has not ended. */
#define OPEN_CIRCLE (UINT64_MAX / 2)

enum circle_site { SITE_IS_DROPPED, SITE_IS_IN_ORDER, SITE_IS_WRAPPED };

/* Takes a site that counts from the start of its record's symbols, and makes it start inside the
 * record. It is dropped if it is a copy, or ends past the second turn. A wrapped one comes before
 * all those that were in order. */
enum circle_site circle_place(const struct record_rules *rules, uint64_t length, struct site *site);

/* Replaces `symbols` by a section's, with their repeats. A first part that closes an earlier record
 * is left out, since its start is not there. */
void circle_unroll(const struct record_rules *rules, const struct section *section,
                   struct buffer *symbols);

/* The record that is open between sections. All zeros is ready. */
struct open_circle {
    struct buffer start; /* as much as can be repeated */
    uint64_t length;
    struct buffer ending;
};

/* Takes the sections in order, and returns the symbols that circle_unroll leaves out of each. */
struct bytes open_circle_add(struct open_circle *circle, const struct record_rules *rules,
                             const struct section *section);

void open_circle_free(struct open_circle *circle);
