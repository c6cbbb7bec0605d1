/* The generic algorithm over a whole text, for any matching machine. */
#pragma once

#include "machine/machine.h"

struct run_counts {
    uint64_t accesses;
    uint64_t occurrences;
};

/* A read past the end of the text is no access. The run goes on as if it had found some byte, so
 * that a machine which looks beyond its window still reports an occurrence that ends the text. */
struct run_counts measure_text(const struct machine *machine, struct bytes text);
