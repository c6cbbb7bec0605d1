#include "cli/analyze/request.h"

#include "base/alloc.h"
#include "base/diag.h"

#define COMMAND_NAMES "speed, measure, trace or draw"

enum { DEFAULT_SEED = 1 };

static void require(const struct analyze_request *request, bool condition, const char *complaint) {
    if (!condition) {
        diag("%s", complaint);
        usage_error(request->command);
    }
}

static void check_options(const struct analyze_request *request) {
    for (size_t i = 0; i < request->given_count; i++) {
        const enum analyze_option option = (enum analyze_option)request->given[i]->id;
        if (!command_takes(request->command, option)) {
            struct buffer commands = {0};
            append_commands_taking(&commands, option);
            diag("--%s goes with %s", request->given[i]->name, buffer_text(&commands));
            buffer_free(&commands);
            usage_error(request->command);
        }
    }
    const bool traces = request->command == COMMAND_TRACE;
    require(request, traces || request->format != FORMAT_SVG, "--format=svg goes with trace");
    require(request, !traces || request->format == FORMAT_SVG || request->format == FORMAT_TABLE,
            "trace takes --format=table or --format=svg");
    require(request, request->command != COMMAND_MEASURE || request->text, "measure needs --text");
    require(request, !traces || request->text, "trace needs --text");
    require(request, request->command != COMMAND_DRAW || request->algorithms,
            "draw needs --algorithm");
    require(request,
            request->command != COMMAND_SPEED || !request->accesses || request->simulation_size > 0,
            "--accesses needs a text to count them on: use measure, or add --simulate");
}

static void check_patterns(const struct analyze_request *request) {
    const bool generates = request->all || request->random_count > 0;
    const bool has_set = request->member_count > 0;
    const size_t count = request->pattern_count + request->random_count + has_set;
    require(request, !has_set || (count == 1 && !generates),
            "-e gives one set, which goes with no other pattern; put -e before each");
    require(request, request->command != COMMAND_DRAW || count == 1, "draw takes one pattern");
    require(request, request->command != COMMAND_TRACE || count == 1, "trace takes one pattern");
    require(request, generates || count > 0, "no pattern: give some, or --all or --random");
    require(request, !generates || request->length > 0, "--all and --random need --length");
    require(request, generates || request->length == 0, "--length goes with --all or --random");
    for (size_t i = 0; i < request->pattern_count + request->member_count; i++) {
        require(request, *(has_set ? request->members[i] : request->patterns[i]) != '\0',
                "a pattern must not be empty");
    }
}

struct analyze_request analyze_request_parse(int argc, char **argv) {
    struct analyze_request request = {.seed = DEFAULT_SEED};
    /* The command usually comes first, and then a bad option is answered with its usage. */
    const struct option_table table = command_options(command_named(argc > 1 ? argv[1] : ""));
    const int first = options_parse(&table, argc, argv, &request);
    request.command = command_named(first < argc ? argv[first] : "");
    if (request.action != ACTION_RUN) {
        return request;
    }
    require(&request, first < argc, "no command: expected " COMMAND_NAMES);
    if (request.command == COMMAND_NONE) {
        diag("unknown command '%s': expected " COMMAND_NAMES, argv[first]);
        usage_error(COMMAND_NONE);
    }
    request.patterns = argv + first + 1;
    request.pattern_count = (size_t)(argc - first - 1);
    check_options(&request);
    check_patterns(&request);
    return request;
}

struct algorithm algorithm_named(const struct analyze_request *request, struct bytes name) {
    struct algorithm algorithm;
    if (!algorithm_from_name(&algorithm, name)) {
        diag("unknown algorithm '%.*s'", (int)name.length, (const char *)name.data);
        usage_error(request->command);
    }
    return algorithm;
}

struct algorithm *requested_algorithms(const struct analyze_request *request, const char *usual,
                                       size_t *count) {
    const char *list = request->algorithms ? request->algorithms : usual;
    struct algorithm *algorithms = NULL;
    size_t capacity = 0;
    for (*count = 0;; list++) {
        const struct bytes name = {(const uint8_t *)list, strcspn(list, ",")};
        APPEND(algorithms, *count, capacity, algorithm_named(request, name));
        list += name.length;
        if (*list == '\0') {
            return algorithms;
        }
    }
}
