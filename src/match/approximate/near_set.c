#include "match/approximate/near_set.h"

#include "base/alloc.h"
#include "match/boundary.h"

#include <stdlib.h>

size_t character_count(bool utf8, struct bytes text) {
    size_t count = 0;
    for (size_t at = 0; utf8 && at < text.length; count++) {
        at += character_at(text, at, true).length;
    }
    return utf8 ? count : text.length;
}

size_t pattern_boundary(const struct near_set *set, const struct near_pattern *pattern, size_t at) {
    while (pattern->length < pattern->text.length &&
           splits_character(&set->rules, pattern->text, at)) {
        at++;
    }
    return at;
}

/* Gives one symbol to all the bytes that no pattern tells apart, and lists a byte of each. */
static void classify_bytes(struct near_set *set, uint8_t examples[BYTE_VALUES + 1]) {
    bool used[BYTE_VALUES] = {false};
    for (size_t i = 0; i < set->count; i++) {
        const struct bytes text = set->patterns[i].text;
        for (size_t at = 0, length; at < text.length; at += length) {
            length = character_at(text, at, set->rules.utf8).length;
            used[text.data[at]] |= length == 1;
        }
    }
    set->byte_symbols = FOREIGN_SYMBOL + 1;
    for (size_t letter = 0; letter < BYTE_VALUES; letter++) {
        near_symbol split[BYTE_VALUES + 1][2] = {{0}};
        near_symbol next = FOREIGN_SYMBOL + 1;
        for (size_t byte = 0; used[letter] && byte < BYTE_VALUES; byte++) {
            if (set->alphabet.occurs[byte]) {
                const bool passes = letter_matches(&set->alphabet, (uint8_t)letter, (uint8_t)byte);
                near_symbol *symbol = &split[set->symbol_of_byte[byte]][passes];
                *symbol = *symbol ? *symbol : next++;
                set->symbol_of_byte[byte] = *symbol;
                examples[*symbol] = (uint8_t)byte;
                set->byte_symbols = next;
            }
        }
    }
}

near_symbol symbol_of_code_point(const struct near_set *set, const struct near_pattern *pattern,
                                 uint32_t code_point) {
    const uint32_t *first = pattern->tables->code_points;
    size_t count = pattern->tables->code_point_count;
    for (; count > 1; count -= count / 2) {
        first += first[count / 2] <= code_point ? count / 2 : 0;
    }
    return count > 0 && *first == code_point
               ? (near_symbol)(set->byte_symbols + (size_t)(first - pattern->tables->code_points))
               : FOREIGN_SYMBOL;
}

static void list_code_points(struct near_tables *tables, struct bytes text) {
    uint32_t *listed = xmalloc(text.length, sizeof *listed);
    size_t count = 0;
    for (size_t at = 0, length; at < text.length; at += length) {
        const struct character character = character_at(text, at, true);
        length = character.length;
        listed[count] = character.value;
        count += length > 1;
    }
    qsort(listed, count, sizeof *listed, compare_characters);
    tables->code_points = listed;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || listed[i] != listed[i - 1]) {
            listed[tables->code_point_count++] = listed[i];
        }
    }
}

static void mark_positions(const struct near_set *set, const struct near_pattern *pattern,
                           const uint8_t *examples) {
    struct near_tables *tables = pattern->tables;
    const struct bytes text = pattern->text;
    if (pattern->length < text.length) {
        list_code_points(tables, text);
    }
    const size_t words = tables->words = (pattern->length + WORD_BITS - 1) / WORD_BITS;
    tables->positions =
        xcalloc((set->byte_symbols + tables->code_point_count) * words, sizeof(uint64_t));
    for (size_t position = 0, at = 0, length; at < text.length; position++, at += length) {
        uint64_t *column = tables->positions + position / WORD_BITS;
        const uint64_t bit = UINT64_C(1) << position % WORD_BITS;
        const struct character character = character_at(text, at, set->rules.utf8);
        length = character.length;
        if (length > 1) {
            column[symbol_of_code_point(set, pattern, character.value) * words] |= bit;
            continue;
        }
        for (size_t symbol = FOREIGN_SYMBOL + 1; symbol < set->byte_symbols; symbol++) {
            const bool passes = letter_matches(&set->alphabet, text.data[at], examples[symbol]);
            column[symbol * words] |= passes ? bit : 0;
        }
    }
}

static struct packed_tests *pack_tests(const struct near_alphabet *alphabet, struct bytes text) {
    enum { PER_WORD = sizeof(uint64_t) };
    struct packed_tests *packed = xcalloc((text.length + PER_WORD - 1) / PER_WORD, sizeof *packed);
    for (size_t at = 0; at < text.length; at++) {
        const struct byte_test test = alphabet->test_of[text.data[at]];
        ((uint8_t *)&packed[at / PER_WORD].masks)[at % PER_WORD] = test.mask;
        ((uint8_t *)&packed[at / PER_WORD].values)[at % PER_WORD] = test.value;
    }
    return packed;
}

static void build_tables(struct near_set *set) {
    uint8_t examples[BYTE_VALUES + 1] = {0};
    classify_bytes(set, examples);
    for (size_t i = 0; i < set->count; i++) {
        struct near_pattern *pattern = &set->patterns[i];
        pattern->tables = xcalloc(1, sizeof *pattern->tables);
        if (!set->tolerance.gaps) {
            pattern->tables->tests = pack_tests(&set->alphabet, pattern->text);
        }
        if (!is_rigid(set)) {
            mark_positions(set, pattern, examples);
        }
    }
}

void near_set_init(struct near_set *set, const struct query *query, const struct anchors *anchors,
                   const struct near_alphabet *alphabet) {
    *set = (struct near_set){
        .alphabet = *alphabet,
        .tolerance = {query->tolerance.limit, most_gaps(query->tolerance) > 0},
        .rules = query->rules,
        .extent = query->extent,
        .patterns = xcalloc(query->pattern_count, sizeof *set->patterns),
        .count = query->pattern_count,
    };
    for (size_t i = 0; i < set->count; i++) {
        const struct bytes text = query->patterns[i];
        set->patterns[i] =
            (struct near_pattern){.text = text,
                                  .length = character_count(set->rules.utf8, text),
                                  .anchors = anchors ? anchors[i] : (struct anchors){0}};
        const size_t added =
            set->rules.utf8 ? UTF8_MAX_LENGTH * set->tolerance.limit : most_gaps(set->tolerance);
        set->longest = max_size(set->longest, text.length + added);
    }
    if (set->tolerance.limit > 0) {
        build_tables(set);
    }
}

void near_set_free(struct near_set *set) {
    for (size_t i = 0; i < set->count; i++) {
        struct near_tables *tables = set->patterns[i].tables;
        if (tables) {
            free(tables->tests);
            free(tables->positions);
            free(tables->code_points);
            free(tables);
        }
    }
    free(set->patterns);
}
