#include "match/regex/skip/plan.h"

#include "match/case/case.h"
#include "match/costs.h"
#include "match/literal/plan.h"
#include "match/planner.h"
#include "match/regex/syntax/literals.h"

#include <stdlib.h>

/* A list of more strings than this is searched by hashing, and judged by that many of them. */
enum { FEW_STRINGS = 64 };

/* The fixed matchers choose their own probes; these counts are typical. */
enum { PROBES_FOR_ONE = 1, PROBES_FOR_FEW = 3 };

/* Across lines, each newline makes strings that differ only in a CR. One string is found in half
 * the time of several, so their common end takes their place if it is most of the shortest. */
static void keep_common_end(struct required_literals *required) {
    struct literal_list *strings = &required->strings;
    const struct bytes first = literal_list_at(strings, 0);
    size_t common = first.length;
    size_t longest = first.length;
    for (size_t i = 1; i < strings->count; i++) {
        const struct bytes other = literal_list_at(strings, i);
        size_t same = 0;
        while (same < min_size(common, other.length) &&
               other.data[other.length - 1 - same] == first.data[first.length - 1 - same]) {
            same++;
        }
        common = same;
        longest = max_size(longest, other.length);
    }
    if (2 * common > literal_list_shortest(strings) && first.data[first.length - common] == '\n') {
        struct literal_list end = {0};
        literal_list_add(&end, bytes_slice(first, first.length - common, first.length));
        literal_list_free(strings);
        *strings = end;
        required->lead =
            min_size(required->lead + LONGEST_FORM_RATIO * (longest - common), ENDLESS);
    }
}

/* Empties the list. */
static void add_literals(struct skip_plan *plan, struct required_literals *required,
                         const struct query *query) {
    struct literal_list *strings = &required->strings;
    struct literal_skip *skip = &plan->literals[plan->literal_count++];
    *skip = (struct literal_skip){
        .lead = required->lead, .count = strings->count, .ignore_case = query->ignore_case};
    struct literal_list folded = {0};
    for (size_t i = 0; i < strings->count; i++) {
        case_append_literal(&folded.bytes, literal_list_at(strings, i), query);
        literal_list_close(&folded);
        if (i < FEW_STRINGS) {
            literal_list_add(&skip->sample, literal_list_at(&folded, i));
        }
    }
    literal_list_free(strings);
    skip->matcher = matcher_for_literals(&folded, query);
}

void skip_plan_init(struct skip_plan *plan, const struct expression *expression,
                    const struct query *query) {
    const struct node *tree = expression->trimmed;
    const struct traits traits = node_traits(tree);
    *plan = (struct skip_plan){
        .expression = expression,
        .kernels = vector_best(),
        .reach = traits.longest,
        .spans_words = byte_set_has(&expression->alphabet.used, ' '),
    };
    struct query anywhere = *query;
    anywhere.extent = EXTENT_ANY;
    anywhere.ignore_case = traits.ignores_case;

    /* To a DFA that reads UTF-8, a stray byte is not found inside a character. */
    const bool strings_are_bytes = !(traits.has_strays && expression->alphabet.is_wide);
    struct required_literals lists[MAX_LITERAL_SKIPS] = {0};
    plan->literals_suffice = strings_are_bytes && find_equivalent_literals(tree, &lists[0].strings);
    const size_t count =
        plan->literals_suffice ? 1 : find_required_literals(tree, lists, MAX_LITERAL_SKIPS);
    for (size_t i = 0; i < count; i++) {
        if (query->rules.multiline) {
            keep_common_end(&lists[i]);
        }
        add_literals(plan, &lists[i], &anywhere);
    }
    /* Where no string is required, or it is common, bit streams are commonly 2 to 3 times as quick
     * as the DFA in lanes, and 8 times where that has many states. */
    if (query->tuning.engine != ENGINE_STRATEGY && !query->rules.multiline) {
        plan->streams = stream_program_new(tree, &expression->alphabet, plan->kernels);
    }
}

void skip_plan_free(struct skip_plan *plan) {
    for (size_t i = 0; i < plan->literal_count; i++) {
        matcher_free(plan->literals[i].matcher);
        literal_list_free(&plan->literals[i].sample);
    }
    free(plan->streams);
}

double literal_skip_cost(const struct skip_plan *plan, const struct literal_skip *skip) {
    const struct vector_kernels *kernels = plan->kernels;
    const struct bytes bytes = buffer_bytes(&skip->sample.bytes);
    const bool folds = skip->ignore_case && plan->expression->alphabet.is_wide &&
                       ascii_prefix(bytes) < bytes.length;
    double cost = COST_GRAM_BYTE;
    if (skip->count == 1) {
        cost = kernels->skip_bytes ? PROBES_FOR_ONE * cost_of_probe(kernels->width)
                                   : COST_LANE_STEP / (double)max_size(bytes.length, 1);
    } else if (skip->count <= FEW_STRINGS && kernels->skip_nibbles) {
        cost = PROBES_FOR_FEW * cost_of_probe(kernels->width);
    }
    return cost + (folds ? COST_FOLDING_BYTE : 0);
}

double literal_skip_frequency(const struct literal_skip *skip, const struct model *model) {
    double frequency = 0;
    for (size_t i = 0; i < skip->sample.count; i++) {
        const struct bytes string = literal_list_at(&skip->sample, i);
        double chance = 1;
        for (size_t j = 0; j < min_size(string.length, FILTERED_WINDOW); j++) {
            chance *= symbol_probability(model, string.data[j], skip->ignore_case);
        }
        frequency += chance;
    }
    return frequency * (double)skip->count / (double)max_size(skip->sample.count, 1);
}
