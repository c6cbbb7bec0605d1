/* Runs PCRE2's backtracking matcher, with the working memory that one thread needs for it. */
#pragma once

#include "match/matcher.h"

#include <pcre2.h>

/* As pcre2_compile, without the shortcuts that would lose matches. */
pcre2_code *compile_code(const uint8_t *source, size_t length, uint32_t options, int *error,
                         size_t *offset, pcre2_compile_context *context);

struct code {
    pcre2_code *compiled;
    bool is_native; /* the JIT compiler took it */
};

/* What a backtracking match may use before it gives up. */
struct allowance {
    uint32_t steps; /* from any one start */
    size_t stack;
};

/* For a match that nothing else could find: a second or so, and far more stack than lines need. The
 * fuzzer's build allows fewer steps. */
#ifndef LAST_RESORT_STEPS
#define LAST_RESORT_STEPS (100 * 1000 * 1000)
#endif
#define LAST_RESORT_ALLOWANCE ((struct allowance){LAST_RESORT_STEPS, 512 * MIB})

struct runner {
    pcre2_match_context *context;
    pcre2_match_data *data;
    pcre2_jit_stack *stack;
    size_t stack_size;
    const char *failure; /* the reason for the last FIND_FAILED */
};

/* Wraps compiled code, turning it into machine code where that is possible. */
struct code code_for_backtracking(pcre2_code *compiled);

enum { CALLOUT_ACCEPT = 0, CALLOUT_REJECT = 1 };

/* It keeps the places of so many groups. */
void runner_init(struct runner *runner, uint32_t groups);
void runner_free(struct runner *runner);

/* Code for UTF-8 must be given a valid subject. The options are PCRE2's. */
enum find_result run_backtracking(struct runner *runner, struct code code, struct bytes subject,
                                  size_t from, uint32_t options, struct allowance allowance,
                                  struct span *match);
