/* The options of kgrep-analyze. */
#pragma once

#include "cli/options/option_table.h"

/* Those that do more than store a value, or that only some commands take. */
enum analyze_option {
    ANALYZE_ALPHABET = OPTION_LONG_ONLY,
    ANALYZE_ALL,
    ANALYZE_FORMAT,
    ANALYZE_ACCESSES,
    ANALYZE_SIMULATE,
    ANALYZE_OFFSET,
    ANALYZE_WIDTH,
    ANALYZE_EXPAND,
};

enum { ANALYZE_OPTION_COUNT = 22 };

#define ANALYZE_ALGORITHMS_HELP                                                                    \
    "Algorithms:\n"                                                                                \
    "  naive mp kmp quicksearch horspool fjs tvsbs ebom hashq shift-and automaton\n"               \
    "  heuristicK (K from 1), refined, fastest, brute-force; uniform-NAME builds one\n"            \
    "  of these four from the uniform model.\n"                                                    \
    "  For a set: aho-corasick, set-horspool, sbom, heuristicK and fastest.\n"

extern const struct option_table analyze_options;
