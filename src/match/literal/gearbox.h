/* Decides which gear searches for a literal, and builds what that gear needs. The model makes the
 * first choice; what the text then costs corrects it. */
#pragma once

#include "match/literal/lanes.h"
#include "match/literal/literal.h"

enum gear { GEAR_CURSOR, GEAR_LANES, GEAR_SKIP };

/* All zeros, with `literal` set, is ready for gearbox_adapt. */
struct gearbox {
    const struct literal *literal;
    struct model model;
    uint64_t expected_bytes;

    const struct plan *plan; /* own_plan, or the literal's named one */
    struct plan own_plan;
    struct lane_table lanes;
    bool lanes_tried; /* for this forecast; lanes.entries says with what result */

    struct span probe_window; /* the part of the pattern that the model chooses probes in */
    struct byte_probes probes;
    double debt;          /* nanoseconds spent on candidates, beyond a probe's cost */
    double debt_limit;    /* at which the probes change */
    uint64_t lanes_spell; /* bytes to go before the skip is tried again */
};

void gearbox_adapt(struct gearbox *gearbox, const struct forecast *forecast);
void gearbox_free(struct gearbox *gearbox);

/* The gear for a text with this many windows left. May replace the plan. */
enum gear gearbox_select(struct gearbox *gearbox, size_t windows_left);

/* Tells of windows that a gear has been through. */
void gearbox_note_progress(struct gearbox *gearbox, enum gear gear, size_t windows);

/* Tells of a candidate of the skip that failed at this offset of the pattern. Returns true when
 * that has changed the probes or the gear, so that the other candidates are better dropped. */
bool gearbox_note_false_candidate(struct gearbox *gearbox, size_t mismatch);

/* The same for a candidate that was an occurrence. */
bool gearbox_note_confirmation(struct gearbox *gearbox);
