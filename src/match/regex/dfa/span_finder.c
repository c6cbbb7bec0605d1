#include "match/regex/dfa/span_finder.h"

#include "base/alloc.h"
#include "base/utf8.h"
#include "match/backoff.h"
#include "match/boundary.h"
#include "match/lines.h"
#include "match/regex/dfa/dead_ends.h"
#include "match/regex/dfa/dfa.h"
#include "match/regex/dfa/prefix.h"
#include "match/regex/syntax/trim.h"

struct span_finder {
    const struct expression *expression;
    struct bytes text;
    bool more_follows;
    bool is_undecided;
    struct dfa *forward;
    struct dead_ends dead_ends;
    uint64_t flushes; /* of the forward DFA, when the dead ends were found */

    struct prefix prefix;
    struct backoff backoff; /* in its pauses, starts are marked by the reversed DFA */

    struct dfa *reversed;  /* made on first use */
    struct dfa *unwinding; /* likewise; it reads the beginnings of matches backwards */
    struct span marked;
    uint64_t *marks; /* a bit for each offset in `marked` */
    size_t mark_capacity;
};

struct span_finder *span_finder_new(const struct expression *expression) {
    struct span_finder *finder = xcalloc(1, sizeof *finder);
    finder->expression = expression;
    finder->forward = dfa_new(expression->tree, &expression->alphabet,
                              expression->is_ordered ? NFA_ORDERED : NFA_FORWARD, true,
                              expression->cache_size / 4);
    dead_ends_clear(&finder->dead_ends);
    prefix_init(&finder->prefix, &finder->forward->nfa);
    return finder;
}

void span_finder_free(struct span_finder *finder) {
    if (finder) {
        dfa_free(finder->forward);
        dfa_free(finder->reversed);
        dfa_free(finder->unwinding);
        dead_ends_clear(&finder->dead_ends);
        free(finder->marks);
        free(finder);
    }
}

void span_finder_load(struct span_finder *finder, struct bytes text, bool more_follows) {
    finder->text = text;
    finder->more_follows = more_follows;
    finder->marked = (struct span){0, 0};
    if (finder->dead_ends.places.count > 0) {
        dead_ends_clear(&finder->dead_ends);
    }
}

/* The anchored DFA on its way from one start. */
struct attempt {
    size_t at;
    uint32_t state;
    size_t noticed;      /* how far it had read when it last had a match; 0 if never */
    uint32_t noticed_in; /* the state then, until match_end is worked out from it */
    size_t match_end;
};

static void settle_match_end(const struct dfa *dfa, struct attempt *attempt) {
    if (attempt->noticed_in != DFA_UNKNOWN) {
        attempt->match_end = attempt->noticed - dfa_match_delay(dfa, attempt->noticed_in);
        attempt->noticed_in = DFA_UNKNOWN;
    }
}

/* Reads the bytes that stand at attempt->at, or stops where no match can follow. */
static inline void read_on(struct dfa *dfa, const uint8_t *bytes, size_t count,
                           struct attempt *attempt) {
    for (const uint8_t *end = bytes + count; bytes < end; bytes++) {
        uint32_t next = dfa->columns[*bytes][attempt->state];
        if (next == DFA_UNKNOWN) {
            settle_match_end(dfa, attempt);
            next = dfa_compute(dfa, attempt->state, *bytes);
        }
        attempt->state = next;
        if (next == dfa->dead) {
            return;
        }
        attempt->at++;
        attempt->noticed = dfa_has_match(next) ? attempt->at : attempt->noticed;
        attempt->noticed_in = dfa_has_match(next) ? next : attempt->noticed_in;
    }
}

/* Dead ends name states, and so are void once the DFA's cache has been emptied. */
static struct dead_ends *dead_ends_of(struct span_finder *finder) {
    if (finder->flushes != finder->forward->flushes) {
        finder->flushes = finder->forward->flushes;
        dead_ends_clear(&finder->dead_ends);
    }
    return &finder->dead_ends;
}

