/* What went wrong in one layer of a file. Damage in an outer layer makes every layer inside it
 * fail too, so a fault may only point to the one behind it, and is then reported once for all. */
#pragma once

#include "input/unwrap.h"

#define CAUSE_TRUNCATED "unexpected end of data"
#define CAUSE_BAD_CHECKSUM "corrupt data (wrong checksum)"
#define CAUSE_NO_END_MARK "the end mark is missing; the data may be truncated"
#define CAUSE_ENCRYPTED "encrypted; not searched"
#define CAUSE_OVER_LIMIT "needs more memory than allowed; raise --max-decoder-memory"

enum { FAULT_CAUSE_SIZE = 240 };

/* All zeros is no fault. */
struct fault {
    bool raised;
    bool reported;
    bool ends_file; /* and not only its own layer */
    enum severity severity;
    struct fault *origin; /* the fault that led to this one, or NULL */
    char cause[FAULT_CAUSE_SIZE];
};

static inline bool fault_is_error(const struct fault *fault) {
    return fault->raised && fault->severity == SEVERITY_ERROR;
}

/* An error stays: later faults do not replace it. */
__attribute__((format(printf, 3, 4))) void fault_raise(struct fault *fault, enum severity severity,
                                                       const char *format, ...);

/* Makes fault a consequence of origin, if that is raised. origin must outlive it. */
void fault_follow(struct fault *fault, struct fault *origin);

/* The fault at the root of this one, the first time that anyone asks; otherwise NULL. */
const struct fault *fault_claim(struct fault *fault);
