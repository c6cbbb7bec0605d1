#include "match/approximate/probe_plan.h"

#include "base/alloc.h"
#include "match/costs.h"

#include <float.h>

/* Pieces need be no rarer than this. */
#define NEGLIGIBLE_CHANCE 1e-12

void probe_odds_estimate(struct probe_odds *odds, const struct near_alphabet *alphabet,
                         const struct model *model) {
    for (size_t letter = 0; letter < BYTE_VALUES; letter++) {
        const struct byte_test test = alphabet->test_of[letter];
        const uint8_t ignored = (uint8_t)~test.mask;
        double chance = model->probability[test.value];
        for (uint8_t bits = ignored; bits != 0; bits = (bits - 1) & ignored) {
            chance += model->probability[test.value | bits];
        }
        odds->chance[letter] = chance;
    }
}

double unfiltered_cost(const struct near_set *set, const struct near_pattern *pattern) {
    /* A comparison gives up after about twice as many characters as may differ. */
    const size_t compared = min_size(pattern->length, 2 * set->tolerance.limit);
    const size_t words = 1 + compared / (set->tolerance.gaps ? WORD_BITS : sizeof(uint64_t));
    return COST_NEAR_WORD * (double)words;
}

double candidate_cost(const struct near_set *set, const struct near_pattern *pattern) {
    const size_t steps = set->tolerance.gaps ? pattern->length + 2 * set->tolerance.limit : 1;
    return COST_LITERAL_CANDIDATE + (double)steps * unfiltered_cost(set, pattern);
}

struct planning {
    const struct near_set *set;
    const struct near_pattern *pattern;
    const struct probe_odds *odds;
};

static double chance_at(const struct planning *planning, size_t offset) {
    return planning->odds->chance[planning->pattern->text.data[offset]];
}

/* Lists the offsets of a piece's rarest bytes, rarest first, and returns how many. */
static size_t rarest_offsets(const struct planning *planning, struct span piece,
                             size_t offsets[MAX_TALLY + 1]) {
    size_t count = 0;
    for (size_t offset = piece.start; offset < piece.end; offset++) {
        size_t place = count;
        for (; place > 0 && chance_at(planning, offsets[place - 1]) > chance_at(planning, offset);
             place--) {
            offsets[place] = offsets[place - 1];
        }
        offsets[place] = offset;
        count += count < MAX_TALLY;
    }
    return count;
}

static void add_probe(struct probe_plan *plan, const struct planning *planning, size_t offset) {
    const struct byte_test test =
        planning->set->alphabet.test_of[planning->pattern->text.data[offset]];
    APPEND(plan->filter.probes, plan->probe_count, plan->probe_capacity,
           (struct masked_probe){offset, test.mask * 0x01010101U, test.value * 0x01010101U});
}

/* Adds the best tally for a piece in which `spared` probes may fail. Returns its cost per byte. */
static double add_tally(struct probe_plan *plan, const struct planning *planning, struct span piece,
                        size_t spared) {
    size_t offsets[MAX_TALLY + 1];
    const size_t available = rarest_offsets(planning, piece, offsets);
    const double rejection = candidate_cost(planning->set, planning->pattern);
    double failing[MAX_TALLY] = {1}; /* the chance that exactly so many probes fail */
    double least_cautious_cost = DBL_MAX;
    double cost = DBL_MAX;
    size_t chosen = available;
    for (size_t count = 1; count <= available; count++) {
        const double chance = chance_at(planning, offsets[count - 1]);
        double passing = 0;
        for (size_t failed = spared + 1; failed-- > 0;) {
            failing[failed] *= chance;
            failing[failed] += failed > 0 ? failing[failed - 1] * (1 - chance) : 0;
            passing += failing[failed];
        }
        const double probing = (double)count * planning->odds->probe_cost;
        const double cautious_cost = probing + passing * rejection * planning->odds->caution;
        if (count > spared && cautious_cost < least_cautious_cost) {
            least_cautious_cost = cautious_cost;
            cost = probing + passing * rejection;
            chosen = count;
        }
    }
    for (size_t i = 0; i < chosen; i++) {
        add_probe(plan, planning, offsets[i]);
    }
    APPEND(plan->filter.tallies, plan->filter.tally_count, plan->tally_capacity,
           (struct tally){chosen, chosen - spared});
    return cost;
}

/* The end of the shortest piece from `start` that is at most this likely, or 0 if there is none. */
static size_t piece_end(const struct planning *planning, size_t start, double most_chance) {
    double chance = 1;
    for (size_t end = start; end < planning->pattern->text.length;) {
        chance *= chance_at(planning, end++);
        if (chance <= most_chance) {
            return pattern_boundary(planning->set, planning->pattern, end);
        }
    }
    return 0;
}

static bool has_enough_pieces(const struct planning *planning, double most_chance) {
    size_t count = 0;
    for (size_t end = 0; (end = piece_end(planning, end, most_chance)) > 0;) {
        count++;
    }
    return count > planning->set->tolerance.limit;
}

/* Cuts the pattern so that its likeliest piece is as rare as can be. */
static double plan_pieces(struct probe_plan *plan, const struct planning *planning) {
    double most_chance = NEGLIGIBLE_CHANCE;
    while (!has_enough_pieces(planning, most_chance)) {
        most_chance *= 2;
    }
    double cost = 0;
    for (size_t start = 0, left = planning->set->tolerance.limit + 1; left > 0; left--) {
        const size_t end =
            left == 1 ? planning->pattern->text.length : piece_end(planning, start, most_chance);
        cost += add_tally(plan, planning, (struct span){start, end}, 0);
        start = end;
    }
    return cost;
}

static void clear(struct probe_plan *plan) {
    plan->probe_count = plan->filter.tally_count = 0;
}

void probe_plan_choose(struct probe_plan *plan, const struct near_set *set,
                       const struct near_pattern *pattern, const struct probe_odds *odds) {
    const struct planning planning = {set, pattern, odds};
    const struct span whole = {0, pattern->text.length};
    const size_t limit = set->tolerance.limit;
    clear(plan);
    const double counting =
        is_rigid(set) && limit < MAX_TALLY ? add_tally(plan, &planning, whole, limit) : DBL_MAX;
    clear(plan);
    double cost = plan_pieces(plan, &planning);
    if (counting < cost) {
        clear(plan);
        cost = add_tally(plan, &planning, whole, limit);
    }
    if (cost > unfiltered_cost(set, pattern)) {
        clear(plan);
    }
}

void probe_plan_free(struct probe_plan *plan) {
    free(plan->filter.probes);
    free(plan->filter.tallies);
}
