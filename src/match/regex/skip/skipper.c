#include "match/regex/skip/skipper.h"

#include "base/alloc.h"
#include "match/costs.h"
#include "match/lines.h"
#include "match/regex/dfa/detector.h"
#include "match/regex/skip/method_choice.h"
#include "match/regex/skip/streams.h"

enum {
    LANES_PART = DFA_LANES * DFA_LANE_LENGTH, /* bytes between looks at what they cost */
    SETTLING_BYTES = 128, /* in which the DFA has most likely judged a required string */
    TYPICAL_REACH = 32,   /* bytes on each side of a candidate, where matches can be long */
};

/* The methods are numbered: the plan's literals, then lanes, then its streams if it has any. */
_Static_assert(MAX_LITERAL_SKIPS + 2 <= MAX_METHODS, "every method must have a place");

struct literal_method {
    struct finder *finder; /* made on first use */
    bool is_adapted;
    bool is_loaded;
};

struct skipper {
    const struct skip_plan *plan;
    struct model model;
    uint64_t coming_bytes;
    struct method_choice choice;

    struct bytes text;
    bool has_searched; /* this text */
    size_t charged;    /* the choice of method knows of the text up to here */
    uint64_t misses;   /* and of these misses of the DFA */

    struct literal_method literals[MAX_LITERAL_SKIPS];
    struct streams *streams; /* made on first use, as is the detector's DFA */
    struct detector detector;
};

/* With CHANGED_METHOD comes an offset: no line before its own matches. */
enum outcome { NO_LINE, FOUND_LINE, CHANGED_METHOD };

struct skipper *skipper_new(const struct skip_plan *plan) {
    struct skipper *skipper = xmalloc(1, sizeof *skipper);
    memset(skipper, 0, offsetof(struct skipper, detector.trace));
    skipper->plan = plan;
    skipper->misses = DFA_WARMING_MISSES;
    return skipper;
}

void skipper_free(struct skipper *skipper) {
    for (size_t i = 0; i < MAX_LITERAL_SKIPS; i++) {
        finder_free(skipper->literals[i].finder);
    }
    streams_free(skipper->streams);
    dfa_free(skipper->detector.dfa);
    free(skipper);
}

/* The model takes bytes to be independent, and so expects too few candidates. That is useful: the
 * method that could be the quickest gets the first trial. */
void skipper_adapt(struct skipper *skipper, const struct forecast *forecast) {
    const struct skip_plan *plan = skipper->plan;
    skipper->model = *forecast->model;
    skipper->coming_bytes = forecast->bytes;
    skipper->has_searched = false;
    struct method_costs *method = skipper->choice.methods;
    for (size_t i = 0; i < plan->literal_count; i++, method++) {
        const struct literal_skip *skip = &plan->literals[i];
        const size_t read = plan->literals_suffice ? 0
                                                   : min_size(skip->lead, TYPICAL_REACH) +
                                                         min_size(plan->reach, TYPICAL_REACH) / 2;
        const double per_candidate = COST_DFA_CANDIDATE + COST_DFA_STEP * (double)read;
        skipper->literals[i].is_adapted = false;
        method->base = literal_skip_cost(plan, skip);
        method->expected =
            method->base + per_candidate * literal_skip_frequency(skip, &skipper->model);
    }
    method->base = method->expected = COST_DFA_LANE_STEP;
    method++;
    if (plan->streams) {
        method->base = method->expected = stream_program_cost(plan->streams, &skipper->model);
        method++;
    }
    skipper->choice.count = (size_t)(method - skipper->choice.methods);
    method_choice_begin(&skipper->choice);
}

/* Tells the choice of method that the search has come to `at`. Returns whether the method has
 * changed. */
static bool charge(struct skipper *skipper, size_t at, double spent) {
    const struct dfa *dfa = skipper->detector.dfa;
    if (dfa && dfa->misses > skipper->misses) {
        spent += COST_DFA_MISS * (double)(dfa->misses - skipper->misses);
        skipper->misses = dfa->misses;
    }
    const size_t bytes = max_size(at, skipper->charged) - skipper->charged;
    skipper->charged += bytes;
    return method_choice_charge(&skipper->choice, bytes, spent);
}