static void read_end(struct span_finder *finder, struct attempt *attempt) {
    struct dfa *dfa = finder->forward;
    const struct text_rules *rules = &dfa->nfa.alphabet->rules;
    if (!rules->multiline) {
        if (rules->eol != finder->text.data[finder->text.length - 1]) {
            read_on(dfa, &rules->eol, 1, attempt);
        }
        return;
    }
    settle_match_end(dfa, attempt);
    finder->is_undecided = finder->more_follows && !(attempt->state & DFA_IDLE);
    if (finder->is_undecided) {
        attempt->noticed = attempt->match_end = attempt->at;
    } else if (dfa_has_match(attempt->state = dfa_step_end(dfa, attempt->state))) {
        attempt->noticed = attempt->at + 1;
        attempt->noticed_in = attempt->state;
    }
}

/* Whether a match starts at match->start. Sets match->end to its end, or else to where that became
 * clear. */
static bool extend(struct span_finder *finder, struct span *match) {
    struct dfa *dfa = finder->forward;
    const struct bytes text = finder->text;
    const bool is_bounded = finder->expression->traits.longest < ENDLESS;
    struct attempt attempt = {.at = match->start, .state = dfa_start(dfa, text, match->start)};
    size_t checkpoint =
        is_bounded ? SIZE_MAX : (match->start / CHECKPOINT_SPACING + 2) * CHECKPOINT_SPACING;
    for (;; checkpoint += CHECKPOINT_SPACING) {
        read_on(dfa, text.data + attempt.at, min_size(checkpoint, text.length) - attempt.at,
                &attempt);
        if (attempt.state == dfa->dead) {
            break;
        }
        if (attempt.at == text.length) {
            read_end(finder, &attempt);
            break;
        }
        if (!dead_ends_pass(dead_ends_of(finder), checkpoint, attempt.state)) {
            break;
        }
    }
    if (finder->dead_ends.passed_count > 0) {
        dead_ends_end_run(dead_ends_of(finder), attempt.noticed);
    }
    settle_match_end(dfa, &attempt);
    match->end = attempt.noticed ? attempt.match_end : attempt.at;
    return attempt.noticed > 0;
}

static bool is_inside_character(const struct span_finder *finder, size_t at) {
    const struct alphabet *alphabet = &finder->expression->alphabet;
    return alphabet->is_wide && at < finder->text.length &&
           utf8_is_continuation(finder->text.data[at]) &&
           splits_character(&alphabet->rules, finder->text, at);
}

/* If more follows, a window that the text cuts short must be tried too. */
static size_t next_window(const struct span_finder *finder, struct span starts) {
    const size_t start = prefix_find(&finder->prefix, finder->text, starts);
    const size_t length = finder->text.length;
    const size_t first_cut = length + 1 - min_size(length + 1, finder->prefix.length);
    return finder->more_follows ? min_size(start, max_size(starts.start, first_cut)) : start;
}

/* Tries windows, and moves starts->start past those that fail, until marking would be quicker. */
static bool find_by_prefix(struct span_finder *finder, struct span *starts, struct span *match) {
    while (starts->start < starts->end && finder->backoff.pause == 0) {
        const size_t start = next_window(finder, *starts);
        backoff_forgive(&finder->backoff, COST_DFA_STEP * (double)(start - starts->start));
        starts->start = start + 1;
        if (start == starts->end || is_inside_character(finder, start)) {
            continue;
        }
        *match = (struct span){start, start + finder->prefix.length};
        if ((finder->prefix.is_whole && match->end <= finder->text.length) ||
            extend(finder, match)) {
            backoff_forgive(&finder->backoff, COST_DFA_STEP * (double)(match->end - start));
            return true;
        }
        backoff_charge(&finder->backoff,
                       COST_DFA_CANDIDATE / 4 + COST_DFA_STEP * (double)(match->end - start));
        if (backoff_is_due(&finder->backoff)) {
            finder->backoff.pause = pause_bytes(COST_DFA_STEP);
        }
    }
    return false;
}

static struct dfa *reversed_dfa(struct span_finder *finder) {
    if (!finder->reversed) {
        const struct expression *expression = finder->expression;
        struct node *tree = node_clone(expression->tree);
        trim_end(tree);
        finder->reversed =
            dfa_new(tree, &expression->alphabet, NFA_REVERSED, false, expression->cache_size / 4);
        /* Across lines it cannot start after every match, so it marks some false starts too. */
        finder->reversed->starts_anywhere = expression->alphabet.rules.multiline;
        node_free(tree);
    }
    return finder->reversed;
}

