#include "match/literal/selector.h"

#include "match/literal/probes.h"

static void replan(struct selector *selector, enum method method) {
    const struct literal *literal = selector->literal;
    const uint64_t lanes_gain = (uint64_t)(COST_CURSOR_STEP / COST_LANE_STEP);
    const struct forecast forecast = {&selector->model, selector->expected_bytes / lanes_gain};
    machine_free(&selector->own_plan.machine);
    selector->plan = &selector->own_plan;
    if (literal->named) {
        selector->plan = literal_named_plan(literal, &forecast);
    } else if (method == METHOD_LANES) {
        plan_build(&selector->own_plan, literal->pattern, literal->fold_case, &literal->tuning,
                   &forecast);
    } else {
        plan_build_cheap(&selector->own_plan, literal->pattern, literal->fold_case,
                         &selector->model, FILTERED_WINDOW);
    }
}

static bool lanes_look_quicker(const struct selector *selector, double skip_cost) {
    return selector->expected_bytes >= WORTH_WEIGHING_BYTES &&
           COST_LANE_STEP / strategy_speed(&selector->plan->machine, &selector->model) < skip_cost;
}

void selector_adapt(struct selector *selector, const struct forecast *forecast) {
    const struct literal *literal = selector->literal;
    selector->model = *forecast->model;
    selector->expected_bytes = forecast->bytes;
    lane_table_free(&selector->table);
    replan(selector, METHOD_PROBES);

    selector->backoff = (struct backoff){.pause = UINT64_MAX};
    if (literal->tuning.engine != ENGINE_STRATEGY && literal->kernels->skip_bytes) {
        selector->probe_window =
            rarest_window(literal->pattern, literal->fold_case, &selector->model, PROBE_WINDOW);
        const double cost =
            probes_choose(&selector->probes, literal->pattern, literal->fold_case,
                          selector->probe_window, &selector->model, literal->kernels);
        if (!lanes_look_quicker(selector, cost)) {
            selector->backoff.pause = 0;
        }
    }
}

void selector_free(struct selector *selector) {
    lane_table_free(&selector->table);
    machine_free(&selector->own_plan.machine);
}

enum method selector_select(struct selector *selector, size_t windows_left) {
    if (selector->backoff.pause == 0) {
        return METHOD_PROBES;
    }
    if (windows_left < WORTH_LANES_WINDOWS) {
        return METHOD_CURSOR;
    }
    if (!selector->table.entries) {
        replan(selector, METHOD_LANES);
        lane_table_build(&selector->table, &selector->plan->machine);
    }
    return METHOD_LANES;
}

void selector_note_progress(struct selector *selector, enum method method, size_t windows) {
    if (method == METHOD_PROBES) {
        const double allowance = (double)windows * cost_of_probe(selector->literal->kernels->width);
        backoff_forgive(&selector->backoff, allowance);
    } else {
        backoff_wait(&selector->backoff, windows);
    }
}

bool selector_note_false_candidate(struct selector *selector, size_t mismatch) {
    backoff_charge(&selector->backoff, COST_LITERAL_CANDIDATE);
    if (!backoff_is_due(&selector->backoff)) {
        return false;
    }
    if (selector->probes.count == MAX_BYTE_PROBES) {
        selector->backoff.pause = pause_bytes(COST_LANES_BYTE);
    }
    /* The position that rejected this candidate is likely to reject many others. */
    probes_add(&selector->probes, selector->literal->pattern, mismatch);
    return true;
}

bool selector_note_confirmation(struct selector *selector) {
    const struct bytes pattern = selector->literal->pattern;
    if (pattern.length > MAX_BYTE_PROBES) {
        return false;
    }
    /* If every byte of the pattern had a probe, a candidate would need no confirming. That takes
     * several more probes, and the allowance is the cost of one, so the charge is divided. */
    backoff_charge(&selector->backoff,
                   COST_CONFIRMATION / (double)(pattern.length - selector->probes.count));
    if (!backoff_is_due(&selector->backoff)) {
        return false;
    }
    for (size_t offset = 0; offset < pattern.length; offset++) {
        probes_add(&selector->probes, pattern, offset);
    }
    return true;
}
