#include "cli/analyze/options.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "cli/analyze/request.h"
#include "cli/options/option_value.h"

#define OPTION_CONTEXT struct analyze_request

enum { MAX_HORIZON = 1000000, MAX_EXCERPT = 4096 };

/* Edges are numbered in 32 bits, and a state of ordinary weight has up to 16. */
#define MAX_STATES (128 * MIB)

static const struct option_spec text_options[] = {
    OPTION_VALUE(
        NO_LETTER, "model", "SPEC",
        "the iid model: a=0.1,b=0.9, uniform or @FILE (default: the text's frequencies, or else "
        "uniform)",
        TEXT_IN(model)),
    OPTION_VALUE(
        ANALYZE_ALPHABET, "alphabet", "BYTES",
        "what uniform is uniform over (default: the bytes of the text, or else of the patterns)",
        TEXT_IN(alphabet)),
    OPTION_VALUE(NO_LETTER, "text", "FILE",
                 "the text to run on, or to take the model from; - is standard input",
                 TEXT_IN(text)),
    OPTION_FLAG(NO_LETTER, "raw", "take the text byte for byte: do not unpack or decode it",
                .age = SINCE_0_2, SETS(raw, true)),
};

static const struct option_spec pattern_options[] = {
    OPTION_VALUE('e', "pattern", "PATTERN",
                 "search for all these at once, as a set; may be repeated", .age = SINCE_0_3),
    OPTION_FLAG(NO_LETTER, "literal",
                "take each PATTERN byte for byte, with no escapes such as \\n and \\xNN",
                .age = SINCE_0_2, SETS(literal, true)),
    OPTION_FLAG(ANALYZE_ALL, "all", "every pattern of the length over the model's alphabet",
                SETS(all, true)),
    OPTION_VALUE(NO_LETTER, "random", "NUM",
                 "NUM patterns of the length, drawn from the text, or else from the model",
                 COUNT_IN(random_count, 1, ANALYZE_MAX_PATTERNS)),
    OPTION_VALUE(NO_LETTER, "length", "NUM", "the length for --all and --random",
                 COUNT_IN(length, 1, CLASSIC_MAX_MACHINE_LENGTH)),
    OPTION_VALUE(NO_LETTER, "seed", "NUM", "the seed for --random and --simulate (default 1)",
                 COUNT_IN(seed, 0, UINT64_MAX)),
};

static const struct option_spec algorithm_options[] = {
    OPTION_VALUE(NO_LETTER, "algorithm", "LIST", "names from the list below, between commas",
                 TEXT_IN(algorithms)),
    OPTION_VALUE(NO_LETTER, "horizon", "NUM",
                 "steps that the K-Heuristic looks ahead (default K+10)",
                 COUNT_IN(horizon, 1, MAX_HORIZON)),
    OPTION_VALUE(NO_LETTER, "max-states", "NUM",
                 "the most states in an expansion (default 1M) or a drawing (default 2K)",
                 SIZE_IN(max_states, 1, MAX_STATES)),
};

static const struct option_spec output_options[] = {
    OPTION_VALUE(ANALYZE_FORMAT, "format", "FORMAT", "how to print the result",
                 .choices = "table|tsv|json|latex|svg"),
    OPTION_FLAG(ANALYZE_ACCESSES, "accesses", "also show how many accesses were made",
                .age = SINCE_0_2, SETS(accesses, true)),
    OPTION_OPTIONAL(ANALYZE_SIMULATE, "simulate", "SIZE",
                    "check each speed on SIZE bytes drawn from the model (default 1M)"),
    OPTION_VALUE(ANALYZE_OFFSET, "offset", "NUM",
                 "trace the text around this byte (default: around the first occurrence)",
                 .age = SINCE_0_2, SIZE_IN(offset, 0, UINT64_MAX)),
    OPTION_VALUE(ANALYZE_WIDTH, "width", "NUM", "trace so many bytes (default: a line's worth)",
                 .age = SINCE_0_2, COUNT_IN(width, 1, MAX_EXCERPT)),
    OPTION_FLAG(ANALYZE_EXPAND, "expand", "draw the machine's full-memory expansion",
                SETS(expand, true)),
    OPTION_FLAG(NO_LETTER, "no-sandbox", "keep the rights that are otherwise given up",
                .age = SINCE_0_2, SETS(no_sandbox, true)),
    OPTION_FLAG('h', "help", "print this help and exit", SETS(action, ACTION_HELP)),
    OPTION_FLAG(NO_LETTER, "version", "print the version and exit", SETS(action, ACTION_VERSION)),
};

_Static_assert(COUNT_OF(text_options) + COUNT_OF(pattern_options) + COUNT_OF(algorithm_options) +
                       COUNT_OF(output_options) ==
                   ANALYZE_OPTION_COUNT,
               "the count is stale");

static void note_given(struct analyze_request *request, const struct option_spec *option) {
    for (size_t i = 0; i < request->given_count; i++) {
        if (request->given[i] == option) {
            return;
        }
    }
    request->given[request->given_count++] = option;
}

static void take_option(void *context, const struct option_spec *option, const char *value) {
    struct analyze_request *request = context;
    note_given(request, option);
    request->has_offset |= option->id == ANALYZE_OFFSET;
    if (option->id == ANALYZE_ALPHABET && value[0] == '\0') {
        option_reject(option, value, "at least one byte");
    } else if (option->id == 'e') {
        if (request->member_count == SET_MAX_STRINGS) {
            diag_fatal("a set may have at most %d patterns", SET_MAX_STRINGS);
        }
        request->members[request->member_count++] = value;
    } else if (option->id == ANALYZE_FORMAT) {
        request->format = (enum analyze_format)option_choice(option, value);
    } else if (option->id == ANALYZE_SIMULATE) {
        request->simulation_size = value ? (size_t)option_size(option, value, KIB, GIB) : MIB;
    }
}

static const struct option_group *const groups[] = {
    &(const struct option_group){"Model and text", text_options, COUNT_OF(text_options),
                                 take_option},
    &(const struct option_group){"Patterns", pattern_options, COUNT_OF(pattern_options),
                                 take_option},
    &(const struct option_group){"Machines", algorithm_options, COUNT_OF(algorithm_options),
                                 take_option},
    &(const struct option_group){"Output", output_options, COUNT_OF(output_options), take_option},
};

const struct option_table analyze_options = {
    .program = "kgrep-analyze",
    .usage = "Usage: kgrep-analyze COMMAND [OPTION]... PATTERN...\n"
             "Study pattern matching algorithms by their speed: bytes of text per access.\n"
             "\n"
             "Commands, each with its own --help:\n"
             "  speed    compute asymptotic speeds under an iid model\n"
             "  measure  measure average speeds on a text\n"
             "  trace    show which bytes of a text each algorithm reads\n"
             "  draw     print a machine or a lattice for Graphviz\n",
    .examples = ANALYZE_ALGORITHMS_HELP
    "\n"
    "Examples:\n"
    "  kgrep-analyze speed --model=a=0.1,b=0.9 --all --length=4\n"
    "  kgrep-analyze measure --text=genome.txt --random=5 --length=30\n"
    "  kgrep-analyze measure --text=book.txt -e whale -e harpoon -e Ahab\n"
    "  kgrep-analyze trace --text=book.txt whale\n"
    "  kgrep-analyze draw --algorithm=fastest abb | dot -Tsvg >abb.svg\n",
    .groups = groups,
    .group_count = COUNT_OF(groups),
};
