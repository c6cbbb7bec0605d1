#include "match/groups/backtracker.h"

#include "base/alloc.h"
#include "match/regex/dfa/nfa.h"
#include "match/regex/pcre/runner.h"

/* For the stack, and again for the record of choices. */
#define MOST_MEMORY (512 * MIB)

/* Asking a set about a character beyond ASCII may call PCRE2, so the answers are kept. */
enum { KEPT_ANSWERS = 1024 };

/* A path that is still to be followed, or with RESTORE a slot's value before that was saved. */
struct path {
    uint32_t at;          /* an instruction, or the slot */
    uint32_t empty_turns; /* as in the simulation */
    size_t offset;
};

#define RESTORE UINT32_MAX

struct answer {
    uint32_t at;
    uint32_t character;
    bool is_member;
};

struct backtracker {
    struct nfa nfa;
    bool has_backrefs;
    size_t turn_counts; /* the values that empty_turns can have */
    size_t *slots;
    size_t slot_count;
    struct answer answers[KEPT_ANSWERS];

    struct bytes text;
    struct span allowed; /* the part that may be read */
    bool wanted_more;    /* a path has looked past the end of the text */
    struct path *stack;
    size_t depth;
    size_t stack_capacity;
    uint64_t *tried; /* a bit for each offset, instruction and count of empty turns */
    size_t tried_capacity;
};

struct backtracker *backtracker_new(const struct node *tree, const struct alphabet *alphabet) {
    struct backtracker *self = xcalloc(1, sizeof *self);
    nfa_build(&self->nfa, tree, alphabet, NFA_CAPTURING);
    self->turn_counts = 1;
    for (uint32_t at = 0; at < self->nfa.count; at++) {
        const struct instruction *instruction = &self->nfa.program[at];
        const bool has_slot = instruction->opcode == OP_SAVE || instruction->opcode == OP_BACKREF;
        self->has_backrefs |= instruction->opcode == OP_BACKREF;
        self->turn_counts +=
            instruction->opcode == OP_BEGIN_TURN && self->turn_counts <= MAX_EMPTY_LOOP_DEPTH;
        self->slot_count = max_size(self->slot_count, has_slot ? (instruction->slot | 1) + 1 : 0);
    }
    self->slots = xmalloc(self->slot_count, sizeof *self->slots);
    return self;
}

void backtracker_free(struct backtracker *backtracker) {
    if (backtracker) {
        nfa_free(&backtracker->nfa);
        free(backtracker->slots);
        free(backtracker->stack);
        free(backtracker->tried);
        free(backtracker);
    }
}

static bool is_member(struct backtracker *self, uint32_t at, uint32_t character) {
    const struct charset *set = self->nfa.program[at].set;
    if (character < 0x80) {
        return byte_set_has(&set->bytes, character);
    }
    struct answer *answer = &self->answers[(character + 61 * at) % KEPT_ANSWERS];
    if (answer->at != at || answer->character != character) {
        *answer = (struct answer){at, character, charset_contains(set, character)};
    }
    return answer->is_member;
}

/* Moves past the next character, or gives END_OF_TEXT. */
static inline uint32_t take_character(struct backtracker *self, size_t *offset) {
    if (*offset >= self->allowed.end) {
        self->wanted_more = true;
        return END_OF_TEXT;
    }
    const struct character character =
        character_at(self->text, *offset, self->nfa.alphabet->is_wide);
    *offset += character.length;
    return character.value;
}

static bool holds(struct backtracker *self, const struct instruction *instruction, size_t offset) {
    const struct alphabet *alphabet = self->nfa.alphabet;
    const struct bytes text = self->text;
    const uint32_t before =
        offset > 0 ? character_before(text, offset, alphabet->is_wide).value : END_OF_TEXT;
    const uint32_t after =
        offset < text.length ? character_at(text, offset, alphabet->is_wide).value : END_OF_TEXT;
    const bool is_final_cr = alphabet->heeds_crlf && after == '\r' && offset + 1 < text.length &&
                             text.data[offset + 1] == '\n';
    self->wanted_more |= after == END_OF_TEXT;
    return assertion_holds(instruction->assertion, instruction->word_bit,
                           alphabet_context(alphabet, before),
                           is_final_cr ? CONTEXT_FINAL_CR : alphabet_context(alphabet, after));
}

static bool repeats_group(struct backtracker *self, const struct instruction *instruction,
                          struct path *path) {
    const struct alphabet *alphabet = self->nfa.alphabet;
    const size_t end = self->slots[instruction->slot + 1];
    bool repeats = end != NOWHERE;
    for (size_t at = self->slots[instruction->slot]; repeats && at < end; path->empty_turns = 0) {
        const uint32_t first = take_character(self, &at);
        const uint32_t again = take_character(self, &path->offset);
        repeats =
            first == again || (instruction->ignores_case &&
                               alphabet_fold(alphabet, first) == alphabet_fold(alphabet, again));
    }
    return repeats;
}

