/* The cost model: what each way of matching costs, and how much evidence it takes to change ways.
 * With the sampled byte frequencies they choose among an engine's probes and filters. They
 * affect speed alone, never results. Times are nanoseconds on one core of a recent x86-64
 * processor, fitted with `make bench-sweep`. */
#pragma once

#include "base/bytes.h"

/* ---- Work ---- */

/* Nanoseconds to load one vector of text and compare it, or look up both halves of its bytes. */
#define COST_VECTOR 0.6

/* Nanoseconds for one step of one cursor, which waits for each load before it can make the next. */
#define COST_CURSOR_STEP 5.0

/* Nanoseconds for one step of one lane, where the waits of several cursors overlap. */
#define COST_LANE_STEP 1.0

/* Nanoseconds per byte for a typical strategy in lanes, which reads one byte in eight. */
#define COST_LANES_BYTE (COST_LANE_STEP / 8)

/* Nanoseconds for a false candidate of one string: a mispredicted branch and a few steps. */
#define COST_LITERAL_CANDIDATE 30.0

/* Nanoseconds to confirm an occurrence that the probes alone do not prove. */
#define COST_CONFIRMATION 8.0

/* Nanoseconds for a false candidate of a set, which the automaton rejects in a step or two. */
#define COST_SET_CANDIDATE 20.0

/* Nanoseconds per byte for one tier of the gram filter: a hash and a table look-up. */
#define COST_GRAM_BYTE 0.3

/* Nanoseconds per byte for a set's automaton in lanes, and for hashing each word or line. */
#define COST_SET_LANES_BYTE 0.3
#define COST_TOKEN_BYTE 0.25

/* Nanoseconds for the prefix check of one candidate of a set. */
#define COST_PREFIX_CHECK 2.5

/* Nanoseconds per byte for the Aho-Corasick automaton with no filter in front. */
#define COST_AUTOMATON_BYTE 2.5

/* Nanoseconds per byte of text that each probe adds, with vectors of this many bytes. */
static inline double cost_of_probe(size_t vector_width) {
    return COST_VECTOR / (double)vector_width;
}

/* ---- Backing off from a filter that lets too much through (see backoff.h) ---- */

/* Nanoseconds wasted on false candidates before a remedy is taken: enough to tell a trend from a
 * cluster. */
#define WASTE_LIMIT 10000.0

/* Nanoseconds of searching without a filter before it is tried again. A trial that fails then costs
 * two percent. */
#define PAUSE_TIME 524288.0

/* ---- What is worth preparing ---- */

/* Bytes of text below which computing a strategy's speed costs more than a better choice saves. */
#define WORTH_WEIGHING_BYTES MIB

/* Windows below which packing a strategy's table for lanes costs more than it saves. */
#define WORTH_LANES_WINDOWS (2 * KIB)

/* Bytes that PCRE2 searches for back-references in about the time that their filter takes to build.
 */
#define WORTH_FILTERING_BYTES (16 * KIB)

/* The share of a search's expected time that may go to building a larger strategy for it. */
#define BUILDING_SHARE 0.25

/* Nanoseconds that a strategy which the user named may take to build. Past that it is built for a
 * shorter window of the pattern. */
#define LONGEST_NAMED_BUILD 2e9

/* The same for a set, whose states take memory at up to half a byte for each nanosecond. */
#define LONGEST_NAMED_SET_BUILD 7.5e8

/* Bytes of text for each transition of a set's strategy that pay for building it again. */
enum { WORTH_REBUILDING_BYTES = 64 };

/* Accesses for each byte of text past which --engine=strategy leaves a set to the automaton. */
enum { MOST_VERIFYING_RATIO = 16 };

/* Nanoseconds that the strategy for --stats may take to build before its order is lowered. */
#define LONGEST_MEASURED_BUILD 2.5e8

