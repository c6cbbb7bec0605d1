#include "match/regex/pcre/runner.h"

#include "base/alloc.h"

#define MACHINE_STACK (32 * KIB) /* what machine code uses until it is given a stack */
enum { GROWTH = 8 };

/* The JIT of PCRE2 10.42 skips attempts that it takes for repeats of a failed one, though a
 * back-reference can tell them apart. */
pcre2_code *compile_code(const uint8_t *source, size_t length, uint32_t options, int *error,
                         size_t *offset, pcre2_compile_context *context) {
    pcre2_code *compiled = pcre2_compile(source, length, options, error, offset, context);
    uint32_t highest_reference = 0;
    if (compiled && !(options & PCRE2_NO_START_OPTIMIZE)) {
        pcre2_pattern_info(compiled, PCRE2_INFO_BACKREFMAX, &highest_reference);
    }
    if (highest_reference == 0) {
        return compiled;
    }
    pcre2_code_free(compiled);
    return pcre2_compile(source, length, options | PCRE2_NO_START_OPTIMIZE, error, offset, context);
}

struct code code_for_backtracking(pcre2_code *compiled) {
    size_t native_size = 0;
    if (pcre2_jit_compile(compiled, PCRE2_JIT_COMPLETE) == 0) {
        pcre2_pattern_info(compiled, PCRE2_INFO_JITSIZE, &native_size);
    }
    return (struct code){compiled, native_size > 0};
}

void runner_init(struct runner *runner, uint32_t groups) {
    *runner = (struct runner){
        .context = require_memory(pcre2_match_context_create(NULL)),
        .data = require_memory(pcre2_match_data_create(1 + groups, NULL)),
        .stack_size = MACHINE_STACK,
    };
    pcre2_set_depth_limit(runner->context, UINT32_MAX);
}

void runner_free(struct runner *runner) {
    pcre2_match_context_free(runner->context);
    pcre2_match_data_free(runner->data);
    pcre2_jit_stack_free(runner->stack);
}

static bool grow_stack(struct runner *runner, size_t limit) {
    const size_t size = min_size(runner->stack_size * GROWTH, limit);
    pcre2_jit_stack *stack =
        size > runner->stack_size ? pcre2_jit_stack_create(MACHINE_STACK, size, NULL) : NULL;
    if (!stack) {
        return false;
    }
    pcre2_jit_stack_assign(runner->context, NULL, stack);
    pcre2_jit_stack_free(runner->stack);
    runner->stack = stack;
    runner->stack_size = size;
    return true;
}

static const char *failure_of(int status) {
    switch (status) {
    case PCRE2_ERROR_MATCHLIMIT:
        return "exceeded PCRE2's backtracking limit";
    case PCRE2_ERROR_JIT_STACKLIMIT:
    case PCRE2_ERROR_HEAPLIMIT:
    case PCRE2_ERROR_NOMEMORY:
        return "exceeded PCRE2's memory limit";
    case PCRE2_ERROR_RECURSELOOP:
        return "the expression recurses without end";
    default:
        return "PCRE2 could not match the expression";
    }
}

static enum find_result conclude(struct runner *runner, int status, struct span *match) {
    if (status >= 0) {
        const size_t *offsets = pcre2_get_ovector_pointer(runner->data);
        *match = (struct span){offsets[0], offsets[1]};
        return FIND_FOUND;
    }
    if (status == PCRE2_ERROR_PARTIAL) {
        match->start = match->end = pcre2_get_startchar(runner->data);
        return FIND_UNDECIDED;
    }
    if (status == PCRE2_ERROR_NOMATCH) {
        return FIND_NONE;
    }
    runner->failure = failure_of(status);
    return FIND_FAILED;
}

enum find_result run_backtracking(struct runner *runner, struct code code, struct bytes subject,
                                  size_t from, uint32_t options, struct allowance allowance,
                                  struct span *match) {
    pcre2_set_match_limit(runner->context, allowance.steps);
    int status;
    if (code.is_native) {
        do {
            status = pcre2_jit_match(code.compiled, subject.data, subject.length, from, options,
                                     runner->data, runner->context);
        } while (status == PCRE2_ERROR_JIT_STACKLIMIT && grow_stack(runner, allowance.stack));
    } else {
        pcre2_set_heap_limit(runner->context, (uint32_t)(allowance.stack / KIB));
        status = pcre2_match(code.compiled, subject.data, subject.length, from,
                             options | PCRE2_NO_UTF_CHECK, runner->data, runner->context);
    }
    return conclude(runner, status, match);
}