/* Reads the character before *at, and moves back over it. */
static inline uint32_t step_back(struct dfa *dfa, uint32_t state, struct bytes text, size_t *at) {
    const struct character character = character_before(text, *at, dfa->nfa.alphabet->is_wide);
    *at -= character.length;
    if (character.value >= STRAY_BYTE) {
        return dfa_step_stray(dfa, state, text.data[*at]);
    }
    for (size_t i = 0; i < character.length; i++) {
        state = dfa_step(dfa, state, text.data[*at + i]);
    }
    return state;
}

static void mark_starts(struct span_finder *finder, struct span starts, size_t line_stop) {
    const size_t length = starts.end - starts.start;
    const size_t words = length / 64 + 1;
    finder->marks = xgrow(finder->marks, &finder->mark_capacity, words, sizeof *finder->marks);
    uint64_t *marks = memset(finder->marks, 0, words * sizeof *marks);
    finder->marked = starts;
    backoff_wait(&finder->backoff, length);

    const struct bytes text = finder->text;
    const size_t longest = finder->expression->traits.longest;
    size_t at = longest < ENDLESS ? min_size(starts.end + longest, line_stop) : line_stop;
    while (is_inside_character(finder, at)) {
        at++;
    }
    struct dfa *dfa = reversed_dfa(finder);
    uint32_t state = dfa_start(dfa, text, at);
    for (bool is_last = false; !is_last && at >= starts.start;) {
        const size_t offset = at - starts.start;
        is_last = at == 0;
        state = is_last ? dfa_step_end(dfa, state) : step_back(dfa, state, text, &at);
        if (offset < length) {
            marks[offset / 64] |= (uint64_t)dfa_has_match(state) << offset % 64;
        }
    }
}

static bool find_by_marks(struct span_finder *finder, struct span *starts, struct span *match) {
    const struct span marked = finder->marked;
    const size_t end = min_size(starts->end, marked.end);
    while (starts->start < end) {
        const size_t offset = starts->start - marked.start;
        const uint64_t bits = finder->marks[offset / 64] >> offset % 64;
        starts->start += bits ? (size_t)__builtin_ctzll(bits) : 64 - offset % 64;
        if (bits && starts->start < end) {
            match->start = starts->start++;
            return extend(finder, match);
        }
    }
    starts->start = end;
    return false;
}

bool span_finder_find(struct span_finder *finder, struct span starts, size_t line_stop,
                      struct span *match) {
    finder->is_undecided = false;
    while (starts.start < starts.end) {
        if (finder->backoff.pause > 0 && !span_holds(finder->marked, starts.start)) {
            mark_starts(finder, starts, line_stop);
        }
        if (span_holds(finder->marked, starts.start) ? find_by_marks(finder, &starts, match)
                                                     : find_by_prefix(finder, &starts, match)) {
            return true;
        }
    }
    return false;
}

bool span_finder_try(struct span_finder *finder, size_t start, struct span *match) {
    finder->is_undecided = false;
    match->start = start;
    return !is_inside_character(finder, start) && extend(finder, match);
}

bool span_finder_is_marking(const struct span_finder *finder) {
    return finder->backoff.pause > 0;
}

bool span_finder_is_undecided(const struct span_finder *finder) {
    return finder->is_undecided;
}

size_t span_finder_earliest_start(struct span_finder *finder, size_t floor, size_t at) {
    const struct expression *expression = finder->expression;
    if (!finder->unwinding) {
        finder->unwinding = dfa_new(expression->tree, &expression->alphabet, NFA_REVERSED, true,
                                    expression->cache_size / 4);
        finder->unwinding->starts_anywhere = true;
    }
    while (is_inside_character(finder, at)) {
        at--;
    }
    struct dfa *dfa = finder->unwinding;
    size_t earliest = at;
    uint32_t state = dfa_start(dfa, finder->text, at);
    while (at > floor && state != dfa->dead) {
        const size_t after = at;
        state = step_back(dfa, state, finder->text, &at);
        earliest = dfa_has_match(state) ? after : earliest;
    }
    return state == dfa->dead ? max_size(earliest, floor) : floor;
}
