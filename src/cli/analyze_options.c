#include "cli/analyze_options.h"

#include "base/alloc.h"

static const struct option_spec text_options[] = {
    {ANALYZE_MODEL, "model", NULL, ARGUMENT_REQUIRED, "SPEC", NULL,
     "the iid model: a=0.1,b=0.9, uniform or @FILE (default: the text's frequencies, or else "
     "uniform)"},
    {ANALYZE_ALPHABET, "alphabet", NULL, ARGUMENT_REQUIRED, "BYTES", NULL,
     "what uniform is uniform over (default: the bytes of the text, or else of the patterns)"},
    {ANALYZE_TEXT, "text", NULL, ARGUMENT_REQUIRED, "FILE", NULL,
     "the text to measure on, or to take the model from; - is standard input"},
};

static const struct option_spec pattern_options[] = {
    {ANALYZE_ALL, "all", NULL, ARGUMENT_NONE, NULL, NULL,
     "every pattern of the length over the model's alphabet"},
    {ANALYZE_RANDOM, "random", NULL, ARGUMENT_REQUIRED, "NUM", NULL,
     "NUM patterns of the length, drawn from the text, or else from the model"},
    {ANALYZE_LENGTH, "length", NULL, ARGUMENT_REQUIRED, "NUM", NULL,
     "the length for --all and --random"},
    {ANALYZE_SEED, "seed", NULL, ARGUMENT_REQUIRED, "NUM", NULL,
     "the seed for --random and --simulate (default 1)"},
};

static const struct option_spec algorithm_options[] = {
    {ANALYZE_ALGORITHM, "algorithm", NULL, ARGUMENT_REQUIRED, "LIST", NULL,
     "names from the list below, between commas"},
    {ANALYZE_HORIZON, "horizon", NULL, ARGUMENT_REQUIRED, "NUM", NULL,
     "steps that the K-Heuristic looks ahead (default K+10)"},
    {ANALYZE_MAX_STATES, "max-states", NULL, ARGUMENT_REQUIRED, "NUM", NULL,
     "the most states in an expansion (default 1M) or a drawing (default 2K)"},
};

static const struct option_spec output_options[] = {
    {ANALYZE_FORMAT, "format", NULL, ARGUMENT_REQUIRED, "FORMAT", "table|tsv|json|latex",
     "how to print the speeds"},
    {ANALYZE_SIMULATE, "simulate", NULL, ARGUMENT_OPTIONAL, "SIZE", NULL,
     "speed: check each figure on SIZE bytes drawn from the model (default 1M)"},
    {ANALYZE_EXPAND, "expand", NULL, ARGUMENT_NONE, NULL, NULL,
     "draw: the machine's full-memory expansion"},
    {ANALYZE_HELP, "help", NULL, ARGUMENT_NONE, NULL, NULL, "print this help and exit"},
    {ANALYZE_VERSION, "version", NULL, ARGUMENT_NONE, NULL, NULL, "print the version and exit"},
};

static const struct option_group groups[] = {
    {.title = "Model and text", .options = text_options, .count = COUNT_OF(text_options)},
    {.title = "Patterns", .options = pattern_options, .count = COUNT_OF(pattern_options)},
    {.title = "Machines", .options = algorithm_options, .count = COUNT_OF(algorithm_options)},
    {.title = "Output", .options = output_options, .count = COUNT_OF(output_options)},
};

const struct option_table analyze_options = {
    .program = "kgrep-analyze",
    .usage = "Usage: kgrep-analyze speed [OPTION]... PATTERN...\n"
             "  or:  kgrep-analyze measure --text=FILE [OPTION]... PATTERN...\n"
             "  or:  kgrep-analyze draw --algorithm=NAME [OPTION]... PATTERN\n"
             "Compute the asymptotic speed of pattern matching algorithms under an iid model,\n"
             "measure their average speed on a text, or draw their machines for Graphviz.\n"
             "Speed is bytes of text per access.\n",
    .examples = "Algorithms:\n"
                "  naive mp kmp quicksearch horspool fjs tvsbs ebom hashq shift-and automaton\n"
                "  heuristicK (K from 1), refined, fastest, brute-force; uniform-NAME builds one\n"
                "  of these four from the uniform model. draw also takes lattice and sublatticeK.\n"
                "\n"
                "Examples:\n"
                "  kgrep-analyze speed --model=a=0.1,b=0.9 --all --length=4\n"
                "  kgrep-analyze measure --text=genome.txt --random=5 --length=30\n"
                "  kgrep-analyze draw --algorithm=fastest abb | dot -Tsvg >abb.svg\n",
    .groups = groups,
    .group_count = COUNT_OF(groups),
};
