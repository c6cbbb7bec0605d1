#include "match/set/automaton.h"

#include "base/alloc.h"
#include "base/diag.h"

/* Memory for full rows. Past the outer caches a row is no quicker than a short list of children. */
#define ROW_BYTES (4 * MIB)

/* Fewer strings than this are sorted by insertion; more, by counting. */
enum { FEW_STRINGS = 24 };

/* The trie grows a level at a time. Each state of the newest level owns a range of `strings`: those
 * that start with its prefix. */
struct builder {
    struct automaton *automaton;
    struct bytes *strings;
    struct bytes *spare;
    uint16_t *keys; /* per string, the class of its byte at this level; 0 if it has ended */
    struct span *ranges;
    struct span *child_ranges;
    size_t child_count;
};

/* Returns the strings' total length. */
static size_t assign_classes(struct automaton *automaton, const struct bytes *strings, size_t count,
                             bool fold_case) {
    bool present[BYTE_VALUES] = {false};
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t at = 0; at < strings[i].length; at++) {
            present[strings[i].data[at]] = true;
        }
        total += strings[i].length;
    }
    automaton->class_count = 1;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        if (present[byte] && automaton->class_of[byte] == 0) {
            automaton->class_of[byte] = (uint16_t)automaton->class_count++;
            if (fold_case && ascii_is_letter((uint8_t)byte)) {
                automaton->class_of[byte ^ 0x20] = automaton->class_of[byte];
            }
        }
    }
    return total;
}

static void sort_by_insertion(struct builder *builder, struct span range) {
    for (size_t i = range.start + 1; i < range.end; i++) {
        const struct bytes string = builder->strings[i];
        const uint16_t key = builder->keys[i];
        size_t at = i;
        for (; at > range.start && builder->keys[at - 1] > key; at--) {
            builder->strings[at] = builder->strings[at - 1];
            builder->keys[at] = builder->keys[at - 1];
        }
        builder->strings[at] = string;
        builder->keys[at] = key;
    }
}

static void sort_by_counting(struct builder *builder, struct span range) {
    size_t place[BYTE_VALUES + 1] = {0};
    for (size_t i = range.start; i < range.end; i++) {
        place[builder->keys[i]]++;
    }
    for (size_t key = 0, next = range.start; key < builder->automaton->class_count; key++) {
        const size_t count = place[key];
        place[key] = next;
        next += count;
    }
    for (size_t i = range.start; i < range.end; i++) {
        builder->spare[place[builder->keys[i]]++] = builder->strings[i];
    }
    for (size_t key = 0, i = range.start; i < range.end; key++) {
        for (; i < place[key]; i++) {
            builder->strings[i] = builder->spare[i];
            builder->keys[i] = (uint16_t)key;
        }
    }
}

static void add_children(struct builder *builder, uint32_t parent, struct span range) {
    struct automaton *automaton = builder->automaton;
    const uint32_t depth = automaton->states[parent].depth;
    for (size_t i = range.start; i < range.end; i++) {
        const struct bytes string = builder->strings[i];
        builder->keys[i] = depth < string.length ? automaton->class_of[string.data[depth]] : 0;
    }
    if (range.end - range.start < FEW_STRINGS) {
        sort_by_insertion(builder, range);
    } else {
        sort_by_counting(builder, range);
    }
    automaton->states[parent].first_child = (uint32_t)automaton->state_count;
    for (size_t start = range.start, end = start; start < range.end; start = end) {
        const uint16_t key = builder->keys[start];
        while (end < range.end && builder->keys[end] == key) {
            end++;
        }
        if (key == 0) {
            automaton->states[parent].output = parent;
        } else {
            automaton->states[automaton->state_count++] =
                (struct trie_state){.depth = depth + 1, .label = key};
            builder->child_ranges[builder->child_count++] = (struct span){start, end};
        }
    }
}

static void build_trie(struct automaton *automaton, struct bytes *strings, size_t count) {
    struct builder builder = {
        .automaton = automaton,
        .strings = strings,
        .spare = xmalloc(count, sizeof *builder.spare),
        .keys = xmalloc(count, sizeof *builder.keys),
        .ranges = xmalloc(count + 1, sizeof *builder.ranges),
        .child_ranges = xmalloc(count + 1, sizeof *builder.child_ranges),
    };
    automaton->states[automaton->state_count++] = (struct trie_state){0};
    builder.ranges[0] = (struct span){0, count};
    uint32_t state = AUTOMATON_ROOT;
    for (size_t width = 1; width > 0; width = builder.child_count) {
        builder.child_count = 0;
        for (size_t i = 0; i < width; i++) {
            add_children(&builder, state++, builder.ranges[i]);
        }
        struct span *const finished = builder.ranges;
        builder.ranges = builder.child_ranges;
        builder.child_ranges = finished;
    }
    automaton->states[state] = (struct trie_state){.first_child = state};
    free(builder.spare);
    free(builder.keys);
    free(builder.ranges);
    free(builder.child_ranges);
}

/* A state's row is its fallback's, except where it has children. */
static void fill_row(struct automaton *automaton, uint32_t parent) {
    const struct trie_state *state = &automaton->states[parent];
    uint32_t *row = automaton->rows + parent * automaton->class_count;
    if (parent != AUTOMATON_ROOT) {
        memcpy(row, automaton->rows + state->fallback * automaton->class_count,
               automaton->class_count * sizeof *row);
    }
    for (uint32_t child = state[0].first_child; child < state[1].first_child; child++) {
        row[automaton->states[child].label] = child;
    }
}

/* Everything that a state needs is shallower, and so done before it. */
static void link_suffixes(struct automaton *automaton) {
    struct trie_state *const states = automaton->states;
    fill_row(automaton, AUTOMATON_ROOT);
    for (uint32_t parent = AUTOMATON_ROOT + 1; parent < automaton->state_count; parent++) {
        if (parent < automaton->row_count) {
            fill_row(automaton, parent);
        }
        for (uint32_t child = states[parent].first_child; child < states[parent + 1].first_child;
             child++) {
            states[child].fallback =
                automaton_follow(automaton, states[parent].fallback, states[child].label);
            if (states[child].output == AUTOMATON_ROOT) {
                states[child].output = states[states[child].fallback].output;
            }
        }
    }
}

void automaton_build(struct automaton *automaton, struct bytes *strings, size_t count,
                     bool fold_case) {
    *automaton = (struct automaton){0};
    const size_t total = assign_classes(automaton, strings, count, fold_case);
    if (total >= UINT32_MAX - 1) {
        diag_fatal("the patterns add up to more than 4 GiB");
    }
    /* Room for the worst case: pages that the trie does not reach are never touched. */
    automaton->states = xmalloc(total + 2, sizeof *automaton->states);
    build_trie(automaton, strings, count);
    struct trie_state *const built = automaton->states;
    automaton->states = xcalloc_table(automaton->state_count + 1, sizeof *built);
    memcpy(automaton->states, built, (automaton->state_count + 1) * sizeof *built);
    free(built);

    const size_t row_size = automaton->class_count * sizeof *automaton->rows;
    automaton->row_count = min_size(automaton->state_count, ROW_BYTES / row_size);
    automaton->rows = xcalloc_table(automaton->row_count, row_size);
    link_suffixes(automaton);
}

void automaton_free(struct automaton *automaton) {
    free(automaton->states);
    free(automaton->rows);
}