/* Nanoseconds that --compare may spend on building a strategy that the user did not name. */
#define LONGEST_UNNAMED_BUILD 5e8

/* Pattern bytes that the strategy behind the probes covers. It sees few bytes of text, so a short
 * one does as well as any and is built in microseconds. */
enum { FILTERED_WINDOW = 8 };

/* Pattern bytes among which probes are chosen: enough to hold rare ones, and quick to weigh. */
enum { PROBE_WINDOW = 64 };

/* Bytes that one cursor reads without an occurrence before a quicker method gets another chance. */
enum { CURSOR_STRETCH = 512 };

/* Lanes list every occurrence. With occurrences in more than this share of the 64-byte words
 * of a stretch, one cursor that can jump to the next line is quicker. */
#define CROWDED_SHARE 0.9

/* ---- Counting accesses in lanes (see counted/exact_lanes.h) ---- */

/* Pattern lengths that a lane runs before its share. Two cursors mostly meet within this, and a
 * step in a lane costs a tenth of what it would cost to make them meet afterwards. */
enum { RUN_UP_WINDOWS = 96 };

/* Steps after which two cursors are taken never to meet, so that only the true one goes on. */
enum { LONGEST_MEETING = 2048 };

/* ---- Regular expressions ---- */

/* Nanoseconds per byte for the DFA with one cursor, and in lanes. */
#define COST_DFA_STEP 1.5
#define COST_DFA_LANE_STEP 0.4

/* Nanoseconds to start the DFA at a candidate: finding its bounds, and mispredicted branches. */
#define COST_DFA_CANDIDATE 45.0

/* Nanoseconds to compute a transition that the DFA's cache lacks. */
#define COST_DFA_MISS 250.0

/* Transitions that a DFA computes before they count against the way of skipping that is in use: any
 * way must warm the cache. */
enum { DFA_WARMING_MISSES = 2000 };

/* Nanoseconds per byte to make the bit stream of one byte value, or of a class. Vectors beyond 32
 * bytes gain little, as gathering the bits takes the time. */
static inline double cost_of_stream_class(size_t vector_width, bool is_single) {
    return cost_of_probe(min_size(vector_width, 32)) * (is_single ? 0.6 : 1);
}

/* Nanoseconds for one scalar operation on a word of a bit stream, which stands for 64 bytes. */
#define COST_STREAM_WORD 0.6

/* Nanoseconds per byte to fold the case of text beyond ASCII. */
#define COST_FOLDING_BYTE 0.2

/* Nanoseconds per byte for a matcher that is worth a prefilter, such as PCRE2. */
#define COST_PREFILTERED_BYTE 5.0

/* ---- Near matches and sequences ---- */

/* Nanoseconds to test one vector of text against a probe, and add the result to a tally. */
#define COST_NEAR_VECTOR 0.3

/* Nanoseconds for one word of a comparison: 64 rows of Myers's column, or 8 bytes without gaps. */
#define COST_NEAR_WORD 2.0

/* Nanoseconds to hash a seed of the text and look it up, and to pass on a hit. */
#define COST_SEED_LOOK_UP 1.0
#define COST_SEED_HIT 8.0

/* Probes that a piece is taken to need before any text is seen: the number for DNA. */
enum { USUAL_PROBES = 6 };

/* Real text repeats itself. When probes pass more than the model says, they are chosen again for
 * this many times more false candidates, up to the most. */
#define CAUTION_STEP 8.0
#define MOST_CAUTION 4096.0

/* Seeds are made long enough for this many hits per byte of random text, and are no shorter than a
 * word if the pieces allow. A byte of prose or protein is taken to tell about four bits. */
#define SEED_RARITY 0.0002
enum { SHORTEST_SEED = 8, MOST_SEED_BITS_PER_BYTE = 4 };

/* Seeds beyond which a longer stride would cost more in cache misses than it saves in look-ups. */
#define MOST_STRIDED_SEEDS (512 * KIB)
