/* Finds the sites of any number of patterns, exact or near, in lines or in encoded sequences.
 *
 * A filter proposes candidates and checker.h confirms them. A few patterns are each filtered with
 * vector compares (probe_plan.h); many share hash tables (seed_index.h). A locator is shared by all
 * threads and never changed. Each thread has a site_finder of its own. */
#pragma once

#include "machine/model.h"
#include "match/approximate/aligner.h"

struct locator;
struct site_finder;

/* A good number of starts for one call of site_finder_find: their text stays in the first cache. */
#define SITE_STRETCH (16 * KIB)

/* The arguments are those of near_set_init. */
struct locator *locator_new(const struct query *query, const struct anchors *anchors,
                            const struct near_alphabet *alphabet);
void locator_free(struct locator *locator);

/* Its name in --stats. */
const char *locator_engine(const struct locator *locator);

/* Whether a site starts at some offset depends on at most this many bytes to each side. */
size_t locator_reach(const struct locator *locator);

struct site_finder *site_finder_new(const struct locator *locator);
void site_finder_free(struct site_finder *finder);

/* Tunes the filters; results never depend on it. Call it before the first search. */
void site_finder_adapt(struct site_finder *finder, const struct model *model);

/* Appends the sites that start in `starts`, in the order of sites_sort. */
void site_finder_find(struct site_finder *finder, struct bytes text, struct span starts,
                      enum near_goal goal, struct sites *sites);
