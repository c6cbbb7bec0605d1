/* kgrep-analyze's command line, as it was given. */
#pragma once

#include "cli/analyze/usage.h"
#include "machine/algorithm.h"

enum analyze_action { ACTION_RUN, ACTION_HELP, ACTION_VERSION };

/* In the order of the choices of --format. */
enum analyze_format { FORMAT_TABLE, FORMAT_TSV, FORMAT_JSON, FORMAT_LATEX, FORMAT_SVG };

/* What was not given is NULL or 0. */
struct analyze_request {
    enum analyze_action action;
    enum analyze_command command;
    const struct option_spec *given[ANALYZE_OPTION_COUNT]; /* each option once */
    size_t given_count;
    char **patterns;
    size_t pattern_count;
    const char *members[SET_MAX_STRINGS]; /* of the set that -e gives in their place */
    size_t member_count;
    bool literal;
    const char *model;
    const char *alphabet;
    const char *text;
    bool raw;
    bool no_sandbox;
    bool all;
    size_t random_count;
    size_t length;
    uint64_t seed;
    const char *algorithms;
    unsigned horizon;
    size_t max_states;
    enum analyze_format format;
    bool accesses;
    size_t simulation_size;
    bool has_offset;
    uint64_t offset;
    size_t width;
    bool expand;
};

enum { ANALYZE_MAX_PATTERNS = 65536 };

/* A command line that makes no sense ends the program with a message and status 2. So does an
 * unknown name in the two functions below. */
struct analyze_request analyze_request_parse(int argc, char **argv);

struct algorithm algorithm_named(const struct analyze_request *request, struct bytes name);

#define RIVALS_FOR_SETS "aho-corasick,set-horspool,sbom"

/* Those of --algorithm, or else of the list `usual`. The caller frees the array. */
struct algorithm *requested_algorithms(const struct analyze_request *request, const char *usual,
                                       size_t *count);
