#include "match/approximate/seed_index.h"

#include "match/costs.h"

#include <stdlib.h>

enum {
    LONGEST_STRIDE = 16,
    MOST_SPELLINGS = 256, /* of one seed with wildcards */
    SEEDS_PER_BUCKET = 2,
};

struct seed {
    uint32_t tag; /* more bits of its hash */
    uint32_t pattern;
    uint32_t to_end; /* bytes from its start to the end of the pattern */
};

struct seed_index {
    struct seed_shape shape;
    uint64_t key_masks[2];
    unsigned shift;      /* from a hash to its bucket */
    uint64_t *summaries; /* a Bloom filter of one word for each bucket */
    uint32_t *firsts;    /* the index of each bucket's first seed, and the number of seeds */
    struct seed *seeds;
};

/* For each byte of a pattern, the keys of the bytes of text that match it. */
struct keys {
    uint16_t count[BYTE_VALUES];
    uint8_t of[BYTE_VALUES][BYTE_VALUES];
};

static inline uint64_t hash_of(const struct seed_index *index, const uint8_t *bytes) {
    uint64_t halves[2];
    memcpy(halves, bytes, sizeof halves);
    return (halves[0] & index->key_masks[0]) * GOLDEN_MULTIPLIER +
           (halves[1] & index->key_masks[1]) * UINT64_C(0xc2b2ae3d27d4eb4f);
}

static inline uint64_t summary_bits(uint64_t hash) {
    return UINT64_C(1) << (hash >> 28 & 63) | UINT64_C(1) << (hash >> 34 & 63);
}

static uint32_t tag_of(uint64_t hash) {
    return (uint32_t)(hash >> 24);
}

/* Pieces have equal numbers of characters, give or take one. Start with all zeros. */
struct piece_cursor {
    struct span piece;
    size_t number;
    size_t characters;
};

static bool next_piece(const struct near_set *set, const struct near_pattern *pattern,
                       struct piece_cursor *cursor) {
    const size_t pieces = set->tolerance.limit + 1;
    if (cursor->number == pieces) {
        return false;
    }
    const size_t characters = (size_t)((uint64_t)pattern->length * ++cursor->number / pieces);
    cursor->piece.start = cursor->piece.end;
    if (pattern->length == pattern->text.length) {
        cursor->piece.end = cursor->characters = characters;
    }
    for (; cursor->characters < characters; cursor->characters++) {
        cursor->piece.end = pattern_boundary(set, pattern, cursor->piece.end + 1);
    }
    return true;
}

size_t shortest_piece(const struct near_set *set, const struct near_pattern *pattern) {
    if (pattern->length == pattern->text.length) {
        return pattern->length / (set->tolerance.limit + 1);
    }
    size_t shortest = SIZE_MAX;
    for (struct piece_cursor cursor = {0}; next_piece(set, pattern, &cursor);) {
        shortest = min_size(shortest, cursor.piece.end - cursor.piece.start);
    }
    return shortest;
}

struct seed_shape seed_shape_for(const struct near_set *set, const uint32_t *members,
                                 size_t count) {
    size_t room = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        room = min_size(room, shortest_piece(set, &set->patterns[members[i]]));
    }
    const size_t pieces = count * (set->tolerance.limit + 1);
    const size_t key_bits = (size_t)__builtin_popcount(set->alphabet.key_mask);
    const double chance = 1.0 / (1 << min_size(key_bits, MOST_SEED_BITS_PER_BYTE));
    double hits = (double)pieces; /* per byte of text */
    size_t length = 0;
    for (; length < min_size(room, LONGEST_SEED) && (length < SHORTEST_SEED || hits > SEED_RARITY);
         length++) {
        hits *= chance;
    }
    const size_t affordable = max_size(MOST_STRIDED_SEEDS / max_size(pieces, 1), 1);
    const size_t stride = min_size(room - length + 1, min_size(affordable, LONGEST_STRIDE));
    return (struct seed_shape){length, stride,
                               COST_SEED_LOOK_UP / (double)stride + hits * COST_SEED_HIT};
}

static struct keys *list_keys(const struct near_alphabet *alphabet) {
    struct keys *keys = xcalloc(1, sizeof *keys);
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        const uint8_t key = (uint8_t)byte & alphabet->key_mask;
        for (size_t letter = 0; alphabet->occurs[byte] && letter < BYTE_VALUES; letter++) {
            if (letter_matches(alphabet, (uint8_t)letter, (uint8_t)byte) &&
                !memchr(keys->of[letter], key, keys->count[letter])) {
                keys->of[letter][keys->count[letter]++] = key;
            }
        }
    }
    return keys;
}

/* The offset in a piece of the run of this length that has the fewest wildcards. */
static size_t plainest_run(const struct keys *keys, const uint8_t *letters, struct span piece,
                           size_t length) {
    size_t best = piece.start;
    size_t least = SIZE_MAX;
    for (size_t end = piece.start, sum = 0; end < piece.end && least > length;) {
        sum += keys->count[letters[end++]];
        if (end - piece.start >= length) {
            best = sum < least ? end - length : best;
            least = min_size(least, sum);
            sum -= keys->count[letters[end - length]];
        }
    }
    return best;
}

/* The table is filled by a counting sort, which goes through the seeds three times. */
enum pass { PASS_TOTAL, PASS_COUNT, PASS_PLACE };

static void enter(struct seed_index *index, enum pass pass, uint64_t hash, struct seed seed) {
    const size_t bucket = (size_t)(hash >> index->shift);
    if (pass == PASS_COUNT) {
        index->summaries[bucket] |= summary_bits(hash);
        index->firsts[bucket]++;
    } else {
        seed.tag = tag_of(hash);
        index->seeds[--index->firsts[bucket]] = seed;
    }
}

