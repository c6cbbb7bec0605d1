/* What to look for, and which lines that selects. */
#include "cli/kgrep/groups/groups.h"

#include "base/diag.h"

#include <inttypes.h>

enum { OPTION_NO_IGNORE_CASE = OPTION_LONG_ONLY, OPTION_AND, OPTION_NOT };

static const struct option_spec options[] = {
    OPTION_FLAG('F', "fixed-strings", "patterns are fixed strings"),
    OPTION_FLAG('E', "extended-regexp", "patterns are POSIX extended expressions"),
    OPTION_FLAG('G', "basic-regexp", "patterns are POSIX basic expressions"),
    OPTION_FLAG('P', "perl-regexp", "patterns are PCRE2 expressions"),
    OPTION_VALUE('e', "regexp", "PATTERN", "search for PATTERN; may be repeated"),
    OPTION_VALUE('f', "file", "FILE", "search for each line of FILE"),
    OPTION_VALUE(OPTION_AND, "and", "PATTERN", "a line must match PATTERN as well",
                 .age = SINCE_0_2),
    OPTION_VALUE(OPTION_NOT, "not", "PATTERN", "a line must not match PATTERN", .age = SINCE_0_2),
    OPTION_FLAG('i', "ignore-case", "match upper and lower case alike"),
    OPTION_FLAG('S', "smart-case", "as -i, unless the pattern has a capital", .age = SINCE_0_2),
    OPTION_FLAG(OPTION_NO_IGNORE_CASE, "no-ignore-case", "undo an earlier -i or -S"),
    OPTION_FLAG(NO_LETTER, "unicode", "words, and the classes of -P, are those of Unicode",
                .age = SINCE_0_2, SETS(settings.query.rules.unicode, true)),
    OPTION_FLAG(NO_LETTER, "no-unicode", "undo an earlier --unicode", .age = SINCE_0_3,
                SETS(settings.query.rules.unicode, false)),
    OPTION_FLAG(NO_LETTER, "normalize", "match composed and decomposed accents alike",
                .age = SINCE_0_2, SETS(settings.query.normalize, true)),
    OPTION_FLAG('w', "word-regexp", "a match must be a whole word", SETS(whole_words, true)),
    OPTION_FLAG('x', "line-regexp", "a match must be a whole line", SETS(whole_lines, true)),
    OPTION_FLAG('v', "invert-match", "select the lines that do not match",
                SETS(settings.lines.invert, true)),
    OPTION_VALUE('m', "max-count", "NUM", "leave each file after NUM selected lines"),
    OPTION_FLAG(NO_LETTER, "stop-on-nonmatch",
                "leave each file after its first run of selected lines", .age = SINCE_0_3,
                SETS(settings.lines.stops_at_gap, true)),
    OPTION_FLAG('F', "fixed-regexp", NULL),
    OPTION_FLAG('y', NULL, NULL),
};

static void choose_syntax(struct request *request, const struct option_spec *option,
                          enum syntax syntax) {
    if (!request->last_syntax_wins && request->syntax && request->syntax->id != option->id) {
        diag_fatal("conflicting matchers specified: -%c and -%c", request->syntax->id, option->id);
    }
    request->syntax = option;
    request->settings.query.syntax = syntax;
    request->settings.fixed_given = syntax == SYNTAX_FIXED;
}

/* As in GNU grep, a negative count is no limit. */
static uint64_t read_max_count(const struct option_spec *option, const char *value) {
    char *end;
    const bool negative = strtoimax(value, &end, 10) < 0 && !*end;
    return negative ? UINT64_MAX : option_count(option, value, 0, UINT64_MAX);
}

static void apply(void *context, const struct option_spec *option, const char *value) {
    struct request *request = context;
    struct settings *settings = &request->settings;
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
    case OPTION_AND:
        pattern_sources_add(&request->required, PATTERNS_IN_TEXT, value);
        break;
    case OPTION_NOT:
        pattern_sources_add(&request->excluded, PATTERNS_IN_TEXT, value);
        break;
    case 'i':
    case 'y':
    case 'S':
    case OPTION_NO_IGNORE_CASE:
        settings->query.ignore_case = option->id == 'i' || option->id == 'y';
        request->smart_case = option->id == 'S';
        break;
    case 'm':
        settings->lines.max_count = read_max_count(option, value);
        break;
    default:
        break;
    }
}

const struct option_group pattern_options = {"Patterns", options, COUNT_OF(options), apply};
