#include "match/regex/rust/byte_trees.h"

#include "base/alloc.h"
#include "match/regex/syntax/perl_atom.h"

/* A continuation byte has 64 values, so a word holds the members that differ only in the last. */
enum { FAN = 64, FIRST_CONTINUATION = 0x80, BLOCKS = STRAY_BYTE / FAN };

struct maker {
    const struct query *query;
    struct charset_pool *pool;
};

static struct node *node_of_bytes(const struct maker *maker, const struct byte_set *bytes) {
    struct buffer spelling = {0};
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
        if (byte_set_has(bytes, byte)) {
            buffer_printf(&spelling, "%s\\x%02x", spelling.length == 0 ? "[" : "", byte);
        }
    }
    buffer_append_text(&spelling, spelling.length == 0 ? "(?!)" : "]");
    const struct charset *set = perl_set(buffer_bytes(&spelling), 0, maker->query, maker->pool);
    buffer_free(&spelling);
    return node_new_set(set);
}

static bool is_empty(const uint64_t *words, size_t count) {
    return words[0] == 0 && memcmp(words, words + 1, (count - 1) * sizeof *words) == 0;
}

/* The byte `first + i` leads to the members in the i-th `step` words. Neighbours that lead to the
 * same ones share a branch. */
static void add_branches(const struct maker *maker, struct node *choice, size_t first,
                         struct span words, size_t step, const uint64_t *members) {
    for (size_t at = words.start, end; at < words.end; at = end) {
        struct byte_set bytes = {0};
        for (end = at;
             end < words.end && memcmp(members + at, members + end, step * sizeof *members) == 0;
             end += step) {
            byte_set_add(&bytes, first + (end - words.start) / step);
        }
        if (is_empty(members + at, step)) {
            continue;
        }
        struct node *branch = node_new(NODE_SEQUENCE);
        node_add(branch, node_of_bytes(maker, &bytes));
        if (step == 1) {
            node_add(branch, node_of_bytes(maker, &(struct byte_set){{0, 0, members[at], 0}}));
        } else {
            node_add(branch, node_new(NODE_CHOICE));
            add_branches(maker, branch->children[1], FIRST_CONTINUATION,
                         (struct span){at, at + step}, step / FAN, members);
        }
        node_add(choice, branch);
    }
}

struct node *byte_tree_of(const struct charset *set, const struct query *query,
                          struct charset_pool *pool) {
    static const struct {
        size_t first_byte;
        struct span blocks;
        size_t step;
    } lengths[] = {
        {0xc0, {0x80 / FAN, 0x800 / FAN}, 1},
        {0xe0, {0x800 / FAN, 0x10000 / FAN}, FAN},
        {0xf0, {0x10000 / FAN, BLOCKS}, (size_t)FAN * FAN},
    };
    const struct maker maker = {query, pool};
    struct node *single = node_of_bytes(&maker, &set->bytes);
    if (!set->is_wide) {
        return single;
    }
    struct node *choice = node_new(NODE_CHOICE);
    node_add(choice, single);
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        const struct span blocks = lengths[i].blocks;
        uint64_t *members = xcalloc(blocks.end + lengths[i].step, sizeof *members);
        for (size_t block = blocks.start; block < blocks.end; block++) {
            const uint32_t character = (uint32_t)(block * FAN);
            const bool is_surrogate = character >= 0xd800 && character < 0xe000;
            members[block] = is_surrogate ? 0 : charset_members_from(set, character);
        }
        add_branches(&maker, choice, lengths[i].first_byte, (struct span){0, blocks.end},
                     lengths[i].step, members);
        free(members);
    }
    return choice;
}
