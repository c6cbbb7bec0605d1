#include "match/regex/dfa/prefix.h"

#include "base/alloc.h"
#include "base/utf8.h"

enum { LONGEST_PREFIX = 63 };

/* Spreads through the NFA the offsets in a match at which each instruction may be reached. */
struct spread {
    const struct nfa *nfa;
    struct prefix *prefix;
    uint64_t *reached;
    uint64_t *fresh; /* the offsets not yet passed on; not 0 for the instructions in the stack */
    uint32_t *stack;
    size_t count;
};

static void reach(struct spread *spread, uint32_t at, uint64_t offsets) {
    offsets &= ~spread->reached[at];
    if (offsets && !spread->fresh[at]) {
        spread->stack[spread->count++] = at;
    }
    spread->reached[at] |= offsets;
    spread->fresh[at] |= offsets;
}

/* These two note what may stand at the offsets, and return the offsets that follow it. */
static uint64_t pass_character(struct spread *spread, const struct instruction *instruction,
                               uint64_t offsets) {
    const struct alphabet *alphabet = spread->nfa->alphabet;
    uint32_t forms[MAX_FORMS];
    const size_t count =
        alphabet_forms(alphabet, instruction->character, instruction->opcode == OP_FOLDED, forms);
    uint64_t following = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t bytes[UTF8_MAX_LENGTH];
        const size_t length = character_encode(forms[i], alphabet->is_wide, bytes);
        for (size_t j = 0; j < length; j++) {
            spread->prefix->offsets[bytes[j]] |= offsets << j;
        }
        following |= offsets << length;
    }
    return following;
}

static uint64_t pass_set(struct prefix *prefix, const struct charset *set, uint64_t offsets) {
    const uint64_t inner = set->is_wide ? offsets << 1 | offsets << 2 | offsets << 3 : 0;
    struct byte_set bytes = {0};
    charset_add_bytes_to(set, &bytes);
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        if (byte_set_has(&bytes, byte)) {
            prefix->offsets[byte] |=
                set->is_wide && utf8_is_continuation((uint8_t)byte) ? inner : offsets;
        }
    }
    return (offsets | inner) << 1;
}

static void pass_on(struct spread *spread, const struct instruction *instruction,
                    uint64_t offsets) {
    struct prefix *prefix = spread->prefix;
    switch (instruction->opcode) {
    case OP_MATCH:
        prefix->length = min_size(prefix->length, (size_t)__builtin_ctzll(offsets));
        return;
    case OP_CHARACTER:
    case OP_FOLDED:
        offsets = pass_character(spread, instruction, offsets);
        break;
    case OP_SET:
        offsets = pass_set(prefix, instruction->set, offsets);
        break;
    case OP_SPLIT:
        reach(spread, instruction->other, offsets);
        prefix->is_whole = false;
        break;
    default:
        prefix->is_whole = false;
        break;
    }
    reach(spread, instruction->next, offsets);
}

void prefix_init(struct prefix *prefix, const struct nfa *nfa) {
    *prefix = (struct prefix){.length = LONGEST_PREFIX, .is_whole = !nfa->alphabet->is_wide};
    struct spread spread = {
        .nfa = nfa,
        .prefix = prefix,
        .reached = xcalloc(nfa->count, sizeof *spread.reached),
        .fresh = xcalloc(nfa->count, sizeof *spread.fresh),
        .stack = xmalloc(nfa->count, sizeof *spread.stack),
    };
    reach(&spread, nfa->start, 1);
    while (spread.count > 0) {
        const uint32_t at = spread.stack[--spread.count];
        const uint64_t offsets = spread.fresh[at];
        spread.fresh[at] = 0;
        pass_on(&spread, &nfa->program[at], offsets);
    }
    prefix->is_whole &= prefix->length < LONGEST_PREFIX;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        prefix->offsets[byte] &= ((uint64_t)1 << prefix->length) - 1;
    }
    if (!nfa->alphabet->rules.multiline) {
        prefix->offsets[nfa->alphabet->rules.eol] = 0;
    }
    free(spread.reached);
    free(spread.fresh);
    free(spread.stack);
}
