/* How the search is done. None of these changes its results. */
#include "cli/kgrep/groups/groups.h"

enum { OPTION_SAMPLE = OPTION_LONG_ONLY };

static const struct option_spec options[] = {
    OPTION_VALUE('j', "threads", "NUM", "use NUM threads (one for each usable core)",
                 .age = SINCE_0_1, COUNT_IN(settings.threads, 1, MAX_THREADS)),
    OPTION_VALUE(
        NO_LETTER, "engine", "ENGINE", "what finds the matches", .choices = "auto|strategy|pcre2",
        .age = SINCE_0_1,
        CHOICE_IN(settings.query.tuning.engine, ENGINE_AUTO, ENGINE_STRATEGY, ENGINE_PCRE2)),
    OPTION_VALUE(NO_LETTER, "strategy", "KIND", "which strategy to build",
                 .choices = "heuristic|fastest|refined", .age = SINCE_0_1,
                 CHOICE_IN(settings.query.tuning.kind, STRATEGY_HEURISTIC, STRATEGY_FASTEST,
                           STRATEGY_REFINED)),
    OPTION_VALUE('K', "order", "NUM", "the heuristic's order (chosen by the input's size)",
                 .age = SINCE_0_1, COUNT_IN(settings.query.tuning.order, 1, STRATEGY_MAX_LENGTH)),
    OPTION_VALUE(OPTION_SAMPLE, "sample", "SIZE",
                 "model the text on SIZE bytes of it, or all (64K)", .age = SINCE_0_1),
    OPTION_VALUE(NO_LETTER, "model", "SPEC",
                 "take no sample; SPEC is like a=0.1,b=0.9, or uniform, or @FILE", .age = SINCE_0_1,
                 TEXT_IN(model)),
    OPTION_VALUE(NO_LETTER, "buffer-size", "SIZE", "read and search SIZE bytes at a time (256K)",
                 .age = SINCE_0_1, SIZE_IN(settings.block_size, 1, GIB)),
    OPTION_VALUE(NO_LETTER, "dfa-size-limit", "SIZE",
                 "keep SIZE bytes of DFA states for each thread (16M)", .age = SINCE_0_2,
                 SIZE_IN(settings.query.tuning.dfa_size_limit, 1, GIB)),
};

static void apply(void *context, const struct option_spec *option, const char *value) {
    struct request *request = context;
    if (option->id == OPTION_SAMPLE) {
        request->settings.sampling.size =
            strcmp(value, "all") == 0 ? SAMPLE_ALL : option_size(option, value, 1, UINT64_MAX);
        request->sample_given = true;
    }
}

const struct option_group tuning_options = {"Tuning", options, COUNT_OF(options), apply};
