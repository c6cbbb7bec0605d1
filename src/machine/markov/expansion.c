#include "machine/markov/expansion.h"

#include "base/alloc.h"
#include "machine/markov/expansion_size.h"

#include <assert.h>

/* A key is the original state in a word, then a cell per position: the class read plus 1, or 0. */
typedef uint16_t cell;

enum { WORD_BITS = 64, WORDS_PER_STATE = 16 };

struct builder {
    struct expansion *expansion;
    const struct machine *original;
    uint8_t member[BYTE_VALUES]; /* a byte of each class in the alphabet */
    uint32_t live_classes;
    uint64_t *useful; /* per original state, as bits; positions past a word are all kept */
    cell *memory;     /* of the state at hand */
    cell *shifted;
    uint64_t *key;
};

static uint64_t useful_after(const uint64_t *useful, const struct transition *step) {
    return step->next == MACHINE_SINK || step->shift >= WORD_BITS
               ? 0
               : useful[step->next] << step->shift;
}

/* The positions that a state or any later one may read. */
static uint64_t *useful_positions(const struct machine *machine, enum memory_kind kind) {
    uint64_t *useful = xmalloc(machine->state_count, sizeof *useful);
    for (uint32_t state = 0; state < machine->state_count; state++) {
        const uint32_t position = machine->position[state];
        const uint64_t own = position < WORD_BITS ? (uint64_t)1 << position : 0;
        useful[state] = kind == MEMORY_FULL ? UINT64_MAX : own;
    }
    for (bool grew = true; grew;) {
        grew = false;
        for (uint32_t state = machine->state_count; state-- > 0;) {
            const uint64_t before = useful[state];
            for (uint32_t symbol = 0; symbol < machine->class_count; symbol++) {
                useful[state] |= useful_after(useful, &machine_row(machine, state)[symbol]);
            }
            grew |= useful[state] != before;
        }
    }
    return useful;
}

/* Keeps the original classes that the alphabet has, and merges all other bytes into a last one. */
static void choose_classes(struct builder *builder, struct bytes alphabet) {
    struct machine *machine = &builder->expansion->machine;
    uint32_t renumbered[BYTE_VALUES] = {0}; /* plus 1 */
    bool in_alphabet[BYTE_VALUES] = {false};
    for (size_t at = 0; at < alphabet.length; at++) {
        const uint8_t byte = alphabet.data[at];
        uint32_t *number = &renumbered[builder->original->class_of[byte]];
        if (*number == 0) {
            builder->member[builder->live_classes] = byte;
            *number = ++builder->live_classes;
        }
        machine->class_of[byte] = (uint8_t)(*number - 1);
        in_alphabet[byte] = true;
    }
    machine->class_count = builder->live_classes;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        if (!in_alphabet[byte]) {
            machine->class_of[byte] = (uint8_t)builder->live_classes;
            machine->class_count = builder->live_classes + 1;
        }
    }
}

static uint32_t number_successor(struct builder *builder, const struct transition *step) {
    const size_t span = builder->expansion->span;
    const uint64_t useful = builder->useful[step->next];
    for (size_t position = 0; position < span; position++) {
        const bool stays =
            position + step->shift < span && (position >= WORD_BITS || (useful >> position & 1));
        builder->shifted[position] = stays ? builder->memory[position + step->shift] : 0;
    }
    builder->key[0] = step->next;
    memcpy(&builder->key[1], builder->shifted, span * sizeof(cell));
    return numbering_add(&builder->expansion->states, builder->key);
}

static void add_state(struct builder *builder, uint32_t state, size_t *capacity) {
    struct expansion *expansion = builder->expansion;
    const uint32_t origin = expansion_origin(expansion, state);
    const uint32_t position = builder->original->position[origin];
    memcpy(builder->memory, numbering_key(&expansion->states, state) + 1,
           expansion->span * sizeof(cell));
    const cell read_before = builder->memory[position];
    struct transition *row = machine_add_state(&expansion->machine, capacity, position);
    for (uint32_t symbol = 0; symbol < expansion->machine.class_count; symbol++) {
        const struct transition *step =
            machine_step(builder->original, origin, builder->member[symbol]);
        const bool contradicts = read_before != 0 && read_before != symbol + 1;
        if (symbol == builder->live_classes || contradicts || step->next == MACHINE_SINK) {
            row[symbol] = (struct transition){.next = MACHINE_SINK};
        } else {
            builder->memory[position] = (cell)(symbol + 1);
            row[symbol] = *step;
            row[symbol].next = number_successor(builder, step);
        }
    }
}

/* Counting the states can show early that they will not fit, but it is not always quick. So it is
 * tried a few times, each with an effort in proportion to the states listed by then. */
