#include "match/regex/dfa/detector.h"

#define UNROLL_LANES _Pragma("GCC unroll 8")

enum {
    ROUND = 50, /* steps between looks for a lane that has met an unknown transition */
    SHORTEST_FOR_LANES = DFA_LANES * ROUND,
};

/* The first of the DFA's held states are the lanes', and then come these. */
enum { HELD_ENTRY = DFA_LANES, HELD_GUESSED, HELD_TRUE };

_Static_assert(DFA_LANE_LENGTH % ROUND == 0 && (int)HELD_TRUE < DFA_HELD, "lanes must fit");

void detector_load(struct detector *detector, struct bytes text) {
    detector->text = text;
    detector->asked = SIZE_MAX;
}

/* Takes every lane through one round, with no branch on what it reads. */
static inline __attribute__((always_inline)) void
run_round(const struct dfa *dfa, const uint8_t *text, uint8_t *trace, size_t length, size_t *ends) {
    size_t states[DFA_LANES];
    UNROLL_LANES for (size_t lane = 0; lane < DFA_LANES; lane++) {
        states[lane] = dfa->held[lane];
    }
    for (const uint8_t *end = text + ROUND; text < end; text++, trace++) {
        UNROLL_LANES for (size_t lane = 0; lane < DFA_LANES; lane++) {
            states[lane] = dfa->columns[text[lane * length]][states[lane]];
            trace[lane * length] = (uint8_t)states[lane];
        }
    }
    UNROLL_LANES for (size_t lane = 0; lane < DFA_LANES; lane++) {
        ends[lane] = states[lane];
    }
}

/* With a constant length, one register addresses all the lanes, and the states keep the others. */
static __attribute__((noinline)) void run_full_round(const struct dfa *dfa, const uint8_t *text,
                                                     uint8_t *trace, size_t *ends) {
    run_round(dfa, text, trace, DFA_LANE_LENGTH, ends);
}

static void redo_round(struct dfa *dfa, size_t lane, const uint8_t *text, uint8_t *trace) {
    uint32_t state = dfa->held[lane];
    for (size_t i = 0; i < ROUND; i++) {
        state = dfa_step(dfa, state, text[i]);
        trace[i] = (uint8_t)state;
    }
    dfa->held[lane] = state;
}

/* A lane that meets an unknown transition runs the round again by itself. That may renumber the
 * states, so the other lanes' are held first. */
static void advance_lanes(struct dfa *dfa, const uint8_t *text, uint8_t *trace, size_t length) {
    size_t ends[DFA_LANES];
    if (length == DFA_LANE_LENGTH) {
        run_full_round(dfa, text, trace, ends);
    } else {
        run_round(dfa, text, trace, length, ends);
    }
    bool is_stuck = false;
    UNROLL_LANES for (size_t lane = 0; lane < DFA_LANES; lane++) {
        is_stuck |= ends[lane] == DFA_UNKNOWN;
        dfa->held[lane] = ends[lane] == DFA_UNKNOWN ? dfa->held[lane] : (uint32_t)ends[lane];
    }
    for (size_t lane = 0; is_stuck && lane < DFA_LANES; lane++) {
        if (ends[lane] == DFA_UNKNOWN) {
            redo_round(dfa, lane, text + lane * length, trace + lane * length);
        }
    }
}

/* A lane began in a guessed state, and the lane before it has since ended in the true one. Cursors
 * from the two soon meet, at the next terminator if not before, and from there the lane is right.
 */
static void correct_lane(struct dfa *dfa, size_t lane, const uint8_t *text, uint8_t *trace,
                         size_t length) {
    uint32_t *held = dfa->held;
    uint32_t guessed = held[HELD_ENTRY];
    uint32_t actual = held[lane - 1];
    for (size_t i = 0; i < length && guessed != actual; i++) {
        const uint32_t *column = dfa->columns[text[i]];
        if (column[guessed] != DFA_UNKNOWN && column[actual] != DFA_UNKNOWN) {
            guessed = column[guessed];
            actual = column[actual];
        } else {
            held[HELD_TRUE] = actual;
            guessed = dfa_step(dfa, guessed, text[i]);
            held[HELD_GUESSED] = guessed;
            actual = dfa_step(dfa, held[HELD_TRUE], text[i]);
            guessed = held[HELD_GUESSED];
        }
        trace[i] = (uint8_t)actual;
    }
    if (guessed != actual) {
        held[lane] = actual;
    }
}

