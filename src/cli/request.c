#include "cli/request.h"

#include "base/alloc.h"
#include "cli/kgrep_options.h"
#include "cli/list_file.h"
#include "cli/option_value.h"

#include <ctype.h>
#include <inttypes.h>
#include <strings.h>

/* Each set_ function takes one group of the table, and ignores any other option. An array
 * that option_choice indexes follows the order of that option's choices. */

static void choose_syntax(struct request *request, const struct option_spec *option,
                          enum syntax syntax) {
    if (request->syntax && request->syntax->id != option->id) {
        diag_fatal("conflicting matchers specified: -%c and -%c", request->syntax->id, option->id);
    }
    request->syntax = option;
    request->settings.query.syntax = syntax;
}

/* As in GNU grep, a negative count is no limit. */
static uint64_t read_max_count(const struct option_spec *option, const char *value) {
    char *end;
    const bool negative = strtoimax(value, &end, 10) < 0 && !*end;
    return negative ? UINT64_MAX : option_count(option, value, 0, UINT64_MAX);
}

static void set_patterns(struct request *request, const struct option_spec *option,
                         const char *value) {
    struct search_settings *settings = &request->settings;
    switch (option->id) {
    case 'F':
        choose_syntax(request, option, SYNTAX_FIXED);
        break;
    case 'E':
        choose_syntax(request, option, SYNTAX_EXTENDED);
        break;
    case 'G':
        choose_syntax(request, option, SYNTAX_BASIC);
        break;
    case 'P':
        choose_syntax(request, option, SYNTAX_PERL);
        break;
    case 'e':
        pattern_sources_add(&request->patterns, PATTERNS_IN_TEXT, value);
        break;
    case 'f':
        pattern_sources_add(&request->patterns, PATTERNS_IN_FILE, value);
        break;
    case 'i':
    case 'y':
        settings->query.ignore_case = true;
        break;
    case KGREP_NO_IGNORE_CASE:
        settings->query.ignore_case = false;
        break;
    case 'w':
        request->whole_words = true;
        break;
    case 'x':
        request->whole_lines = true;
        break;
    case 'v':
        settings->invert = true;
        break;
    case 'm':
        settings->max_count = read_max_count(option, value);
        break;
    default:
        break;
    }
}

static enum color_policy read_color(const struct option_spec *option, const char *value) {
    /* GNU grep takes two more words for each choice, and any case. */
    static const char *const words[][3] = {
        [COLOR_AUTO] = {"auto", "tty", "if-tty"},
        [COLOR_ALWAYS] = {"always", "yes", "force"},
        [COLOR_NEVER] = {"never", "no", "none"},
    };
    for (size_t policy = 0; value && policy < COUNT_OF(words); policy++) {
        for (size_t i = 0; i < COUNT_OF(words[policy]); i++) {
            if (strcasecmp(value, words[policy][i]) == 0) {
                return (enum color_policy)policy;
            }
        }
    }
    return (enum color_policy)option_choice(option, value);
}

static void set_output(struct request *request, const struct option_spec *option,
                       const char *value) {
    struct style *style = &request->settings.style;
    switch (option->id) {
    case 'c':
        request->count = true;
        break;
    case 'l':
        request->listing = MODE_FILES_WITH_MATCHES;
        break;
    case 'L':
        request->listing = MODE_FILES_WITHOUT_MATCH;
        break;
    case 'o':
        style->only_matching = true;
        break;
    case 'q':
        request->quiet = true;
        break;
    case 's':
        request->settings.no_messages = true;
        break;
    case 'n':
        style->line_number = true;
        break;
    case 'b':
        style->byte_offset = true;
        break;
    case 'H':
        style->names = NAMES_ALWAYS;
        break;
    case 'h':
        style->names = NAMES_NEVER;
        break;
    case KGREP_LABEL:
        request->settings.walk.label = value;
        break;
    case 'T':
        style->initial_tab = true;
        break;
    case 'Z':
        style->null_after_name = true;
        break;
    case KGREP_COLOR:
        request->color = read_color(option, value);
        break;
    case KGREP_LINE_BUFFERED:
        style->line_buffered = true;
        break;
    case 'u':
        diag("warning: -u is obsolete and changes nothing");
        break;
    default:
        break;
    }
}