static bool is_hopeless(const struct builder *builder, uint32_t listed) {
    if (listed != 4 * KIB && listed != 16 * KIB && listed != 64 * KIB) {
        return false;
    }
    const struct expansion_rules rules = {builder->original,
                                          {builder->member, builder->live_classes},
                                          builder->expansion->span,
                                          builder->useful};
    return expansion_surely_exceeds(&rules, builder->expansion->state_limit, 4 * (size_t)listed);
}

bool expansion_build(struct expansion *expansion, const struct machine *machine,
                     struct bytes alphabet, enum memory_kind kind, size_t max_states) {
    assert(alphabet.length > 0);
    const size_t span = (size_t)machine_order(machine) + 1;
    const size_t width = 1 + (span * sizeof(cell) + sizeof(uint64_t) - 1) / sizeof(uint64_t);
    *expansion = (struct expansion){
        .machine = {.pattern_length = machine->pattern_length, .longest = machine->longest},
        .states = {.width = width},
        .span = span};
    struct builder builder = {.expansion = expansion,
                              .original = machine,
                              .useful = useful_positions(machine, kind),
                              .memory = xcalloc(span, sizeof(cell)),
                              .shifted = xcalloc(span, sizeof(cell)),
                              .key = xcalloc(width, sizeof(uint64_t))};
    choose_classes(&builder, alphabet);
    const size_t weight = 1 + (width + expansion->machine.class_count) / WORDS_PER_STATE;
    expansion->state_limit =
        max_size(max_states / weight, min_size(max_states, machine->state_count));
    numbering_add(&expansion->states, builder.key);
    size_t capacity = 0;
    bool fits = expansion->state_limit > 0;
    for (uint32_t state = 0; fits && state < expansion->states.count; state++) {
        add_state(&builder, state, &capacity);
        fits = expansion->states.count <= expansion->state_limit && !is_hopeless(&builder, state);
    }
    free(builder.useful);
    free(builder.memory);
    free(builder.shifted);
    free(builder.key);
    assert(!fits || machine_is_well_formed(&expansion->machine));
    return fits;
}

void expansion_free(struct expansion *expansion) {
    machine_free(&expansion->machine);
    numbering_free(&expansion->states);
}

uint32_t expansion_origin(const struct expansion *expansion, uint32_t state) {
    return (uint32_t)numbering_key(&expansion->states, state)[0];
}

int expansion_memory(const struct expansion *expansion, uint32_t state, size_t position) {
    const uint8_t *cells = (const uint8_t *)(numbering_key(&expansion->states, state) + 1);
    cell read;
    memcpy(&read, cells + position * sizeof read, sizeof read);
    return read == 0 ? NOT_READ : read - 1;
}

bool machine_is_standard(const struct machine *machine, struct bytes alphabet) {
    struct expansion expansion;
    bool standard =
        expansion_build(&expansion, machine, alphabet, MEMORY_FULL, machine->state_count);
    bool *seen = xcalloc(machine->state_count, sizeof *seen);
    for (uint32_t state = 0; standard && state < expansion.states.count; state++) {
        standard = !seen[expansion_origin(&expansion, state)];
        seen[expansion_origin(&expansion, state)] = true;
    }
    free(seen);
    expansion_free(&expansion);
    return standard;
}

struct numbering machine_reachable(const struct machine *machine, struct bytes alphabet) {
    struct numbering states = {.width = 1};
    numbering_add(&states, &(uint64_t){MACHINE_START});
    for (uint32_t number = 0; number < states.count; number++) {
        const uint32_t state = (uint32_t)*numbering_key(&states, number);
        for (size_t at = 0; at < alphabet.length; at++) {
            const uint64_t next = machine_step(machine, state, alphabet.data[at])->next;
            if (next != MACHINE_SINK) {
                numbering_add(&states, &next);
            }
        }
    }
    return states;
}

static bool access_matters(const struct machine *machine, uint32_t state, struct bytes alphabet) {
    const struct transition *first = NULL;
    for (size_t at = 0; at < alphabet.length; at++) {
        const struct transition *step = machine_step(machine, state, alphabet.data[at]);
        if (step->next == MACHINE_SINK) {
            continue;
        }
        first = first ? first : step;
        if (step->next != first->next || step->shift != first->shift ||
            step->reports != first->reports) {
            return true;
        }
    }
    return false;
}

bool machine_is_compact(const struct machine *machine, struct bytes alphabet) {
    struct numbering states = machine_reachable(machine, alphabet);
    bool compact = true;
    for (uint32_t number = 0; compact && number < states.count; number++) {
        compact = access_matters(machine, (uint32_t)*numbering_key(&states, number), alphabet);
    }
    numbering_free(&states);
    return compact;
}
