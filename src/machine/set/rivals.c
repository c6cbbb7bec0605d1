/* Aho-Corasick reads every byte once, from left to right.
 *
 * The other two read a window as long as the shortest pattern backwards. Set Horspool follows the
 * trie of the patterns' reversed beginnings, and shifts by the window's last byte. Set Backward
 * Oracle Matching follows the factor oracle of that trie, and shifts past the byte that it rejects.
 * Both then check what is left of the patterns from left to right, all at once. An oracle accepts
 * more than it should, so for SBOM that is the whole of each. */
#include "machine/set/rivals.h"

#include "base/alloc.h"
#include "machine/set/set_lattice.h"

enum { MOST_TRANSITIONS = 1 << 22, PATTERN_WORDS = SET_MAX_PATTERNS / 64 };

/* No edge leads to the oracle's root, so 0 in its table can stand for a missing edge. */
enum { ROOT = 0, REJECTED = 0 };

const char *rival_name(enum rival rival) {
    static const char *const names[] = {"aho-corasick", "set-horspool", "sbom"};
    return names[rival];
}

static unsigned first_unknown(const void *lattice, const uint64_t *state) {
    (void)lattice;
    return lowest_bit(~state[0]);
}

static unsigned step_in_lattice(const void *lattice, const uint64_t *state, unsigned position,
                                uint32_t symbol, uint64_t *next, struct report_list *reports) {
    return set_lattice_step(lattice, state, position, symbol, next, reports);
}

/* The states of its automaton are the sets of candidates that agree with a prefix of the window. */
static bool build_aho_corasick(const struct cut_set *cut, struct machine *machine) {
    struct set_lattice lattice;
    set_lattice_init(&lattice, cut);
    const struct machine_rules rules = {1 + lattice.words, lattice.start, first_unknown,
                                        step_in_lattice, &lattice};
    const bool fits = set_machine_build(cut, &rules, MOST_TRANSITIONS, machine);
    set_lattice_free(&lattice);
    return fits;
}

struct patterns {
    uint64_t bits[PATTERN_WORDS];
};

/* Those of some patterns that have a symbol at a position. */
static struct patterns narrow(const struct cut_set *cut, struct patterns patterns, size_t position,
                              uint32_t symbol) {
    for (size_t word = 0; word < PATTERN_WORDS; word++) {
        for (uint64_t left = patterns.bits[word]; left; left &= left - 1) {
            if (!cut_set_holds(cut, 64 * word + lowest_bit(left), position, symbol)) {
                patterns.bits[word] ^= single_bit(lowest_bit(left));
            }
        }
    }
    return patterns;
}

static bool is_none(struct patterns patterns) {
    return !(patterns.bits[0] | patterns.bits[1]);
}

struct state {
    uint8_t position;
    bool is_checking; /* from left to right */
    uint16_t shift;   /* when this window is done */
    uint32_t node;    /* of the oracle */
    struct patterns agreeing;
};

enum { STATE_WORDS = 1 + PATTERN_WORDS };
_Static_assert(sizeof(struct state) == STATE_WORDS * sizeof(uint64_t), "a state has no padding");

struct backward_reader {
    const struct cut_set *cut;
    struct state start;
    uint32_t *oracle; /* by node, then by symbol; NULL for Set Horspool */
};

/* The least shift that lines the window's last symbol up with any pattern. */
static uint16_t horspool_shift(const struct backward_reader *reader, uint32_t symbol) {
    const size_t length = reader->cut->shortest;
    uint16_t shift = 1;
    while (shift < length &&
           is_none(narrow(reader->cut, reader->start.agreeing, length - 1 - shift, symbol))) {
        shift++;
    }
    return shift;
}

/* Reports the patterns that end with the first `checked` positions, and goes on with the others. */
static void check_on(const struct cut_set *cut, struct state *state, size_t checked,
                     struct report_list *reports) {
    for (size_t pattern = 0; pattern < cut->count; pattern++) {
        uint64_t *word = &state->agreeing.bits[pattern / 64];
        if (*word >> pattern % 64 & 1 && cut->lengths[pattern] == checked) {
            APPEND(reports->items, reports->count, reports->capacity,
                   (struct report){0, (uint8_t)checked, (uint8_t)pattern});
            *word ^= single_bit(pattern % 64);
        }
    }
    state->is_checking = true;
    state->position = (uint8_t)checked;
}

