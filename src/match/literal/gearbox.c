#include "match/literal/gearbox.h"

#include "match/literal/probes.h"

/* Nanoseconds for one step of one lane, and how many times quicker that is than one cursor. */
#define LANE_STEP_COST 1.0
enum { LANES_GAIN = 5 };

/* Nanoseconds of debt at which the probes change: enough to tell a trend from a cluster. */
#define DEBT_LIMIT 10000.0

/* Long enough that trying the skip again costs under 1% of it. */
#define LANES_SPELL (4 * MIB)

/* Below this many bytes, computing a strategy's speed costs more than a better gear could save. */
#define WORTH_WEIGHING MIB

/* Fewer windows than this are not worth packing a table for. */
#define WORTH_LANES (2 * KIB)

/* Behind the skip the strategy sees few bytes, so one for a few positions does as well as any, and
 * is built in microseconds. The probes are chosen among more. */
enum { SKIP_WINDOW = 8, PROBE_WINDOW = 64 };

/* Nanoseconds to confirm an occurrence that the probes alone do not prove. */
#define CONFIRMATION_COST 8.0

static void replan(struct gearbox *gearbox, enum gear gear) {
    const struct literal *literal = gearbox->literal;
    const struct forecast forecast = {&gearbox->model, gearbox->expected_bytes / LANES_GAIN};
    machine_free(&gearbox->own_plan.machine);
    gearbox->plan = &gearbox->own_plan;
    if (literal->named) {
        gearbox->plan = literal_named_plan(literal, &forecast);
    } else if (gear == GEAR_LANES) {
        plan_build(&gearbox->own_plan, literal->pattern, literal->fold_case, &literal->tuning,
                   &forecast);
    } else {
        plan_build_cheap(&gearbox->own_plan, literal->pattern, literal->fold_case, &gearbox->model,
                         SKIP_WINDOW);
    }
}

static bool lanes_look_quicker(const struct gearbox *gearbox, double skip_cost) {
    return gearbox->expected_bytes >= WORTH_WEIGHING &&
           LANE_STEP_COST / strategy_speed(&gearbox->plan->machine, &gearbox->model) < skip_cost;
}

void gearbox_adapt(struct gearbox *gearbox, const struct forecast *forecast) {
    const struct literal *literal = gearbox->literal;
    gearbox->model = *forecast->model;
    gearbox->expected_bytes = forecast->bytes;
    lane_table_free(&gearbox->lanes);
    gearbox->lanes_tried = false;
    gearbox->debt = 0;
    gearbox->debt_limit = DEBT_LIMIT;
    replan(gearbox, GEAR_SKIP);

    gearbox->lanes_spell = UINT64_MAX;
    if (literal->tuning.engine != ENGINE_STRATEGY && literal->kernels->skip_bytes) {
        gearbox->probe_window =
            rarest_window(literal->pattern, literal->fold_case, &gearbox->model, PROBE_WINDOW);
        const double cost = probes_choose(&gearbox->probes, literal->pattern, literal->fold_case,
                                          gearbox->probe_window, &gearbox->model, literal->kernels);
        if (!lanes_look_quicker(gearbox, cost)) {
            gearbox->lanes_spell = 0;
        }
    }
}

void gearbox_free(struct gearbox *gearbox) {
    lane_table_free(&gearbox->lanes);
    machine_free(&gearbox->own_plan.machine);
}

enum gear gearbox_select(struct gearbox *gearbox, size_t windows_left) {
    if (gearbox->lanes_spell == 0) {
        return GEAR_SKIP;
    }
    if (windows_left < WORTH_LANES) {
        return GEAR_CURSOR;
    }
    if (!gearbox->lanes_tried) {
        gearbox->lanes_tried = true;
        replan(gearbox, GEAR_LANES);
        lane_table_build(&gearbox->lanes, &gearbox->plan->machine);
    }
    return gearbox->lanes.entries ? GEAR_LANES : GEAR_CURSOR;
}

void gearbox_note_progress(struct gearbox *gearbox, enum gear gear, size_t windows) {
    if (gear == GEAR_SKIP) {
        const double allowance = (double)windows * probe_cost(gearbox->literal->kernels);
        gearbox->debt = gearbox->debt > allowance ? gearbox->debt - allowance : 0;
    } else {
        gearbox->lanes_spell -= windows < gearbox->lanes_spell ? windows : gearbox->lanes_spell;
    }
}

bool gearbox_note_false_candidate(struct gearbox *gearbox, size_t mismatch) {
    gearbox->debt += CANDIDATE_COST;
    if (gearbox->debt < gearbox->debt_limit) {
        return false;
    }
    gearbox->debt = 0;
    if (gearbox->probes.count == MAX_BYTE_PROBES) {
        gearbox->lanes_spell = LANES_SPELL;
    }
    /* Where the last candidate failed is a fair draw from where they all fail. */
    probes_add(&gearbox->probes, gearbox->literal->pattern, mismatch);
    return true;
}

bool gearbox_note_confirmation(struct gearbox *gearbox) {
    const struct bytes pattern = gearbox->literal->pattern;
    if (pattern.length > MAX_BYTE_PROBES) {
        return false;
    }
    /* The allowance is for one probe, and it takes all the missing ones to end confirmations. */
    gearbox->debt += CONFIRMATION_COST / (double)(pattern.length - gearbox->probes.count);
    if (gearbox->debt < gearbox->debt_limit) {
        return false;
    }
    for (size_t offset = 0; offset < pattern.length; offset++) {
        probes_add(&gearbox->probes, pattern, offset);
    }
    return true;
}
