#include "match/regex/dfa/dfa.h"

#include "base/alloc.h"
#include "base/utf8.h"

enum { FIRST_CAPACITY = 2048 };

/* Inputs other than bytes. Each has a column, counted back from the end of a row. */
enum { FORCE_STRAYS = -1, FORCE_END = -2, OTHER_INPUTS = 2 };

/* With the threads that follow it in the table, all that a state stands for. */
struct key {
    uint32_t thread_count;
    uint8_t context;
    uint8_t match_delay; /* 0 if there is no match */
    uint8_t pending_count;
    uint8_t unused;
    uint8_t pending[UTF8_MAX_LENGTH]; /* an unfinished character, or a CR that LF may follow */
};

enum { KEY_ENTRIES = sizeof(struct key) / sizeof(uint32_t) };

static struct key key_of(const struct dfa *dfa, uint32_t state) {
    struct key key;
    memcpy(&key, dfa->table + state + dfa->width, sizeof key);
    return key;
}

static const uint32_t *threads_of(const struct dfa *dfa, uint32_t state) {
    return dfa->table + state + dfa->width + KEY_ENTRIES;
}

size_t dfa_match_delay(const struct dfa *dfa, uint32_t state) {
    return key_of(dfa, state).match_delay;
}

/* ---- The cache ---- */

static void resize_table(struct dfa *dfa, size_t capacity) {
    dfa->table = xrealloc(dfa->table, capacity, sizeof *dfa->table);
    dfa->capacity = capacity;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        dfa->columns[byte] = dfa->table + dfa->nfa.alphabet->column_of[byte];
    }
}

struct sought_state {
    const struct dfa *dfa;
    const struct key *key;
    const uint32_t *threads;
};

static inline bool is_sought(uint32_t state, const void *key) {
    const struct sought_state *sought = key;
    return memcmp(sought->dfa->table + state + sought->dfa->width, sought->key,
                  sizeof *sought->key) == 0 &&
           memcmp(threads_of(sought->dfa, state), sought->threads,
                  sought->key->thread_count * sizeof(uint32_t)) == 0;
}

static uint64_t hash_of(const struct key *key, const uint32_t *threads) {
    uint32_t head[KEY_ENTRIES];
    memcpy(head, key, sizeof head);
    uint64_t hash = hash_word(0, head[1] | (uint64_t)head[2] << 32);
    for (uint32_t i = 0; i < key->thread_count; i++) {
        hash = hash_word(hash, threads[i]);
    }
    return hash;
}

/* HASH_ABSENT if there is none. */
static uint32_t find_state(const struct dfa *dfa, uint64_t hash, const struct key *key,
                           const uint32_t *threads) {
    return hash_table_find(&dfa->states, hash, is_sought,
                           &(struct sought_state){dfa, key, threads});
}

/* A few entries are spare, to give the row's offset its flags. */
static size_t entries_for(const struct dfa *dfa, const struct key *key) {
    return DFA_FLAGS + dfa->width + KEY_ENTRIES + key->thread_count;
}

/* Finds or adds a state, whatever the limit. The threads must not be in the table. */
static uint32_t insert(struct dfa *dfa, const struct key *key, const uint32_t *threads) {
    const uint64_t hash = hash_of(key, threads);
    const uint32_t known = find_state(dfa, hash, key, threads);
    if (known != HASH_ABSENT) {
        return known;
    }
    const size_t needed = dfa->used + entries_for(dfa, key);
    if (needed > dfa->capacity) {
        resize_table(dfa, max_size(needed, min_size(2 * dfa->capacity, dfa->limit)));
    }
    const size_t flags = (key->match_delay > 0 ? DFA_MATCHED : 0U) |
                         (key->thread_count + key->pending_count == 0 ? DFA_IDLE : 0U);
    const uint32_t state = (uint32_t)(dfa->used + ((flags - dfa->used) & DFA_FLAGS));
    uint32_t *row = dfa->table + state;
    memset(row, 0, dfa->width * sizeof *row);
    memcpy(row + dfa->width, key, sizeof *key);
    memcpy(row + dfa->width + KEY_ENTRIES, threads, key->thread_count * sizeof *threads);
    dfa->used = needed;
    hash_table_add(&dfa->states, hash, state);
    return state;
}

/* Leaves only the row of DFA_UNKNOWN, and the dead state. */
static void clear(struct dfa *dfa) {
    memset(dfa->table, 0, dfa->width * sizeof *dfa->table);
    hash_table_free(&dfa->states);
    memset(dfa->starts, 0, sizeof dfa->starts);
    dfa->used = dfa->width;
    if (dfa->simulation.is_anchored) {
        dfa->dead = insert(dfa, &(struct key){0}, dfa->simulation.threads);
    }
}