void skipper_load(struct skipper *skipper, struct bytes text) {
    if (skipper->has_searched) {
        charge(skipper, skipper->text.length, 0);
        method_choice_review(&skipper->choice);
    }
    skipper->text = text;
    skipper->has_searched = false;
    skipper->charged = 0;
    for (size_t i = 0; i < MAX_LITERAL_SKIPS; i++) {
        skipper->literals[i].is_loaded = false;
    }
    if (skipper->streams) {
        streams_load(skipper->streams, text);
    }
    detector_load(&skipper->detector, text);
}

static struct finder *literal_finder(struct skipper *skipper, size_t index) {
    struct literal_method *method = &skipper->literals[index];
    if (method->is_loaded) {
        return method->finder;
    }
    if (!method->finder) {
        const struct matcher *matcher = skipper->plan->literals[index].matcher;
        method->finder = finder_new(matcher);
    }
    if (!method->is_adapted) {
        finder_adapt(method->finder,
                     &(struct forecast){.model = &skipper->model, .bytes = skipper->coming_bytes});
    }
    finder_load(method->finder, skipper->text);
    method->is_adapted = method->is_loaded = true;
    return method->finder;
}

static bool detect(struct skipper *skipper, struct span part, size_t *inside) {
    if (!skipper->detector.dfa) {
        const struct expression *expression = skipper->plan->expression;
        skipper->detector.dfa = dfa_new(expression->trimmed, &expression->alphabet, NFA_FORWARD,
                                        false, expression->cache_size / 2);
    }
    return detector_find(&skipper->detector, part, inside);
}

/* The earliest start, from `floor` on, of a match that comes to `at` within `reach` bytes. */
static size_t reach_back(const struct skipper *skipper, size_t floor, size_t at, size_t reach) {
    const struct skip_plan *plan = skipper->plan;
    if (at <= floor) {
        return floor;
    }
    if (reach < ENDLESS) {
        floor = max_size(floor, at - min_size(at, reach));
    }
    if (reach < TYPICAL_REACH) {
        return floor;
    }
    const struct alphabet *alphabet = &plan->expression->alphabet;
    if (plan->spans_words) {
        return line_start(skipper->text, floor, at, alphabet->rules.eol);
    }
    while (at > floor && byte_set_has(&alphabet->used, skipper->text.data[at - 1])) {
        at--;
    }
    return at;
}

/* The latest end of a match that holds the byte at `at`. Sets *resume to the first later byte for
 * which that may be later still. */
static size_t reach_on(const struct skipper *skipper, size_t at, size_t *resume) {
    const struct skip_plan *plan = skipper->plan;
    const struct alphabet *alphabet = &plan->expression->alphabet;
    const struct bytes text = skipper->text;
    *resume = at + 1;
    if (plan->reach < TYPICAL_REACH) {
        return at + plan->reach;
    }
    /* Going twice as far lets the next search start half way, so no byte is walked often. */
    const size_t limit =
        plan->reach < ENDLESS ? min_size(at + 2 * plan->reach, text.length) : text.length;
    size_t end = at;
    if (plan->spans_words) {
        const uint8_t *terminator = memchr(text.data + at, alphabet->rules.eol, limit - at);
        end = terminator ? (size_t)(terminator - text.data) : limit;
    }
    while (end < limit && byte_set_has(&alphabet->used, text.data[end])) {
        end++;
    }
    *resume = end < limit || end == text.length ? end + 1 : at + plan->reach;
    return end;
}

/* Runs the DFA from `start` far enough to notice a match that ends at `end`. It has read up to
 * *checked already. */
static bool verify(struct skipper *skipper, size_t start, size_t end, size_t *checked,
                   size_t *inside) {
    const size_t length = skipper->text.length;
    const struct span part = {min_size(start, length - 1), min_size(end + DETECTOR_DELAY, length)};
    const bool found = part.end > *checked && detect(skipper, part, inside);
    *checked = max_size(*checked, part.end);
    return found;
}

/* Charges for a candidate at which the DFA read some bytes, and the next is from `resume` on. */
static enum outcome conclude(struct skipper *skipper, bool found, struct span read, size_t resume,
                             size_t *inside) {
    read.end = max_size(found ? *inside : read.end, read.start);
    const size_t length = read.end - read.start;
    const double step = length < DFA_LANE_LENGTH / 2 ? COST_DFA_STEP : COST_DFA_LANE_STEP;
    const bool changed = charge(skipper, read.end, COST_DFA_CANDIDATE + step * (double)length);
    if (found) {
        return FOUND_LINE;
    }
    *inside = resume;
    return changed && resume < skipper->text.length ? CHANGED_METHOD : NO_LINE;
}