/* No text has 2^63 lines, and stopping there lets the search add to a length without overflow. */
static struct context_length read_context(const struct option_spec *option, const char *value) {
    const uint64_t lines = option_count(option, value, 0, UINT64_MAX);
    return (struct context_length){true, lines < INT64_MAX ? lines : INT64_MAX};
}

static void set_context(struct request *request, const struct option_spec *option,
                        const char *value) {
    switch (option->id) {
    case 'A':
        request->after = read_context(option, value);
        break;
    case 'B':
        request->before = read_context(option, value);
        break;
    case 'C':
        request->around = read_context(option, value);
        break;
    case KGREP_GROUP_SEPARATOR:
    case KGREP_NO_GROUP_SEPARATOR:
        request->settings.style.group_separator = value;
        break;
    default:
        break;
    }
}

static void add_exclusion(struct name_filter *filter, struct bytes glob) {
    struct buffer copy = {0};
    buffer_append(&copy, glob);
    name_filter_add(filter, buffer_text(&copy), false);
    buffer_free(&copy);
}

/* As in GNU grep, white space at the end of a line is no part of the glob. */
static void exclude_from(struct name_filter *filter, const char *path) {
    struct buffer lines = {0};
    list_file_read(&lines, path,
                   &(struct unwrap_options){.max_nesting = UNWRAP_DEFAULT_NESTING,
                                            .max_decoder_memory = UNWRAP_DEFAULT_DECODER_MEMORY});
    for (struct bytes rest = buffer_bytes(&lines); rest.length > 0;) {
        struct bytes glob = list_take_line(&rest);
        while (glob.length > 0 && isspace(glob.data[glob.length - 1])) {
            glob.length--;
        }
        if (glob.length > 0) {
            add_exclusion(filter, glob);
        }
    }
    buffer_free(&lines);
}

static void exclude_directory(struct name_filter *filter, const char *value) {
    struct bytes glob = bytes_of(value);
    while (glob.length > 1 && glob.data[glob.length - 1] == '/') {
        glob.length--;
    }
    add_exclusion(filter, glob);
}

static void set_files(struct search_settings *settings, const struct option_spec *option,
                      const char *value) {
    static const enum directory_action directories[] = {DIRECTORIES_READ, DIRECTORIES_SKIP,
                                                        DIRECTORIES_RECURSE};
    static const enum device_action devices[] = {DEVICES_READ, DEVICES_SKIP};
    static const enum binary_action binaries[] = {BINARY_REPORT, BINARY_AS_TEXT,
                                                  BINARY_WITHOUT_MATCH};
    struct walk_options *walk = &settings->walk;
    switch (option->id) {
    case 'r':
    case 'R':
        walk->directory_action = DIRECTORIES_RECURSE;
        walk->follow_links |= option->id == 'R';
        break;
    case KGREP_INCLUDE:
    case KGREP_EXCLUDE:
        name_filter_add(&walk->files, value, option->id == KGREP_INCLUDE);
        break;
    case KGREP_EXCLUDE_FROM:
        exclude_from(&walk->files, value);
        break;
    case KGREP_EXCLUDE_DIR:
        exclude_directory(&walk->directories, value);
        break;
    case 'd':
        walk->directory_action = directories[option_choice(option, value)];
        break;
    case 'D':
        walk->device_action = devices[option_choice(option, value)];
        break;
    case KGREP_BINARY_FILES:
        settings->binary_action = binaries[option_choice(option, value)];
        break;
    case 'a':
        settings->binary_action = BINARY_AS_TEXT;
        break;
    case 'I':
        settings->binary_action = BINARY_WITHOUT_MATCH;
        break;
    case 'z':
        settings->query.rules.eol = '\0';
        settings->unwrap.null_data = true;
        break;
    default: /* -U too, which matters only on Windows */
        break;
    }
}