static void flush(struct dfa *dfa) {
    struct key keys[DFA_HELD];
    uint32_t *threads[DFA_HELD] = {NULL};
    for (size_t i = 0; i < DFA_HELD; i++) {
        if (dfa->held[i] != DFA_UNKNOWN) {
            keys[i] = key_of(dfa, dfa->held[i]);
            threads[i] = xmalloc(keys[i].thread_count, sizeof(uint32_t));
            memcpy(threads[i], threads_of(dfa, dfa->held[i]),
                   keys[i].thread_count * sizeof(uint32_t));
        }
    }
    clear(dfa);
    for (size_t i = 0; i < DFA_HELD; i++) {
        if (threads[i]) {
            dfa->held[i] = insert(dfa, &keys[i], threads[i]);
            free(threads[i]);
        }
    }
    dfa->flushes++;
}

/* The state for the simulation as it stands, with the rest of the key as given. */
static uint32_t intern(struct dfa *dfa, struct key key) {
    const struct simulation *simulation = &dfa->simulation;
    key.thread_count = simulation->thread_count;
    key.context = (uint8_t)simulation->context;
    if (simulation->is_anchored && key.thread_count == 0) {
        key = (struct key){.match_delay = key.match_delay};
    }
    const size_t slot_entries =
        dfa->states.slot_count * sizeof(struct hash_slot) / sizeof *dfa->table;
    if (dfa->used + slot_entries + entries_for(dfa, &key) > dfa->limit &&
        find_state(dfa, hash_of(&key, simulation->threads), &key, simulation->threads) ==
            HASH_ABSENT) {
        flush(dfa);
    }
    return insert(dfa, &key, simulation->threads);
}

struct dfa *dfa_new(const struct node *tree, const struct alphabet *alphabet, enum nfa_kind kind,
                    bool is_anchored, size_t cache_size) {
    struct dfa *dfa = xcalloc(1, sizeof *dfa);
    nfa_build(&dfa->nfa, tree, alphabet, kind);
    simulation_init(&dfa->simulation, &dfa->nfa, is_anchored);
    dfa->width = alphabet->column_count + OTHER_INPUTS;
    dfa->limit = cache_size / sizeof *dfa->table;
    resize_table(dfa, FIRST_CAPACITY);
    clear(dfa);
    return dfa;
}

void dfa_free(struct dfa *dfa) {
    if (dfa) {
        simulation_free(&dfa->simulation);
        nfa_free(&dfa->nfa);
        unicode_blocks_free(&dfa->blocks);
        free(dfa->table);
        hash_table_free(&dfa->states);
        free(dfa);
    }
}

/* ---- From bytes to characters ---- */

static void read_character(struct dfa *dfa, struct key *key, uint32_t character, bool is_final_cr,
                           size_t delay) {
    if (simulation_read(&dfa->simulation, character, is_final_cr)) {
        key->match_delay = (uint8_t)delay;
    }
}

static void clear_pending(struct key *key) {
    key->pending_count = 0;
    memset(key->pending, 0, sizeof key->pending);
}

/* `later` bytes have come after them. */
static void read_pending_as_strays(struct dfa *dfa, struct key *key, size_t later) {
    for (size_t i = 0; i < key->pending_count; i++) {
        read_character(dfa, key, STRAY_BYTE + key->pending[i], false,
                       key->pending_count - i + later);
    }
    clear_pending(key);
}

static void continue_character(struct dfa *dfa, struct key *key, uint8_t byte) {
    const size_t length = key->pending[0] < 0xe0 ? 2 : key->pending[0] < 0xf0 ? 3 : 4;
    key->pending[key->pending_count++] = byte;
    uint32_t character;
    if (key->pending_count == length) {
        if (utf8_decode((struct bytes){key->pending, length}, &character)) {
            read_character(dfa, key, character, false, length);
            clear_pending(key);
        } else {
            read_pending_as_strays(dfa, key, 0);
        }
    } else if (key->pending_count == length - 1) {
        key->pending[length - 1] = 0x80;
        if (utf8_decode((struct bytes){key->pending, length}, &character)) {
            utf8_encode(unicode_blocks_stand_in(&dfa->blocks, dfa->nfa.alphabet, character),
                        key->pending);
        }
    }
}

