#include "index/keys.h"

#include "base/alloc.h"
#include "match/case/case.h"

/* Bytes of text for each byte of filter. With the list of files, the index is under a tenth. */
enum { TEXT_PER_FILTER_BYTE = 11 };

/* Grams are too short for a chunk if a typical one is expected in it this often by chance. */
#define MOST_CHANCE_OCCURRENCES 0.5

enum { SAMPLED_BYTES = 1024 };

uint32_t fold_for_keys(uint32_t character) {
    /* Signs within these ranges are folded too, which only joins a few more keys. */
    static const struct {
        uint32_t first;
        uint32_t last;
        uint32_t first_folded;
    } ranges[] = {
        {'A', 'Z', 'a'},
        {0xc0, 0xde, 0xe0},
        {0x130, 0x130, 'i'},
        {DOTLESS_I, DOTLESS_I, 'i'},
        {LONG_S, LONG_S, 's'},
        {0x400, 0x40f, 0x450},
        {0x410, 0x42f, 0x430},
        /* Old forms of Cyrillic letters, which Unicode folds to the usual ones. */
        {0x1c80, 0x1c80, 0x432},
        {0x1c81, 0x1c81, 0x434},
        {0x1c82, 0x1c82, 0x43e},
        {0x1c83, 0x1c84, 0x441},
        {0x1c85, 0x1c85, 0x442},
        {0x1c86, 0x1c86, 0x44a},
        {KELVIN_SIGN, KELVIN_SIGN, 'k'},
    };
    for (size_t i = 0; i < COUNT_OF(ranges) && character >= ranges[i].first; i++) {
        if (character <= ranges[i].last) {
            return ranges[i].first_folded + (character - ranges[i].first);
        }
    }
    return character;
}

/* For eight bytes of ASCII. */
static uint64_t small_letters(uint64_t word) {
    const uint64_t capitals =
        (word + (0x80 - 'A') * EACH_BYTE) & ~(word + (0x7f - 'Z') * EACH_BYTE);
    return word | (capitals & 0x80 * EACH_BYTE) >> 2;
}

size_t append_folded(struct buffer *folded, struct bytes text, bool is_last, uint64_t *facts) {
    /* No character is folded to a longer one. */
    uint8_t *out = buffer_reserve(folded, text.length);
    size_t at = 0;
    while (at < text.length) {
        uint64_t word = UINT64_MAX;
        if (text.length - at >= sizeof word) {
            memcpy(&word, text.data + at, sizeof word);
        }
        if ((word & 0x80 * EACH_BYTE) == 0) {
            word = small_letters(word);
            memcpy(out, &word, sizeof word);
            out += sizeof word;
            at += sizeof word;
            continue;
        }
        const struct character character = character_at(text, at, true);
        const bool is_stray = character.value >= STRAY_BYTE;
        if (is_stray && !is_last && text.length - at < UTF8_MAX_LENGTH) {
            break;
        }
        *facts |= (character.value >= 0x80 ? FILE_IS_BEYOND_ASCII : 0U) |
                  (is_stray ? FILE_IS_NOT_UTF8 : 0U);
        out += character_encode(fold_for_keys(character.value), true, out);
        at += character.length;
    }
    folded->length = (size_t)(out - folded->data);
    return at;
}

static inline struct gram_key inline_key_of(const uint8_t *gram, size_t length) {
    const uint64_t odd = GOLDEN_MULTIPLIER;
    if (length == SHORT_GRAM) {
        uint32_t word;
        memcpy(&word, gram, sizeof word);
        return (struct gram_key){(uint32_t)(word * odd >> 32), true};
    }
    uint64_t words[2] = {0, 0};
    memcpy(words, gram, length);
    uint64_t hash = words[0] * odd + words[1] * UINT64_C(0xc2b2ae3d27d4eb4f);
    hash = (hash ^ hash >> 32) * odd;
    return (struct gram_key){(uint32_t)(hash >> 32), hash >> 31 & 1};
}

struct gram_key key_of(const uint8_t *gram, size_t length) {
    return inline_key_of(gram, length);
}

/* The chance that two bytes of the text are the same. A run counts once, since it makes few grams.
 */
static double coincidence_of(struct bytes text) {
    uint32_t counts[BYTE_VALUES] = {0};
    uint32_t total = 0;
    uint32_t pairs = 0;
    /* An odd step does not fall in with records of a fixed length. */
    for (size_t at = 1; at < text.length; at += text.length / SAMPLED_BYTES | 1) {
        if (text.data[at] != text.data[at - 1]) {
            pairs += counts[text.data[at]]++;
            total++;
        }
    }
    return total > 1 ? 2.0 * pairs / total / (total - 1) : 0;
}

static uint16_t long_gram_for(struct bytes text) {
    const double same_byte = coincidence_of(text);
    const double same_short = same_byte * same_byte * same_byte * same_byte;
    const double short_occurrences = (double)text.length * same_short;
    return short_occurrences < MOST_CHANCE_OCCURRENCES                ? 0
           : short_occurrences * same_short < MOST_CHANCE_OCCURRENCES ? LONG_GRAM
                                                                      : LONGEST_GRAM;
}

static inline __attribute__((always_inline)) void add_keys(struct bytes text, size_t length,
                                                           size_t width, uint8_t *restrict filter) {
    for (size_t at = 0; at + length <= text.length; at++) {
        const struct gram_key key = inline_key_of(text.data + at, length);
        const size_t bit = bit_of(key.hash, width);
        filter[bit / 8] |= (uint8_t)(key.is_kept << bit % 8);
    }
}

struct chunk make_filter(struct bytes folded, struct buffer *filter) {
    const size_t width = max_size(folded.length / TEXT_PER_FILTER_BYTE / BUCKETS, 1);
    const struct chunk chunk = {.width = (uint16_t)width, .long_gram = long_gram_for(folded)};
    filter->length = 0;
    uint8_t *bits = memset(buffer_reserve(filter, width * BUCKETS), 0, width * BUCKETS);
    filter->length = width * BUCKETS;
    add_keys(folded, SHORT_GRAM, width, bits);
    if (chunk.long_gram == LONG_GRAM) {
        add_keys(folded, LONG_GRAM, width, bits);
    } else if (chunk.long_gram == LONGEST_GRAM) {
        add_keys(folded, LONGEST_GRAM, width, bits);
    }
    return chunk;
}