/* Judges the matches that start from `start` up to a required string at `at`, and sets *resume to
 * where to look for the next string. */
static bool verify_literal(struct skipper *skipper, size_t start, size_t at, size_t *checked,
                           size_t *resume, size_t *inside) {
    struct detector *detector = &skipper->detector;
    const size_t soon = at + min_size(skipper->plan->reach, SETTLING_BYTES) + DETECTOR_DELAY;
    if (at >= *checked && soon < skipper->text.length) {
        if (detect(skipper, (struct span){start, at + 1}, inside)) {
            return true;
        }
        const enum detection detection = detector_settle(detector, soon, inside);
        start = *checked = *resume = detector->at;
        if (detection != DETECTOR_BUSY) {
            return detection == DETECTOR_MATCHED;
        }
    }
    return verify(skipper, start, reach_on(skipper, at, resume), checked, inside);
}

static enum outcome find_by_literals(struct skipper *skipper, size_t index, size_t from,
                                     size_t *inside) {
    struct finder *literals = literal_finder(skipper, index);
    if (skipper->plan->literals_suffice) {
        if (literals->find_line(literals, from, inside) == FIND_NONE) {
            return NO_LINE;
        }
        charge(skipper, *inside, COST_DFA_CANDIDATE);
        return FOUND_LINE;
    }
    const size_t lead = skipper->plan->literals[index].lead;
    enum outcome outcome = NO_LINE;
    struct span literal;
    for (size_t checked = from; outcome == NO_LINE && from < skipper->text.length &&
                                literals->find_match(literals, from, &literal) == FIND_FOUND;) {
        const size_t start = reach_back(skipper, checked, literal.start, lead);
        const bool found = verify_literal(skipper, start, literal.start, &checked, &from, inside);
        outcome = conclude(skipper, found, (struct span){start, checked}, from, inside);
    }
    return outcome;
}

static enum outcome find_by_streams(struct skipper *skipper, size_t from, size_t *inside) {
    if (!skipper->streams) {
        skipper->streams = streams_new(skipper->plan->streams);
        streams_load(skipper->streams, skipper->text);
    }
    enum outcome outcome = NO_LINE;
    size_t checked = from;
    size_t end;
    for (bool is_sure, starts_line = true;
         outcome == NO_LINE && streams_find(skipper->streams, from, starts_line, &end, &is_sure);
         starts_line = false) {
        if (is_sure) {
            *inside = min_size(end, skipper->text.length - 1);
            return FOUND_LINE;
        }
        const size_t start = reach_back(skipper, checked, end, skipper->plan->reach);
        const bool found = verify(skipper, start, end, &checked, inside);
        from = end + 1;
        outcome = conclude(skipper, found, (struct span){start, checked}, from, inside);
    }
    return outcome;
}

static enum outcome find_by_lanes(struct skipper *skipper, size_t from, size_t *inside) {
    for (size_t end; from < skipper->text.length; from = end) {
        end = min_size(from + LANES_PART, skipper->text.length);
        if (detect(skipper, (struct span){from, end}, inside)) {
            return FOUND_LINE;
        }
        if (charge(skipper, end, 0)) {
            *inside = from;
            return CHANGED_METHOD;
        }
    }
    return NO_LINE;
}

bool skipper_find(struct skipper *skipper, size_t from, size_t *inside) {
    const struct skip_plan *plan = skipper->plan;
    skipper->has_searched = true;
    for (;;) {
        const size_t method = skipper->choice.chosen;
        const enum outcome outcome =
            method < plan->literal_count    ? find_by_literals(skipper, method, from, inside)
            : method == plan->literal_count ? find_by_lanes(skipper, from, inside)
                                            : find_by_streams(skipper, from, inside);
        if (outcome != CHANGED_METHOD) {
            return outcome == FOUND_LINE;
        }
        from = skipper->charged =
            line_start(skipper->text, from, *inside, plan->expression->alphabet.rules.eol);
    }
}

size_t skipper_earliest_end(struct skipper *skipper, size_t from) {
    if (skipper->plan->literal_count == 0) {
        return from;
    }
    const size_t chosen = skipper->choice.chosen;
    struct finder *literals =
        literal_finder(skipper, chosen < skipper->plan->literal_count ? chosen : 0);
    struct span literal;
    return literals->find_match(literals, from, &literal) == FIND_FOUND ? literal.start
                                                                        : skipper->text.length + 1;
}
