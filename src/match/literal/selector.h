/* Chooses the method that searches for one fixed string, and builds what that method needs. The
 * model makes the first choice, and the false candidates that the text then gives correct it. */
#pragma once

#include "match/backoff.h"
#include "match/literal/lanes.h"
#include "match/literal/literal.h"

enum method {
    METHOD_CURSOR, /* the generic algorithm with one cursor */
    METHOD_LANES,  /* the same with several cursors in one loop */
    METHOD_PROBES, /* vector probes find candidates, and the strategy decides each */
};

/* All zeros, with `literal` set, is ready for selector_adapt. */
struct selector {
    const struct literal *literal;
    struct model model;
    uint64_t expected_bytes;

    const struct plan *plan; /* own_plan, or the literal's named one */
    struct plan own_plan;
    struct lane_table table; /* has no entries until lanes are first used for this forecast */

    struct span probe_window; /* the part of the pattern that the model chooses probes in */
    struct byte_probes probes;
    struct backoff backoff;
};

void selector_adapt(struct selector *selector, const struct forecast *forecast);
void selector_free(struct selector *selector);

/* The method for a text with this many windows left. May replace the plan. */
enum method selector_select(struct selector *selector, size_t windows_left);

/* Tells of windows that a method has been through. */
void selector_note_progress(struct selector *selector, enum method method, size_t windows);

/* Tells of a candidate of the probes that failed at this offset of the pattern. Returns true when
 * that has changed the probes or the method, so that the other candidates are better dropped. */
bool selector_note_false_candidate(struct selector *selector, size_t mismatch);

/* The same for a candidate that was an occurrence. */
bool selector_note_confirmation(struct selector *selector);
