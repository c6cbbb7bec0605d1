/* Chooses among several methods of doing the same work. Each starts with the cost that the model
 * expects of it. The one in use is charged for what the text really costs, and gives way when the
 * next best would have been cheaper. In time that is forgotten, so that it gets another trial. */
#pragma once

#include "match/backoff.h"

enum { MAX_METHODS = 5 };

/* In nanoseconds for each byte. */
struct method_costs {
    double base;     /* whatever the text */
    double expected; /* by the model */
    double believed;
};

struct method_choice {
    struct method_costs methods[MAX_METHODS];
    size_t count;
    size_t chosen;
    double allowance;       /* what the chosen method may cost */
    struct backoff backoff; /* its pause is the time until the next review */
    double bytes;           /* since it was chosen */
    double spent;           /* on those, besides the base */
};

/* Begins anew, once `count` and each method's base and expected costs are set. */
void method_choice_begin(struct method_choice *choice);

/* Counts work done by the chosen method. Returns whether another has been chosen; between reviews
 * that happens only a few times. */
bool method_choice_charge(struct method_choice *choice, size_t bytes, double spent);

/* Gives other methods their chance, if it is time. */
void method_choice_review(struct method_choice *choice);