static void read_byte(struct dfa *dfa, struct key *key, uint8_t byte) {
    const struct alphabet *alphabet = dfa->nfa.alphabet;
    if (key->pending[0] == '\r') {
        read_character(dfa, key, '\r', byte == '\n', 2);
        clear_pending(key);
    } else if (key->pending_count > 0 && utf8_is_continuation(byte)) {
        continue_character(dfa, key, byte);
        return;
    }
    read_pending_as_strays(dfa, key, 1);
    const bool is_high = alphabet->is_wide && byte >= 0x80;
    const bool may_end_line = byte == '\r' && alphabet->heeds_crlf;
    if (is_high ? byte >= 0xc2 && byte <= 0xf4 : may_end_line && dfa->nfa.kind != NFA_REVERSED) {
        key->pending[key->pending_count++] = byte;
    } else {
        read_character(dfa, key, (is_high ? STRAY_BYTE : 0U) + byte,
                       may_end_line && dfa->simulation.context & CONTEXT_EDGE, 1);
    }
}

static void read_end(struct dfa *dfa, struct key *key) {
    if (key->pending[0] == '\r') {
        read_character(dfa, key, '\r', false, 2);
        clear_pending(key);
    }
    read_pending_as_strays(dfa, key, 1);
    read_character(dfa, key, END_OF_TEXT, false, 1);
}

/* `input` is a byte, or one of the others. */
static uint32_t compute(struct dfa *dfa, uint32_t state, int input, size_t column) {
    struct simulation *simulation = &dfa->simulation;
    struct key key = key_of(dfa, state);
    memcpy(simulation->threads, threads_of(dfa, state), key.thread_count * sizeof(uint32_t));
    simulation->thread_count = key.thread_count;
    simulation->context = key.context;
    if (input == FORCE_STRAYS) {
        read_pending_as_strays(dfa, &key, 0);
    } else if (input == FORCE_END) {
        key.match_delay = 0;
        read_end(dfa, &key);
    } else {
        key.match_delay = 0;
        read_byte(dfa, &key, (uint8_t)input);
    }
    const uint64_t flushes = dfa->flushes;
    const uint32_t next = intern(dfa, key);
    if (dfa->flushes == flushes) {
        dfa->table[state + column] = next;
    }
    dfa->misses++;
    return next;
}

uint32_t dfa_compute(struct dfa *dfa, uint32_t state, uint8_t byte) {
    return compute(dfa, state, byte, dfa->nfa.alphabet->column_of[byte]);
}

static uint32_t step_other(struct dfa *dfa, uint32_t state, int input) {
    const size_t column = dfa->width - (size_t)-input;
    const uint32_t next = dfa->table[state + column];
    return next != DFA_UNKNOWN ? next : compute(dfa, state, input, column);
}

uint32_t dfa_step_end(struct dfa *dfa, uint32_t state) {
    return step_other(dfa, state, FORCE_END);
}

uint32_t dfa_step_stray(struct dfa *dfa, uint32_t state, uint8_t byte) {
    return step_other(dfa, dfa_step(dfa, state, byte), FORCE_STRAYS);
}

/* The context of the character that the DFA would have read last. */
static unsigned context_at(const struct dfa *dfa, struct bytes text, size_t at) {
    const struct alphabet *alphabet = dfa->nfa.alphabet;
    const bool is_reversed = dfa->nfa.kind == NFA_REVERSED;
    if (at == (is_reversed ? text.length : 0)) {
        return CONTEXT_EDGE | CONTEXT_TEXT_EDGE;
    }
    const uint8_t byte = text.data[is_reversed ? at : at - 1];
    if (byte >= 0x80 && alphabet->is_wide && alphabet->word_count > 0) {
        return alphabet_context(
            alphabet, (is_reversed ? character_at : character_before)(text, at, true).value);
    }
    const bool is_final_cr =
        is_reversed && byte == '\r' && (at + 1 == text.length || text.data[at + 1] == '\n');
    return is_final_cr ? CONTEXT_FINAL_CR : alphabet->context_of[byte];
}

uint32_t dfa_start(struct dfa *dfa, struct bytes text, size_t at) {
    const unsigned context = context_at(dfa, text, at) & dfa->nfa.alphabet->context_mask;
    if (dfa->starts[context] == DFA_UNKNOWN) {
        struct simulation *simulation = &dfa->simulation;
        simulation->threads[0] = dfa->nfa.start;
        simulation->thread_count = simulation->is_anchored;
        for (uint32_t i = 0; dfa->starts_anywhere && i < dfa->nfa.count; i++) {
            simulation->threads[i] = i;
            simulation->thread_count = i + 1;
        }
        simulation->context = context;
        const uint32_t state = intern(dfa, (struct key){0});
        dfa->starts[context] = state;
    }
    return dfa->starts[context];
}
