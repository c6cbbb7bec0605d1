/* Searches the stream of a text's symbols as its sections arrive in order. A section may have been
 * searched already except near its ends, where a site depends on the neighbouring sections. */
#pragma once

#include "match/sequence/motif_matcher.h"
#include "search/records/record_collector.h"

/* What was found in a section by itself. All zeros is nothing, and the memory is reused. */
struct early_sites {
    struct span starts; /* all the sites that start here are known */
    struct sites sites;
};

struct site_rules {
    size_t reach; /* the matcher's */
    enum near_goal goal;
};

/* Searches as much of some symbols as can be settled without their neighbours, unless their sites
 * become too many to hold. */
void early_sites_find(struct early_sites *early, const struct site_rules *rules,
                      struct motif_finder *finder, struct bytes symbols);

/* All zeros, with the first two set, is ready. */
struct site_joiner {
    const struct site_rules *rules;
    struct record_collector *collector;
    struct buffer symbols; /* those not yet searched, after `searched` others for context */
    size_t searched;
    uint64_t origin; /* of the first in the stream */
    struct sites sites;
};

/* Takes the next symbols, with their early sites or NULL, and gives the collector every site that
 * is now settled. That includes those of every complete record. */
void site_joiner_add(struct site_joiner *joiner, struct motif_finder *finder, struct bytes symbols,
                     const struct early_sites *early);

/* Gives the collector the remaining sites, when a record has been cut short. */
void site_joiner_flush(struct site_joiner *joiner, struct motif_finder *finder);

void site_joiner_free(struct site_joiner *joiner);
