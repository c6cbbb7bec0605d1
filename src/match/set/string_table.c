#include "match/set/string_table.h"

#include "base/alloc.h"
#include "match/boundary.h"
#include "match/set/gram_hash.h"

/* Below this many bytes of strings the automaton is soon built, and then the quicker. */
#define LEAST_TABLED_BYTES (2 * MIB)

/* Strings are hashed this far ahead of being entered, so that the misses of the cache overlap. */
enum { PREFETCH_DISTANCE = 16 };

static uint64_t mixed(uint64_t hash, uint64_t word) {
    return (hash ^ hash >> 32 ^ word) * GOLDEN_MULTIPLIER;
}

static uint64_t hash_of(const struct string_table *table, struct bytes string) {
    const uint64_t case_mask = gram_case_mask(table->ignore_case);
    uint64_t hash = string.length;
    uint64_t last = 0;
    if (string.length >= GRAM_WORD) {
        last = gram_load(string.data + string.length - GRAM_WORD);
    } else {
        memcpy(&last, string.data, string.length);
    }
    for (size_t at = 0; at + GRAM_WORD < string.length; at += GRAM_WORD) {
        hash = mixed(hash, gram_load(string.data + at) & case_mask);
    }
    return mixed(mixed(hash, last & case_mask), 0);
}

static bool holds(const struct string_table *table, const struct table_slot *slot,
                  struct bytes string) {
    if (slot->length != string.length) {
        return false;
    }
    if (!table->ignore_case) {
        return memcmp(slot->string, string.data, string.length) == 0;
    }
    size_t at = 0;
    while (at < string.length && ascii_lower(slot->string[at]) == ascii_lower(string.data[at])) {
        at++;
    }
    return at == string.length;
}

/* The first slot from an index on that is free or has the tag of this hash. */
static struct table_slot *next_with_tag(const struct string_table *table, size_t index,
                                        uint64_t hash) {
    const size_t last = (size_t)(UINT64_MAX >> table->shift);
    while (table->slots[index & last].string && table->slots[index & last].tag != (uint32_t)hash) {
        index++;
    }
    return &table->slots[index & last];
}

/* The slot that has the string, or else the free one where it belongs. */
static struct table_slot *slot_for(const struct string_table *table, struct bytes string,
                                   uint64_t hash) {
    struct table_slot *slot = next_with_tag(table, (size_t)(hash >> table->shift), hash);
    while (slot->string && !holds(table, slot, string)) {
        slot = next_with_tag(table, (size_t)(slot - table->slots) + 1, hash);
    }
    return slot;
}

static void enter_all(struct string_table *table, const struct bytes *strings, size_t count) {
    uint64_t hashes[PREFETCH_DISTANCE];
    for (size_t i = 0; i < count + PREFETCH_DISTANCE; i++) {
        uint64_t *hash = &hashes[i % PREFETCH_DISTANCE];
        if (i >= PREFETCH_DISTANCE) {
            const struct bytes string = strings[i - PREFETCH_DISTANCE];
            *slot_for(table, string, *hash) =
                (struct table_slot){string.data, (uint32_t)*hash, (uint32_t)string.length};
        }
        if (i < count) {
            *hash = hash_of(table, strings[i]);
            __builtin_prefetch(&table->slots[*hash >> table->shift]);
        }
    }
}

bool string_table_build(struct string_table *table, const struct bytes *strings, size_t count,
                        const struct query *query) {
    *table = (struct string_table){.ignore_case = query->ignore_case};
    bool has_length[LONGEST_TABLED_STRING + 2] = {false};
    size_t total = 0;
    for (size_t i = 0; query->extent != EXTENT_ANY && i < count; i++) {
        has_length[min_size(strings[i].length, LONGEST_TABLED_STRING + 1)] = true;
        total += strings[i].length;
    }
    if (total < LEAST_TABLED_BYTES || has_length[LONGEST_TABLED_STRING + 1]) {
        return false;
    }
    for (size_t length = LONGEST_TABLED_STRING; length > 0; length--) {
        if (has_length[length]) {
            table->lengths[table->length_count++] = (uint8_t)length;
        }
    }
    /* At most two thirds of the slots are used. */
    table->shift = (unsigned)__builtin_clzll(count + count / 2);
    table->slots = xcalloc_table((size_t)(UINT64_MAX >> table->shift) + 1, sizeof *table->slots);
    enter_all(table, strings, count);
    return true;
}

void string_table_free(struct string_table *table) {
    free(table->slots);
}

void string_table_propose(const struct string_table *table, const struct query *query,
                          struct bytes text, size_t start, struct look_ups *batch) {
    for (size_t i = 0; i < table->length_count; i++) {
        const struct span place = {start, start + table->lengths[i]};
        /* Neither a word nor a line ends before a letter or a digit. */
        if ((place.end < text.length ? !ascii_is_word(text.data[place.end])
                                     : place.end == text.length) &&
            boundary_accepts(query->extent, &query->rules, text, place)) {
            const uint64_t hash = hash_of(table, bytes_slice(text, place.start, place.end));
            __builtin_prefetch(&table->slots[hash >> table->shift]);
            batch->items[batch->count++] = (struct look_up){place, hash};
        }
    }
}

void string_table_fetch(const struct string_table *table, const struct look_ups *batch) {
    for (size_t i = 0; i < batch->count; i++) {
        const uint64_t hash = batch->items[i].hash;
        const struct table_slot *slot = next_with_tag(table, (size_t)(hash >> table->shift), hash);
        if (slot->string) {
            __builtin_prefetch(slot->string);
            __builtin_prefetch(slot->string + slot->length - 1);
        }
    }
}

bool string_table_answer(const struct string_table *table, struct bytes text, size_t from,
                         struct look_ups *batch) {
    for (; batch->next < batch->count; batch->next++) {
        const struct look_up *item = &batch->items[batch->next];
        if (item->place.start >= from &&
            slot_for(table, bytes_slice(text, item->place.start, item->place.end), item->hash)
                ->string) {
            return true;
        }
    }
    return false;
}
