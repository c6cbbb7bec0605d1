/* For each original state, this finds the set of memories that the state can have. A memory is a
 * string of cells, one per window position: 0 if the position was not read, or else a symbol's
 * number plus 1. A set is a decision diagram: for each value of the first cell, the set of what may
 * follow it. Equal sets are stored once, so millions of memories take a few thousand entries. */
#include "machine/markov/expansion_size.h"

#include "base/alloc.h"
#include "base/numbering.h"

typedef uint32_t memory_set;

/* The set with no memory, and the set with only the memory in which nothing was read. */
enum { EMPTY, BLANK };

enum { MAX_CELL_VALUES = BYTE_VALUES + 1 };

enum operation { UNITE, READ, FORGET };

struct diagrams {
    struct numbering sets; /* a key has, per value of the first cell, the set that follows it */
    double *size;          /* per set, its number of memories */
    size_t size_capacity;
    struct numbering calls; /* a key has an operation, a set and an argument */
    memory_set *result;     /* per call */
    size_t result_capacity;
    size_t effort; /* the most calls */
};

static memory_set after_cell(const struct diagrams *diagrams, memory_set set, size_t cell) {
    return (memory_set)numbering_key(&diagrams->sets, set)[cell];
}

static memory_set make_set(struct diagrams *diagrams, const uint64_t *after) {
    const memory_set set = numbering_add(&diagrams->sets, after);
    diagrams->size =
        xgrow(diagrams->size, &diagrams->size_capacity, set + 1, sizeof *diagrams->size);
    double size = set == BLANK;
    for (size_t cell = 0; set > BLANK && cell < diagrams->sets.width; cell++) {
        size += diagrams->size[after_cell(diagrams, set, cell)];
    }
    diagrams->size[set] = size;
    return set;
}

static bool is_exhausted(const struct diagrams *diagrams) {
    return diagrams->calls.count >= diagrams->effort;
}

static memory_set apply(struct diagrams *diagrams, enum operation operation, memory_set set,
                        uint64_t argument);

static memory_set unite(struct diagrams *diagrams, memory_set a, memory_set b) {
    return a == EMPTY || a == b ? b : b == EMPTY ? a : apply(diagrams, UNITE, a, b);
}

/* The memories that allow `cell` at the position, with it stored there. */
static memory_set read_cell(struct diagrams *diagrams, memory_set set, uint64_t position,
                            uint64_t cell) {
    return set == EMPTY ? EMPTY : apply(diagrams, READ, set, position * MAX_CELL_VALUES + cell);
}

/* Clears the cells whose bits are not in `kept`. */
static memory_set forget(struct diagrams *diagrams, memory_set set, uint64_t kept) {
    return set <= BLANK || kept == UINT64_MAX ? set : apply(diagrams, FORGET, set, kept);
}

static memory_set drop_first_cell(struct diagrams *diagrams, memory_set set) {
    memory_set rest = EMPTY;
    for (size_t cell = 0; cell < diagrams->sets.width; cell++) {
        rest = unite(diagrams, rest, after_cell(diagrams, set, cell));
    }
    return rest;
}

/* What follows one value of the first cell in the operation's result. */
static memory_set result_after(struct diagrams *diagrams, enum operation operation, memory_set set,
                               uint64_t argument, size_t cell) {
    const memory_set rest = after_cell(diagrams, set, cell);
    if (operation == UNITE) {
        return unite(diagrams, rest, after_cell(diagrams, (memory_set)argument, cell));
    }
    if (operation == FORGET) {
        const uint64_t kept_later = argument >> 1 | (uint64_t)1 << 63;
        return argument & 1 ? forget(diagrams, rest, kept_later)
               : cell == 0  ? forget(diagrams, drop_first_cell(diagrams, set), kept_later)
                            : EMPTY;
    }
    if (argument >= MAX_CELL_VALUES) {
        return read_cell(diagrams, rest, argument / MAX_CELL_VALUES - 1,
                         argument % MAX_CELL_VALUES);
    }
    return cell == argument ? unite(diagrams, rest, after_cell(diagrams, set, 0)) : EMPTY;
}

/* Computes each call once. When the effort has run out, results lack memories but have no others.
 */
static memory_set apply(struct diagrams *diagrams, enum operation operation, memory_set set,
                        uint64_t argument) {
    if (is_exhausted(diagrams)) {
        return EMPTY;
    }
    const uint32_t known = diagrams->calls.count;
    const uint32_t call =
        numbering_add(&diagrams->calls, (uint64_t[]){(uint64_t)operation << 32 | set, argument});
    if (call == known) {
        diagrams->result =
            xgrow(diagrams->result, &diagrams->result_capacity, call + 1, sizeof *diagrams->result);
        uint64_t after[MAX_CELL_VALUES];
        for (size_t cell = 0; cell < diagrams->sets.width; cell++) {
            after[cell] = result_after(diagrams, operation, set, argument, cell);
        }
        diagrams->result[call] = make_set(diagrams, after);
    }
    return diagrams->result[call];
}

/* Adds to each successor's set what the state's own memories become there. */
static void pass_on(struct diagrams *diagrams, const struct expansion_rules *rules, uint32_t state,
                    memory_set *memories) {
    /* Cells past the span are blank already. Keeping them lets `forget` stop early. */
    const uint64_t never_read = rules->span < 64 ? UINT64_MAX << rules->span : 0;
    for (size_t symbol = 0; symbol < rules->symbols.length; symbol++) {
        const struct transition *step =
            machine_step(rules->original, state, rules->symbols.data[symbol]);
        if (step->next == MACHINE_SINK) {
            continue;
        }
        memory_set moved =
            read_cell(diagrams, memories[state], rules->original->position[state], symbol + 1);
        for (size_t shifted = 0; shifted < step->shift && moved > BLANK; shifted++) {
            moved = drop_first_cell(diagrams, moved);
        }
        moved = forget(diagrams, moved, rules->remembered[step->next] | never_read);
        memories[step->next] = unite(diagrams, memories[step->next], moved);
    }
}

bool expansion_surely_exceeds(const struct expansion_rules *rules, size_t limit, size_t effort) {
    struct diagrams diagrams = {
        .sets.width = rules->symbols.length + 1, .calls.width = 2, .effort = effort};
    make_set(&diagrams, (uint64_t[MAX_CELL_VALUES]){EMPTY});
    make_set(&diagrams, (uint64_t[MAX_CELL_VALUES]){BLANK});

    const uint32_t state_count = rules->original->state_count;
    memory_set *memories = xcalloc(state_count, sizeof *memories);
    memory_set *passed_on = xcalloc(state_count, sizeof *passed_on);
    memories[MACHINE_START] = BLANK;
    double total = 0; /* the sizes of the sets that were passed on */
    /* Always takes the first state whose set has grown. Early states have most of the memories and
     * the simplest sets, so the limit is usually passed before the others are touched. */
    for (uint32_t state = 0;
         state < state_count && total <= (double)limit && !is_exhausted(&diagrams);) {
        if (memories[state] == passed_on[state]) {
            state++;
            continue;
        }
        total += diagrams.size[memories[state]] - diagrams.size[passed_on[state]];
        passed_on[state] = memories[state];
        pass_on(&diagrams, rules, state, memories);
        state = 0;
    }
    free(memories);
    free(passed_on);
    free(diagrams.size);
    free(diagrams.result);
    numbering_free(&diagrams.sets);
    numbering_free(&diagrams.calls);
    return total > (double)limit;
}