static void read_backwards(const struct backward_reader *reader, struct state *state,
                           uint32_t symbol, struct report_list *reports) {
    const struct cut_set *cut = reader->cut;
    if (reader->oracle) {
        state->node = reader->oracle[state->node * cut->symbol_count + symbol];
        state->shift = state->position + 1;
        state->agreeing = state->node == REJECTED ? (struct patterns){0} : state->agreeing;
    } else {
        state->shift = state->shift ? state->shift : horspool_shift(reader, symbol);
        state->agreeing = narrow(cut, state->agreeing, state->position, symbol);
    }
    if (state->position-- == 0) {
        state->node = ROOT;
        check_on(cut, state, reader->oracle ? 0 : cut->shortest, reports);
    }
}

static unsigned position_in(const void *reader, const uint64_t *key) {
    (void)reader;
    struct state state;
    memcpy(&state, key, sizeof state);
    return state.position;
}

static unsigned step(const void *context, const uint64_t *key, unsigned position, uint32_t symbol,
                     uint64_t *next, struct report_list *reports) {
    const struct backward_reader *reader = context;
    struct state state;
    memcpy(&state, key, sizeof state);
    if (state.is_checking) {
        state.agreeing = narrow(reader->cut, state.agreeing, position, symbol);
        check_on(reader->cut, &state, position + 1, reports);
    } else {
        read_backwards(reader, &state, symbol, reports);
    }
    const bool is_done = is_none(state.agreeing);
    memcpy(next, is_done ? &reader->start : &state, sizeof state);
    return is_done ? state.shift : 0;
}

struct trie_node {
    struct patterns agreeing;
    uint32_t parent;
    uint8_t symbol;
    uint8_t unread; /* positions of the window */
};

/* In breadth-first order. A class is spelt out, so the nodes may be too many: then there are none.
 */
static struct trie_node *build_trie(const struct backward_reader *reader, size_t *count) {
    const struct cut_set *cut = reader->cut;
    struct trie_node *nodes = NULL;
    size_t capacity = 0;
    *count = 0;
    APPEND(
        nodes, *count, capacity,
        (struct trie_node){.agreeing = reader->start.agreeing, .unread = (uint8_t)cut->shortest});
    for (uint32_t node = 0; node < *count && nodes[node].unread > 0; node++) {
        if (*count * cut->symbol_count > MOST_TRANSITIONS) {
            free(nodes);
            return NULL;
        }
        for (uint32_t symbol = 0; symbol < cut->symbol_count; symbol++) {
            const uint8_t position = nodes[node].unread - 1;
            const struct trie_node child = {narrow(cut, nodes[node].agreeing, position, symbol),
                                            node, (uint8_t)symbol, position};
            if (!is_none(child.agreeing)) {
                APPEND(nodes, *count, capacity, child);
            }
        }
    }
    return nodes;
}

/* Allauzen and Raffinot's construction for a set. Returns NULL if the trie is too large. */
static uint32_t *build_oracle(const struct backward_reader *reader) {
    size_t count;
    struct trie_node *nodes = build_trie(reader, &count);
    if (!nodes) {
        return NULL;
    }
    const size_t symbols = reader->cut->symbol_count;
    uint32_t *oracle = xcalloc(count * symbols, sizeof *oracle);
    for (uint32_t node = 1; node < count; node++) {
        oracle[nodes[node].parent * symbols + nodes[node].symbol] = node;
    }
    uint32_t *supply = xmalloc(count, sizeof *supply);
    supply[ROOT] = UINT32_MAX;
    for (uint32_t node = 1; node < count; node++) {
        uint32_t *column = oracle + nodes[node].symbol;
        uint32_t from = supply[nodes[node].parent];
        for (; from != UINT32_MAX && column[from * symbols] == REJECTED; from = supply[from]) {
            column[from * symbols] = node;
        }
        supply[node] = from == UINT32_MAX ? ROOT : column[from * symbols];
    }
    free(supply);
    free(nodes);
    return oracle;
}

bool rival_build(enum rival rival, const struct cut_set *cut, struct machine *machine) {
    *machine = (struct machine){0};
    if (rival == RIVAL_AHO_CORASICK) {
        return build_aho_corasick(cut, machine);
    }
    struct backward_reader reader = {cut, {.position = (uint8_t)(cut->shortest - 1)}, NULL};
    for (size_t pattern = 0; pattern < cut->count; pattern++) {
        reader.start.agreeing.bits[pattern / 64] |= single_bit(pattern % 64);
    }
    if (rival == RIVAL_SBOM && !(reader.oracle = build_oracle(&reader))) {
        return false;
    }
    uint64_t start[STATE_WORDS];
    memcpy(start, &reader.start, sizeof start);
    const bool fits = set_machine_build(
        cut, &(struct machine_rules){STATE_WORDS, start, position_in, step, &reader},
        MOST_TRANSITIONS, machine);
    free(reader.oracle);
    return fits;
}