static void set_decoding(struct search_settings *settings, const struct option_spec *option,
                         const char *value) {
    struct unwrap_options *unwrap = &settings->unwrap;
    switch (option->id) {
    case KGREP_RAW:
        unwrap->raw = true;
        break;
    case KGREP_ENCODING:
        if (!*value || !unwrap_knows_encoding(value)) {
            option_reject(option, value, "an encoding that 'iconv -l' lists");
        }
        unwrap->encoding = value;
        break;
    case KGREP_MAX_NESTING:
        unwrap->max_nesting = (unsigned)option_count(option, value, 0, UNWRAP_DEEPEST_NESTING);
        break;
    case KGREP_MAX_EXPANSION:
        unwrap->max_expansion = option_size(option, value, 1, UINT64_MAX);
        break;
    case KGREP_MAX_DECODER_MEMORY:
        unwrap->max_decoder_memory = option_size(option, value, 1, UINT64_MAX);
        break;
    case KGREP_MAX_LINE: {
        const uint64_t size = option_size(option, value, 1, UINT64_MAX);
        settings->max_line = size < SIZE_MAX / 2 ? (size_t)size : SIZE_MAX / 2;
        break;
    }
    default:
        break;
    }
}

static void set_reports(struct search_settings *settings, const struct option_spec *option,
                        const char *value) {
    static const enum report_format formats[] = {REPORT_TEXT, REPORT_JSON};
    switch (option->id) {
    case KGREP_JSON:
        settings->style.json = true;
        break;
    case KGREP_COLUMN:
        settings->style.column = true;
        break;
    case KGREP_OVERLAP:
        settings->style.overlap = true;
        break;
    case KGREP_STATS:
        settings->stats = formats[option_choice(option, value)];
        break;
    case KGREP_COMPARE:
        settings->compare = formats[option_choice(option, value)];
        break;
    case KGREP_PROGRESS:
        settings->progress = true;
        break;
    default:
        break;
    }
}

static void set_tuning(struct request *request, const struct option_spec *option,
                       const char *value) {
    static const enum engine engines[] = {ENGINE_AUTO, ENGINE_STRATEGY, ENGINE_PCRE2};
    static const enum strategy_kind kinds[] = {STRATEGY_HEURISTIC, STRATEGY_FASTEST,
                                               STRATEGY_REFINED};
    struct search_settings *settings = &request->settings;
    struct tuning *tuning = &settings->query.tuning;
    switch (option->id) {
    case 'j':
        settings->threads = (unsigned)option_count(option, value, 1, MAX_THREADS);
        break;
    case KGREP_ENGINE:
        tuning->engine = engines[option_choice(option, value)];
        break;
    case KGREP_STRATEGY:
        tuning->kind = kinds[option_choice(option, value)];
        break;
    case 'K':
        tuning->order = (unsigned)option_count(option, value, 1, STRATEGY_MAX_LENGTH);
        break;
    case KGREP_SAMPLE:
        settings->sample_size =
            strcmp(value, "all") == 0 ? SAMPLE_ALL : option_size(option, value, 1, UINT64_MAX);
        request->sample_given = true;
        break;
    case KGREP_MODEL:
        request->model = value;
        break;
    case KGREP_BUFFER_SIZE:
        settings->block_size = (size_t)option_size(option, value, 1, GIB);
        break;
    default:
        break;
    }
}

static void take_option(void *context, const struct option_spec *option, const char *value) {
    struct request *request = context;
    struct search_settings *settings = &request->settings;
    set_patterns(request, option, value);
    set_output(request, option, value);
    set_context(request, option, value);
    set_files(settings, option, value);
    set_decoding(settings, option, value);
    set_reports(settings, option, value);
    set_tuning(request, option, value);
    request->help |= option->id == KGREP_HELP;
    request->version |= option->id == 'V';
}

int request_parse(struct request *request, int argc, char **argv) {
    *request = (struct request){0};
    request->settings = (struct search_settings){
        .query.rules.eol = '\n',
        .unwrap.max_nesting = UNWRAP_DEFAULT_NESTING,
        .unwrap.max_decoder_memory = UNWRAP_DEFAULT_DECODER_MEMORY,
        .style.group_separator = "--",
        .max_count = UINT64_MAX,
        .sample_size = DEFAULT_SAMPLE_SIZE,
        .block_size = DEFAULT_BLOCK_SIZE,
        .max_line = DEFAULT_MAX_LINE,
    };
    return options_parse(&kgrep_options, argc, argv, take_option, request);
}
