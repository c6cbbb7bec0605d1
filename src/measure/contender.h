/* One algorithm in a comparison. An implementation embeds the structure as its first member. */
#pragma once

#include "machine/classic/classic.h"
#include "machine/set/rivals.h"
#include "measure/comparison.h"

struct contender {
    /* May be NULL. Forgets the last text. The forecast is NULL when what was built for that one is
     * to be kept. */
    void (*begin)(struct contender *contender, const struct forecast *forecast);

    /* Goes on from contender->window and adds to the row's counts. Unless the text is the last of
     * it, the next call gets the bytes from the window on again, and more. */
    void (*search)(struct contender *contender, struct bytes text, bool is_last);

    /* May be NULL. Frees what the implementation added to this structure. */
    void (*release)(struct contender *contender);

    struct bytes pattern;
    size_t window;
    struct comparison_row row;
    struct buffer label; /* storage for a text in the row */
};

/* Gives the row a name such as "heuristic2", which is kept in the label. */
void contender_name_strategy(struct contender *contender, enum strategy_kind kind, unsigned order);

/* The pattern must outlive each of these. Free them with free, after release. */
struct contender *contender_strategy(struct bytes pattern, bool fold_case, struct tuning tuning);
struct contender *contender_classic(struct bytes pattern,
                                    const struct classic_algorithm *algorithm);
struct contender *contender_pcre2(struct bytes pattern);
struct contender *contender_memmem(struct bytes pattern);

/* Likewise the set. Each of these is a machine, run by one cursor. */
struct contender *contender_set_strategy(const struct pattern_set *set, struct tuning tuning,
                                         bool is_named);
struct contender *contender_rival(const struct pattern_set *set, enum rival rival);
