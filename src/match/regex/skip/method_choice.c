#include "match/regex/skip/method_choice.h"

/* A method gives way only to one that is this much better, so that two do not take turns. */
#define MARGIN 1.25

/* The share of a method's bad record that outlasts a review. */
#define MEMORY 0.75

static size_t cheapest(const struct method_choice *choice, size_t excluded) {
    size_t best = excluded;
    for (size_t i = 0; i < choice->count; i++) {
        if (i != excluded &&
            (best == excluded || choice->methods[i].believed < choice->methods[best].believed)) {
            best = i;
        }
    }
    return best;
}

static void choose(struct method_choice *choice, size_t method) {
    if (method != choice->chosen) {
        choice->chosen = method;
        choice->backoff.waste = choice->bytes = choice->spent = 0;
    }
    choice->allowance = MARGIN * choice->methods[cheapest(choice, method)].believed;
}

void method_choice_begin(struct method_choice *choice) {
    for (size_t i = 0; i < choice->count; i++) {
        choice->methods[i].believed = choice->methods[i].expected;
    }
    choice->chosen = choice->count;
    choice->backoff.pause = pause_bytes(COST_DFA_STEP);
    choose(choice, cheapest(choice, choice->count));
}

static double measured_cost(const struct method_choice *choice) {
    return choice->methods[choice->chosen].base + choice->spent / (choice->bytes + 1);
}

bool method_choice_charge(struct method_choice *choice, size_t bytes, double spent) {
    struct method_costs *method = &choice->methods[choice->chosen];
    choice->bytes += (double)bytes;
    choice->spent += spent;
    backoff_wait(&choice->backoff, bytes);
    backoff_charge(&choice->backoff, spent + method->base * (double)bytes);
    backoff_forgive(&choice->backoff, choice->allowance * (double)bytes);
    if (!backoff_is_due(&choice->backoff) || choice->count == 1) {
        return false;
    }
    const double measured = measured_cost(choice);
    method->believed = measured > choice->allowance ? measured : choice->allowance;
    choose(choice, cheapest(choice, choice->chosen));
    return true;
}

void method_choice_review(struct method_choice *choice) {
    if (choice->backoff.pause > 0) {
        return;
    }
    choice->backoff.pause = pause_bytes(COST_DFA_STEP);
    for (size_t i = 0; i < choice->count; i++) {
        struct method_costs *method = &choice->methods[i];
        method->believed = i == choice->chosen
                               ? measured_cost(choice)
                               : method->expected + MEMORY * (method->believed - method->expected);
    }
    choose(choice, cheapest(choice, choice->count));
}
