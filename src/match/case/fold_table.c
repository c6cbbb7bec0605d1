#include "match/case/fold_table.h"

#include "base/alloc.h"
#include "base/utf8.h"
#include "match/vector/vector.h"

struct fold_table {
    struct rewriter base;
    uint8_t leads[BYTE_VALUES]; /* the distinct first bytes of the characters to fold */
    size_t lead_count;
    const struct vector_kernels *kernels;
    struct nibble_probes probes;       /* for their first two bytes, with a bucket for each first */
    bool starts[1 << 16];              /* by their first two bytes, in memory order */
    uint32_t replacement[CASED_LIMIT]; /* 0 for a character that stays */
};

static uint16_t pair_at(const uint8_t *bytes) {
    uint16_t pair;
    memcpy(&pair, bytes, sizeof pair);
    return pair;
}

/* The first offset from `at` on whose two bytes may start a character to fold, or text.length. */
static size_t next_start(const struct fold_table *table, struct bytes text, size_t at) {
    for (uint64_t word; text.length - at > sizeof word; at += sizeof word) {
        const uint8_t *here = text.data + at;
        memcpy(&word, here, sizeof word);
        if (!(word & 0x8080808080808080U)) {
            continue;
        }
        bool any = false;
#pragma GCC unroll 8
        for (size_t i = 0; i < sizeof word; i++) {
            any |= table->starts[pair_at(here + i)];
        }
        if (any) {
            break;
        }
    }
    for (; at + 1 < text.length; at++) {
        if (table->starts[pair_at(text.data + at)]) {
            return at;
        }
    }
    return text.length;
}

/* Like next_start, by vector look-ups where those serve. Offsets must not go back. */
static size_t next_candidate(const struct fold_table *table, struct bytes text, size_t at,
                             struct candidates *list) {
    const struct vector_kernels *kernels = table->kernels;
    if (!kernels->skip_nibbles || text.length <= kernels->width) {
        return next_start(table, text, at);
    }
    size_t candidate;
    while (!candidates_seek(list, at, &candidate)) {
        at = max_size(at, list->end);
        if (at >= text.length - 1) {
            return text.length;
        }
        const struct span stretch = {at, min_size(at + VECTOR_STRETCH, text.length - 1)};
        kernels->skip_nibbles(&table->probes, text.data, stretch, list);
    }
    return candidate;
}

static bool next_to_fold(const struct rewriter *rewriter, void *candidates, struct bytes text,
                         size_t from, struct rewritten_unit *unit) {
    const struct fold_table *table = (const struct fold_table *)rewriter;
    if (from == 0) {
        candidates_reset(candidates, 0);
    }
    for (; (from = next_candidate(table, text, from, candidates)) < text.length; from++) {
        const struct character character = character_at(text, from, true);
        if (character.value < CASED_LIMIT && table->replacement[character.value]) {
            unit->original = (struct span){from, from + character.length};
            unit->length = utf8_encode(table->replacement[character.value], unit->replacement);
            return true;
        }
    }
    return false;
}

static struct fold_table *empty_table(void) {
    struct fold_table *table = xcalloc(1, sizeof *table);
    table->base =
        (struct rewriter){NULL, sizeof(struct candidates), next_to_fold, false, LONGEST_FORM_RATIO};
    table->kernels = vector_best();
    table->probes = (struct nibble_probes){2, {{.offset = 0}, {.offset = 1}}};
    return table;
}

static void add(struct fold_table *table, uint32_t code_point, uint32_t folded) {
    if (code_point < 0x80 || code_point == folded) {
        return;
    }
    uint8_t encoded[UTF8_MAX_LENGTH];
    utf8_encode(code_point, encoded);
    const uint8_t *lead = memchr(table->leads, encoded[0], table->lead_count);
    const size_t index = lead ? (size_t)(lead - table->leads) : table->lead_count++;
    table->leads[index] = encoded[0];
    for (size_t i = 0; i < table->probes.count; i++) {
        nibble_probe_admit(&table->probes.probe[i], encoded[i], (uint8_t)(1U << index % 8));
    }
    table->starts[pair_at(encoded)] = true;
    table->replacement[code_point] = folded;
}

struct rewriter *fold_table_for_letters(enum case_rule rule, struct bytes folded) {
    struct fold_table *table = empty_table();
    bool *seen = xcalloc(CASED_LIMIT, sizeof *seen);
    for (size_t at = 0; at < folded.length; at++) {
        uint32_t letter;
        if (may_have_wide_form(folded.data[at]) &&
            utf8_decode(bytes_slice(folded, at, folded.length), &letter) && letter < CASED_LIMIT &&
            !seen[letter]) {
            seen[letter] = true;
            uint32_t forms[MAX_FORMS];
            for (size_t i = case_forms(rule, letter, forms); i-- > 0;) {
                add(table, forms[i], letter);
            }
        }
    }
    free(seen);
    if (table->lead_count == 0) {
        free(table);
        return NULL;
    }
    return &table->base;
}

struct rewriter *fold_table_for_all(void) {
    struct fold_table *table = empty_table();
    for (uint32_t code_point = 0x80; code_point < CASED_LIMIT; code_point++) {
        add(table, code_point, case_fold(CASE_BY_CAPITAL, code_point));
    }
    return &table->base;
}
