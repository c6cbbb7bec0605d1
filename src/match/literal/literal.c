#include "match/literal/literal.h"

#include "base/alloc.h"

void literal_init(struct literal *literal, struct bytes pattern, bool fold_case,
                  const struct tuning *tuning) {
    *literal = (struct literal){
        .pattern = pattern, .fold_case = fold_case, .tuning = *tuning, .kernels = vector_best()};
    verifier_init(&literal->verifier, pattern, fold_case);
    if (tuning_names_strategy(tuning)) {
        literal->named = xcalloc(1, sizeof *literal->named);
        pthread_mutex_init(&literal->named->lock, NULL);
    }
}

void literal_free(struct literal *literal) {
    verifier_free(&literal->verifier);
    if (literal->named) {
        machine_free(&literal->named->plan.machine);
        pthread_mutex_destroy(&literal->named->lock);
        free(literal->named);
    }
}

const struct plan *literal_named_plan(const struct literal *literal,
                                      const struct forecast *forecast) {
    struct named_plan *named = literal->named;
    pthread_mutex_lock(&named->lock);
    if (named->plan.machine.state_count == 0) {
        plan_build(&named->plan, literal->pattern, literal->fold_case, &literal->tuning, forecast);
    }
    pthread_mutex_unlock(&named->lock);
    return &named->plan;
}