/* Every lane starts in the present state, which is a good guess even within one very long line. */
static void run_lanes(struct detector *detector, size_t available) {
    struct dfa *dfa = detector->dfa;
    const size_t length = min_size(available / SHORTEST_FOR_LANES * ROUND, DFA_LANE_LENGTH);
    const uint8_t *text = detector->text.data + detector->at;
    uint8_t *trace = detector->trace;
    for (size_t i = 0; i <= HELD_ENTRY; i++) {
        dfa->held[i] = detector->state;
    }
    for (size_t at = 0; at < length; at += ROUND) {
        advance_lanes(dfa, text + at, trace + at, length);
    }
    for (size_t lane = 1; lane < DFA_LANES; lane++) {
        correct_lane(dfa, lane, text + lane * length, trace + lane * length, length);
    }
    detector->state = dfa->held[DFA_LANES - 1];
    detector->traced = (struct span){detector->at, detector->at + DFA_LANES * length};
    detector->at = detector->traced.end;
}

static bool find_in_trace(const struct detector *detector, size_t from, size_t *inside) {
    const struct span traced = detector->traced;
    const size_t length = traced.end - traced.start;
    size_t i = max_size(from, traced.start) - traced.start;
    for (uint64_t words[2]; i + sizeof words <= length; i += sizeof words) {
        memcpy(words, detector->trace + i, sizeof words);
        if ((words[0] | words[1]) & EACH_BYTE) {
            break;
        }
    }
    while (i < length && !dfa_has_match(detector->trace[i])) {
        i++;
    }
    *inside = traced.start + i;
    return i < length;
}

/* Reads up to `end`, or to the first state that has one of the flags. Returns whether it met one.
 */
static bool run_cursor(struct detector *detector, size_t end, uint32_t flags) {
    struct dfa *dfa = detector->dfa;
    const uint8_t *text = detector->text.data;
    uint32_t state = detector->state;
    size_t at = detector->at;
    bool has_stopped = false;
    while (at < end && !has_stopped) {
        state = dfa_step(dfa, state, text[at++]);
        has_stopped = state & flags;
    }
    detector->state = state;
    detector->at = at;
    return has_stopped;
}

/* For when the cursor has just read a byte that showed a match. */
static bool report_match(struct detector *detector, size_t *inside) {
    *inside = detector->at - 1;
    detector->asked = SIZE_MAX;
    return true;
}

static void restart(struct detector *detector, size_t at) {
    const struct alphabet *alphabet = detector->dfa->nfa.alphabet;
    at = alphabet->is_wide ? character_start(detector->text, at) : at;
    detector->at = at;
    detector->state = dfa_start(detector->dfa, detector->text, at);
    detector->traced = (struct span){at, at};
}

bool detector_find(struct detector *detector, struct span part, size_t *inside) {
    const struct bytes text = detector->text;
    if (part.start < detector->asked || part.start > detector->at) {
        restart(detector, part.start);
    }
    detector->asked = part.start;
    for (;;) {
        if (part.start < detector->traced.end && find_in_trace(detector, part.start, inside)) {
            return true;
        }
        if (detector->at + SHORTEST_FOR_LANES > part.end) {
            break;
        }
        run_lanes(detector, part.end - detector->at);
        detector->asked = max_size(part.start, detector->traced.start);
    }
    if (run_cursor(detector, part.end, DFA_MATCHED)) {
        return report_match(detector, inside);
    }
    const uint8_t eol = detector->dfa->nfa.alphabet->rules.eol;
    if (part.end < text.length || text.data[text.length - 1] == eol) {
        return false;
    }
    detector->asked = SIZE_MAX;
    return dfa_has_match(dfa_step(detector->dfa, detector->state, eol)) &&
           report_match(detector, inside);
}

enum detection detector_settle(struct detector *detector, size_t end, size_t *inside) {
    if (!(detector->state & DFA_IDLE) && !run_cursor(detector, end, DFA_MATCHED | DFA_IDLE)) {
        return DETECTOR_BUSY;
    }
    if (dfa_has_match(detector->state)) {
        report_match(detector, inside);
        return DETECTOR_MATCHED;
    }
    return DETECTOR_IDLE;
}
