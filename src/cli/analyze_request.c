#include "cli/analyze_request.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "cli/analyze_options.h"
#include "cli/option_value.h"

enum { MAX_HORIZON = 1000000, DEFAULT_SEED = 1 };

/* Edges are numbered in 32 bits, and a state of ordinary weight has up to 16. */
#define MAX_STATES (128 * MIB)

static void take_option(void *context, const struct option_spec *option, const char *value) {
    struct analyze_request *request = context;
    switch ((enum analyze_option)option->id) {
    case ANALYZE_MODEL:
        request->model = value;
        break;
    case ANALYZE_ALPHABET:
        if (value[0] == '\0') {
            option_reject(option, value, "at least one byte");
        }
        request->alphabet = value;
        break;
    case ANALYZE_TEXT:
        request->text = value;
        break;
    case ANALYZE_ALL:
        request->all = true;
        break;
    case ANALYZE_RANDOM:
        request->random_count = (size_t)option_count(option, value, 1, ANALYZE_MAX_PATTERNS);
        break;
    case ANALYZE_LENGTH:
        request->length = (size_t)option_count(option, value, 1, CLASSIC_MAX_MACHINE_LENGTH);
        break;
    case ANALYZE_SEED:
        request->seed = option_count(option, value, 0, UINT64_MAX);
        break;
    case ANALYZE_ALGORITHM:
        request->algorithms = value;
        break;
    case ANALYZE_HORIZON:
        request->horizon = (unsigned)option_count(option, value, 1, MAX_HORIZON);
        break;
    case ANALYZE_MAX_STATES:
        request->max_states = (size_t)option_size(option, value, 1, MAX_STATES);
        break;
    case ANALYZE_FORMAT:
        request->has_format = true;
        request->format = (enum table_format)option_choice(option, value);
        break;
    case ANALYZE_SIMULATE:
        request->simulation_size = value ? (size_t)option_size(option, value, KIB, GIB) : MIB;
        break;
    case ANALYZE_EXPAND:
        request->expand = true;
        break;
    case ANALYZE_HELP:
        request->command = COMMAND_HELP;
        break;
    case ANALYZE_VERSION:
        request->command = COMMAND_VERSION;
        break;
    }
}

static void require(bool condition, const char *complaint) {
    if (!condition) {
        diag("%s", complaint);
        options_usage_error(&analyze_options);
    }
}

static enum analyze_command command_named(const char *name) {
    static const char *const names[] = {
        [COMMAND_SPEED] = "speed", [COMMAND_MEASURE] = "measure", [COMMAND_DRAW] = "draw"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(name, names[i]) == 0) {
            return (enum analyze_command)i;
        }
    }
    diag("unknown command '%s': expected speed, measure or draw", name);
    options_usage_error(&analyze_options);
}

static void check(const struct analyze_request *request) {
    const bool generates = request->all || request->random_count > 0;
    require(generates || request->pattern_count > 0, "no pattern: give some, or --all or --random");
    require(!generates || request->length > 0, "--all and --random need --length");
    require(generates || request->length == 0, "--length goes with --all or --random");
    for (size_t i = 0; i < request->pattern_count; i++) {
        require(request->patterns[i][0] != '\0', "a pattern must not be empty");
    }
    require(request->command != COMMAND_MEASURE || request->text, "measure needs --text");
    require(request->command == COMMAND_SPEED || request->simulation_size == 0,
            "--simulate goes with speed");
    if (request->command == COMMAND_DRAW) {
        require(request->algorithms != NULL, "draw needs --algorithm");
        require(!request->all && request->pattern_count + request->random_count == 1,
                "draw takes one pattern");
        require(!request->has_format, "--format goes with speed or measure");
    } else {
        require(!request->expand, "--expand goes with draw");
    }
}

struct analyze_request analyze_request_parse(int argc, char **argv) {
    struct analyze_request request = {.seed = DEFAULT_SEED};
    const int first = options_parse(&analyze_options, argc, argv, take_option, &request);
    if (request.command == COMMAND_HELP || request.command == COMMAND_VERSION) {
        return request;
    }
    require(first < argc, "no command: expected speed, measure or draw");
    request.command = command_named(argv[first]);
    request.patterns = argv + first + 1;
    request.pattern_count = (size_t)(argc - first - 1);
    check(&request);
    return request;
}
