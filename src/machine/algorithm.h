/* Every algorithm by name, with its machine and its asymptotic speed. */
#pragma once

#include "machine/classic/classic.h"
#include "machine/set/rivals.h"
#include "machine/strategy/strategy.h"

enum family { FAMILY_CLASSIC, FAMILY_RIVAL, FAMILY_STRATEGY, FAMILY_BRUTE_FORCE };

enum { ALGORITHM_NAME_SIZE = 32 };

struct algorithm {
    char name[ALGORITHM_NAME_SIZE];
    enum family family;
    const struct classic_algorithm *classic;
    enum rival rival;
    enum strategy_kind kind;
    unsigned order;
    bool uniform; /* built from the uniform model, whatever the text follows */
};

struct analysis {
    struct model model;
    struct bytes alphabet;         /* what the uniform variants are uniform over */
    unsigned horizon;              /* 0 for the default */
    size_t max_states;             /* in an expansion */
    const struct pattern_set *set; /* takes the place of the pattern, unless NULL */
};

enum verdict { VERDICT_DONE, VERDICT_NOT_APPLICABLE, VERDICT_REFUSED };

/* Whether it never reads a byte twice, and its states are sets of known positions. */
static inline bool algorithm_is_strategy(const struct algorithm *algorithm) {
    return algorithm->family != FAMILY_CLASSIC && algorithm->family != FAMILY_RIVAL;
}

/* Whether name is the prefix followed by an order from 1, such as "heuristic2". */
bool parse_ordered_name(const char *name, const char *prefix, unsigned *order);

bool algorithm_from_name(struct algorithm *algorithm, struct bytes name);

/* Unless the verdict is VERDICT_DONE, these two append the reason and any way out to `why`. */
enum verdict algorithm_machine(const struct algorithm *algorithm, struct bytes pattern,
                               const struct analysis *analysis, struct machine *machine,
                               struct buffer *why);
enum verdict algorithm_speed(const struct algorithm *algorithm, const struct machine *machine,
                             const struct analysis *analysis, double *speed, struct buffer *why);