/* With back-references, what a choice leads to depends on the way there. */
static bool is_new_choice(struct backtracker *self, uint32_t at, struct path path) {
    if (self->has_backrefs) {
        return true;
    }
    const uint64_t bit =
        ((uint64_t)(path.offset - self->allowed.start) * self->nfa.count + at) * self->turn_counts +
        path.empty_turns;
    const uint64_t word = self->tried[bit / 64];
    self->tried[bit / 64] |= (uint64_t)1 << bit % 64;
    return self->tried[bit / 64] != word;
}

/* Takes a path through an instruction other than a match, and returns whether it goes on. */
static inline bool perform(struct backtracker *self, struct path *path) {
    const uint32_t at = path->at;
    const struct instruction *instruction = &self->nfa.program[at];
    path->at = instruction->next;
    switch (instruction->opcode) {
    case OP_SPLIT:
        if (!is_new_choice(self, at, *path)) {
            return false;
        }
        APPEND(self->stack, self->depth, self->stack_capacity,
               (struct path){instruction->other, path->empty_turns, path->offset});
        return true;
    case OP_SAVE:
        APPEND(self->stack, self->depth, self->stack_capacity,
               (struct path){instruction->slot, RESTORE, self->slots[instruction->slot]});
        self->slots[instruction->slot] = path->offset;
        return true;
    case OP_ASSERT:
        return holds(self, instruction, path->offset);
    case OP_BACKREF:
        return repeats_group(self, instruction, path);
    case OP_BEGIN_TURN:
        path->empty_turns++;
        return true;
    case OP_END_TURN:
        if (path->empty_turns > 0) {
            *path = (struct path){instruction->other, path->empty_turns - 1, path->offset};
        }
        return true;
    default:
        break;
    }
    const uint32_t character = take_character(self, &path->offset);
    path->empty_turns = 0;
    return character != END_OF_TEXT && path->offset <= self->allowed.end &&
           (instruction->opcode == OP_SET ? is_member(self, at, character)
            : instruction->opcode == OP_FOLDED
                ? instruction->character == alphabet_fold(self->nfa.alphabet, character)
                : instruction->character == character);
}

/* Goes back to the last choice, and returns false if there is none. */
static inline bool back_up(struct backtracker *self, struct path *path) {
    while (self->depth > 0) {
        *path = self->stack[--self->depth];
        if (path->empty_turns != RESTORE) {
            return true;
        }
        self->slots[path->at] = path->offset;
    }
    return false;
}

static bool forget_choices(struct backtracker *self) {
    const double bits = (double)(self->allowed.end - self->allowed.start + 1) * self->nfa.count *
                        (double)self->turn_counts;
    if (bits / 8 > (double)MOST_MEMORY) {
        return false;
    }
    const size_t words = (size_t)(bits / 64) + 1;
    self->tried = xgrow(self->tried, &self->tried_capacity, words, sizeof *self->tried);
    memset(self->tried, 0, words * sizeof *self->tried);
    return true;
}

/* Stops at the first match that takes all that is allowed. Sets *end to the furthest end of any. */
static enum find_result run(struct backtracker *self, struct bytes text, struct span allowed,
                            size_t *end) {
    self->text = text;
    self->allowed = allowed;
    self->wanted_more = false;
    self->depth = 0;
    memset(self->slots, 0xff, self->slot_count * sizeof *self->slots);
    if (!self->has_backrefs && !forget_choices(self)) {
        return FIND_FAILED;
    }
    enum find_result result = FIND_NONE;
    struct path path = {self->nfa.start, 0, allowed.start};
    *end = allowed.start;
    for (uint64_t steps = self->has_backrefs ? (uint64_t)LAST_RESORT_STEPS : UINT64_MAX;
         steps > 0 && self->depth < MOST_MEMORY / sizeof path; steps--) {
        const bool matches = self->nfa.program[path.at].opcode == OP_MATCH;
        if (matches) {
            result = FIND_FOUND;
            *end = max_size(*end, path.offset);
        }
        if (matches ? *end == allowed.end || !back_up(self, &path)
                    : !perform(self, &path) && !back_up(self, &path)) {
            return result;
        }
    }
    return FIND_FAILED;
}

enum find_result backtracker_match(struct backtracker *backtracker, struct bytes text,
                                   struct span match) {
    size_t end;
    const enum find_result result = run(backtracker, text, match, &end);
    return result == FIND_FOUND && end != match.end ? FIND_NONE : result;
}

struct span backtracker_group(const struct backtracker *backtracker, size_t group) {
    return 2 * group < backtracker->slot_count
               ? (struct span){backtracker->slots[2 * group], backtracker->slots[2 * group + 1]}
               : (struct span){NOWHERE, NOWHERE};
}

enum find_result backtracker_extend(struct backtracker *backtracker, struct bytes text,
                                    bool more_follows, struct span *match) {
    const enum find_result result =
        run(backtracker, text, (struct span){match->start, text.length}, &match->end);
    const bool is_cut_short =
        backtracker->wanted_more || (result == FIND_FOUND && match->end == text.length);
    return result != FIND_FAILED && more_follows && is_cut_short ? FIND_UNDECIDED : result;
}
