/* An expression compiled by PCRE2 for one purpose, and the callouts that it makes. */
#pragma once

#include "match/regex/pcre/emit.h"
#include "match/regex/pcre/runner.h"

/* For one thread. It must stay where it is while a runner is attached to it. */
struct program {
    struct code code;
    const struct charset **sets;
    struct text_rules rules;
    size_t furthest_end;    /* raised by each match of a PURPOSE_EXTEND program */
    uint32_t refusals_left; /* of such matches; the JIT does not count them as steps */
};

/* NULL if the expression, which must outlive the program, is too large for PCRE2. */
struct program *program_new(const struct posix_expression *expression, enum purpose purpose,
                            bool wide);

/* Directs the runner's callouts to this program. */
void program_attach(struct program *program, struct runner *runner);

void program_free(struct program *program);
