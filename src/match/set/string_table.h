/* A hash table of whole strings, in place of the automaton for a very long list under -w or -x. The
 * edges say where a match can end, so few lengths need a look. A million names of reads would make
 * a trie of tens of millions of states, which takes longer to build than the reads to search. */
#pragma once

#include "match/query.h"

enum { LONGEST_TABLED_STRING = UINT8_MAX };

struct table_slot {
    const uint8_t *string; /* or NULL */
    uint32_t tag;          /* more bits of its hash */
    uint32_t length;
};

struct string_table {
    struct table_slot *slots; /* or NULL if there is no table */
    unsigned shift;           /* from a hash to its slot */
    bool ignore_case;
    uint8_t lengths[LONGEST_TABLED_STRING]; /* each once, the longest first */
    size_t length_count;
};

/* Returns false if the automaton is the better. No string is empty, and their bytes must outlive
 * the table. */
bool string_table_build(struct string_table *table, const struct bytes *strings, size_t count,
                        const struct query *query);
void string_table_free(struct string_table *table);

/* Each look-up misses the cache twice, so many are started before any is finished. */
enum { LOOK_UP_BATCH = 32 };

/* Places in a text that may hold a string, by rising start and then falling length. */
struct look_ups {
    struct look_up {
        struct span place;
        uint64_t hash;
    } items[LOOK_UP_BATCH + LONGEST_TABLED_STRING];
    size_t count;
    size_t next;
};

/* Adds the places with this start, to fewer than LOOK_UP_BATCH others. */
void string_table_propose(const struct string_table *table, const struct query *query,
                          struct bytes text, size_t start, struct look_ups *batch);

/* Call this between the last proposal and the first answer. */
void string_table_fetch(const struct string_table *table, const struct look_ups *batch);

/* Moves batch->next to the first match that starts at `from` or later. Returns false if none does.
 */
bool string_table_answer(const struct string_table *table, struct bytes text, size_t from,
                         struct look_ups *batch);