/* Enters every spelling of a seed, and returns how many it has or some number that is too many. */
static size_t enter_seed(struct seed_index *index, const struct keys *keys, enum pass pass,
                         const uint8_t *letters, struct seed seed) {
    size_t spellings = 1;
    for (size_t i = 0; i < index->shape.length && spellings <= MOST_SPELLINGS; i++) {
        spellings *= keys->count[letters[i]];
    }
    for (size_t number = 0; pass != PASS_TOTAL && number < spellings; number++) {
        uint8_t spelling[LONGEST_SEED] = {0};
        for (size_t i = 0, rest = number; i < index->shape.length; i++) {
            const size_t choices = keys->count[letters[i]];
            spelling[i] = keys->of[letters[i]][rest > 0 ? rest % choices : 0];
            rest = rest > 0 ? rest / choices : 0;
        }
        enter(index, pass, hash_of(index, spelling), seed);
    }
    return spellings;
}

/* Returns the number of the pattern's seeds, or 0 if one has too many spellings. */
static size_t enter_pattern(struct seed_index *index, const struct keys *keys, enum pass pass,
                            const struct near_set *set, uint32_t member) {
    const struct near_pattern *pattern = &set->patterns[member];
    const struct bytes text = pattern->text;
    const struct seed_shape shape = index->shape;
    size_t total = 0;
    for (struct piece_cursor cursor = {0}; next_piece(set, pattern, &cursor);) {
        const size_t run =
            plainest_run(keys, text.data, cursor.piece, shape.length + shape.stride - 1);
        for (size_t at = run; at < run + shape.stride; at++) {
            const struct seed seed = {.pattern = member, .to_end = (uint32_t)(text.length - at)};
            const size_t spellings = enter_seed(index, keys, pass, text.data + at, seed);
            if (spellings > MOST_SPELLINGS) {
                return 0;
            }
            total += spellings;
        }
    }
    return total;
}

struct seed_index *seed_index_new(const struct near_set *set, struct seed_shape shape,
                                  uint32_t *members, size_t *count) {
    struct seed_index *index = xcalloc(1, sizeof *index);
    struct keys *keys = list_keys(&set->alphabet);
    index->shape = shape;
    memset(index->key_masks, set->alphabet.key_mask, shape.length);

    size_t total = 0;
    size_t left_out = 0;
    for (size_t i = 0; i < *count; i++) {
        const uint32_t member = members[i];
        const size_t seeds = enter_pattern(index, keys, PASS_TOTAL, set, member);
        if (seeds > 0 && seeds <= UINT32_MAX - total) {
            total += seeds;
        } else {
            members[i] = members[left_out];
            members[left_out++] = member;
        }
    }
    size_t buckets = KIB;
    while (buckets < total / SEEDS_PER_BUCKET) {
        buckets *= 2;
    }
    index->shift = (unsigned)__builtin_clzll(buckets - 1);
    index->summaries = xcalloc_table(buckets, sizeof *index->summaries);
    index->firsts = xcalloc_table(buckets + 1, sizeof *index->firsts);
    index->seeds = xcalloc_table(total, sizeof *index->seeds);
    for (size_t i = left_out; i < *count; i++) {
        enter_pattern(index, keys, PASS_COUNT, set, members[i]);
    }
    for (size_t bucket = 1; bucket <= buckets; bucket++) {
        index->firsts[bucket] += index->firsts[bucket - 1];
    }
    for (size_t i = left_out; i < *count; i++) {
        enter_pattern(index, keys, PASS_PLACE, set, members[i]);
    }
    free(keys);
    *count = left_out;
    return index;
}

void seed_index_free(struct seed_index *index) {
    free(index->summaries);
    free(index->firsts);
    free(index->seeds);
    free(index);
}

static void propose(const struct seed_index *index, struct checker *checker, uint64_t hash,
                    size_t at) {
    const size_t bucket = (size_t)(hash >> index->shift);
    for (size_t i = index->firsts[bucket]; i < index->firsts[bucket + 1]; i++) {
        const struct seed *seed = &index->seeds[i];
        if (seed->tag == tag_of(hash)) {
            const size_t end = at + seed->to_end;
            checker_examine(checker, seed->pattern, (struct span){end, end + 1});
        }
    }
}

void seed_index_search(const struct seed_index *index, struct checker *checker) {
    const struct bytes text = checker->task.text;
    const size_t stride = index->shape.stride;
    /* The windows of an empty pattern end as far to each side as a match can start. */
    const struct span match_starts = checker_window_ends(checker, 0);
    const size_t end = min_size(match_starts.end + checker->task.set->longest, text.length);
    const size_t loadable = min_size(end, text.length - min_size(text.length, LONGEST_SEED));
    size_t at = match_starts.start;
    while (at < loadable) {
        /* No branch and no store depends on the table, so its loads overlap. */
        const size_t first = at;
        const size_t batch_end = min_size(at + WORD_BITS * stride, loadable);
        uint64_t hits = 0;
        for (uint64_t bit = 1; at < batch_end; at += stride, bit <<= 1) {
            const uint64_t hash = hash_of(index, text.data + at);
            const bool passes = (summary_bits(hash) & ~index->summaries[hash >> index->shift]) == 0;
            hits |= bit & -(uint64_t)passes;
        }
        for (; hits; hits &= hits - 1) {
            const size_t hit = first + (size_t)__builtin_ctzll(hits) * stride;
            propose(index, checker, hash_of(index, text.data + hit), hit);
        }
    }
    for (; at < end && at + index->shape.length <= text.length; at += stride) {
        uint8_t padded[LONGEST_SEED] = {0};
        memcpy(padded, text.data + at, index->shape.length);
        propose(index, checker, hash_of(index, padded), at);
    }
}
