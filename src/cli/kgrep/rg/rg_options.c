/* ripgrep's options, in the groups of its help. Most mean what one of kgrep's does. */
#include "cli/kgrep/rg/rg.h"

#include "base/diag.h"
#include "cli/kgrep/groups/groups.h"
#include "cli/kgrep/options.h"
#include "cli/kgrep/rg/rg_request.h"

#undef OPTION_CONTEXT
#define OPTION_CONTEXT struct rg_request

#define SAME .means = SAME_NAME
#define NEGATION(name, ...) OPTION_FLAG(NO_LETTER, name, NULL, __VA_ARGS__)
#define SETTING(field, constant) SETS(common.settings.field, constant)

enum {
    OPTION_CRLF = OPTION_LONG_ONLY,
    OPTION_PRE,
    OPTION_NO_ENCODING,
    OPTION_SIZE,
    OPTION_IGNORE_FILE,
    OPTION_NO_IGNORE,
    OPTION_IGNORE,
    OPTION_PASSTHRU,
    OPTION_SEPARATOR,
    OPTION_NO_JSON,
    OPTION_GENERATE,
};

static const struct option_spec input_rows[] = {
    OPTION_VALUE('e', "regexp", "PATTERN", "search for PATTERN; may be repeated", SAME),
    OPTION_VALUE('f', "file", "FILE", "search for each line of FILE", SAME),
    OPTION_VALUE(OPTION_PRE, "pre", "COMMAND", "search what COMMAND prints for each file", SAME),
    NEGATION("no-pre", TEXT_IN(common.settings.unwrap.preprocessor)),
    OPTION_VALUE(NO_LETTER, "pre-glob", "GLOB", "only for the files like GLOB", SAME),
    OPTION_FLAG('z', "search-zip", "decompress the files that are named so",
                SETTING(unwrap.by_suffix, true)),
    NEGATION("no-search-zip", SETTING(unwrap.by_suffix, false)),
    OPTION_FLAG(NO_LETTER, "index", "skip the files that kg's index rules out (not ripgrep's)",
                SAME),
    NEGATION("no-index", SAME),
};

static const struct option_spec search_rows[] = {
    OPTION_FLAG('s', "case-sensitive", "match case exactly (the default)",
                .means = "no-ignore-case"),
    OPTION_FLAG('i', "ignore-case", "match upper and lower case alike", SAME),
    OPTION_FLAG('S', "smart-case", "as -i, unless the pattern has a capital", SAME),
    OPTION_FLAG('F', "fixed-strings", "patterns are fixed strings", SETS(is_fixed, true)),
    NEGATION("no-fixed-strings", SETS(is_fixed, false)),
    OPTION_FLAG('P', "pcre2", "patterns are PCRE2 expressions", SETS(engine, RG_ENGINE_PCRE2)),
    NEGATION("no-pcre2", .alias = "no-auto-hybrid-regex", SETS(engine, RG_ENGINE_DEFAULT)),
    OPTION_VALUE(NO_LETTER, "engine", "ENGINE", "the syntax", .choices = "default|pcre2|auto",
                 CHOICE_IN(engine, RG_ENGINE_DEFAULT, RG_ENGINE_PCRE2, RG_ENGINE_AUTO)),
    OPTION_FLAG(NO_LETTER, "auto-hybrid-regex", "as --engine=auto", SETS(engine, RG_ENGINE_AUTO)),
    OPTION_FLAG(NO_LETTER, "no-unicode", "match bytes, and keep classes to ASCII",
                .alias = "no-pcre2-unicode", SAME),
    NEGATION("unicode", .alias = "pcre2-unicode", SAME),
    OPTION_FLAG('w', "word-regexp", "a match must be a whole word", SETS(common.whole_lines, false),
                SAME),
    OPTION_FLAG('x', "line-regexp", "a match must be a whole line", SAME),
    OPTION_FLAG('v', "invert-match", "select the lines that do not match", SAME),
    OPTION_VALUE('m', "max-count", "NUM", "leave each file after NUM selected lines",
                 COUNT_IN(common.settings.lines.max_count, 0, UINT64_MAX)),
    OPTION_FLAG(NO_LETTER, "stop-on-nonmatch", "or after its first run of them",
                SETTING(multiline, false), SAME),
    OPTION_FLAG('U', "multiline", "let a match span lines", SETTING(lines.stops_at_gap, false),
                SAME),
    OPTION_FLAG(NO_LETTER, "multiline-dotall", "then let a dot match a newline too", SAME),
    OPTION_FLAG(OPTION_CRLF, "crlf", "lines end with CRLF", SETTING(query.avoids_cr, true)),
    NEGATION("no-crlf", SETTING(query.avoids_cr, false)),
    OPTION_FLAG(NO_LETTER, "null-data", "lines end with a NUL byte",
                SETTING(query.avoids_cr, false), SAME),
    OPTION_VALUE('E', "encoding", "ENCODING",
                 "of text without a byte-order mark; or auto, or none"),
    OPTION_FLAG(OPTION_NO_ENCODING, "no-encoding", NULL),
    OPTION_FLAG('a', "text", "search binary files as text", SAME),
    NEGATION("no-text", .alias = "no-binary", .means = "binary-files=named"),
    OPTION_VALUE('j', "threads", "NUM", "use NUM threads; 0 for one on each core"),
    OPTION_FLAG(NO_LETTER, "mmap", "find binary data as ripgrep does in a mapped file",
                SETS(maps, CHOSEN_ON)),
    NEGATION("no-mmap", SETS(maps, CHOSEN_OFF)),
    OPTION_VALUE(OPTION_SIZE, "dfa-size-limit", "SIZE", "accepted; changes nothing",
                 .alias = "regex-size-limit"),
};

static const struct option_spec filter_rows[] = {
    OPTION_VALUE('g', "glob", "GLOB", "search only paths like GLOB; !GLOB skips them", SAME),
    OPTION_VALUE(NO_LETTER, "iglob", "GLOB", "the same, ignoring case", SAME),
    OPTION_FLAG(NO_LETTER, "glob-case-insensitive", "take every -g for --iglob", SAME),
    OPTION_VALUE('t', "type", "TYPE", "search only files of this type", SAME),
    OPTION_VALUE('T', "type-not", "TYPE", "skip files of this type", SAME),
    OPTION_VALUE(NO_LETTER, "type-add", "TYPE:GLOB", "define a type, or add to one", SAME),
    OPTION_VALUE(NO_LETTER, "type-clear", "TYPE", "forget a type's globs", SAME),
    OPTION_FLAG('.', "hidden", "search names that start with a dot too", SAME),
    NEGATION("no-hidden", SAME),
    OPTION_FLAG(NO_LETTER, "binary", "say which binary files match",
                .means = "binary-files=binary"),
    OPTION_FLAG('u', "unrestricted", "as --no-ignore; -uu adds --hidden, -uuu --binary"),
    OPTION_FLAG('L', "follow", "follow symbolic links", SAME),
    OPTION_VALUE('d', "max-depth", "NUM", "go at most NUM levels below a path", .alias = "maxdepth",
                 SAME),
    OPTION_VALUE(OPTION_SIZE, "max-filesize", "SIZE", "skip files larger than SIZE", SAME),
    OPTION_FLAG(NO_LETTER, "one-file-system", "stay on each path's file system", SAME),
    OPTION_VALUE(OPTION_IGNORE_FILE, "ignore-file", "FILE", "obey the rules in FILE too"),
    OPTION_FLAG(NO_LETTER, "ignore-file-case-insensitive", "ignore case in all ignore files", SAME),
    OPTION_FLAG(OPTION_NO_IGNORE, "no-ignore", "do without all but those of --ignore-file"),
    OPTION_FLAG(OPTION_IGNORE, "ignore", NULL),
    OPTION_FLAG(NO_LETTER, "no-ignore-files", "do without those", SETS(skips_ignore_files, true)),
    NEGATION("ignore-files", SETS(skips_ignore_files, false)),
    OPTION_FLAG(NO_LETTER, "no-ignore-dot", "do without .ignore and .rgignore", SAME),
    OPTION_FLAG(NO_LETTER, "no-ignore-vcs", "do without all of git's rules", SAME),
    OPTION_FLAG(NO_LETTER, "no-ignore-exclude", "do without .git/info/exclude", SAME),
    OPTION_FLAG(NO_LETTER, "no-ignore-global", "do without git's core.excludesFile", SAME),
    OPTION_FLAG(NO_LETTER, "no-ignore-parent", "do without the files above each path", SAME),
    OPTION_FLAG(NO_LETTER, "no-require-git", "obey .gitignore outside a repository too", SAME),
};

static const struct option_spec output_rows[] = {
    OPTION_VALUE('A', "after-context", "NUM", "print NUM lines after each selected line",
                 SETTING(lines.passthru, false), SAME),
    OPTION_VALUE('B', "before-context", "NUM", "print NUM lines before each",
                 SETTING(lines.passthru, false), SAME),
    OPTION_VALUE('C', "context", "NUM", "print NUM lines on both sides",
                 SETTING(lines.passthru, false), SAME),
    OPTION_FLAG(OPTION_PASSTHRU, "passthru", "print all the other lines too",
                .alias = "passthrough", SAME),
    OPTION_VALUE(OPTION_SEPARATOR, "context-separator", "TEXT",
                 "print TEXT between groups of lines, not --"),
    NEGATION("no-context-separator", .means = "no-group-separator"),
    OPTION_FLAG('o', "only-matching", "print each match alone on a line", SAME),
    OPTION_VALUE('r', "replace", "TEXT", "print TEXT for each match; $1 is a group", SAME),
    OPTION_FLAG('q', "quiet", "print nothing; stop at the first selected line", SAME),
    OPTION_FLAG('H', "with-filename", "always print the file's name", SAME),
    OPTION_FLAG('I', "no-filename", "never print it", SAME),
    OPTION_FLAG(NO_LETTER, "heading", "print it once, above its lines", SETS(heading, CHOSEN_ON)),
    NEGATION("no-heading", SETS(heading, CHOSEN_OFF)),
    OPTION_FLAG('0', "null", "end it with a NUL byte", SAME),
    OPTION_FLAG('n', "line-number", "print the line's number", SETS(line_number, CHOSEN_ON)),
    OPTION_FLAG('N', "no-line-number", "leave it out", SETS(line_number, CHOSEN_OFF)),
    OPTION_FLAG(NO_LETTER, "column", "as -n, and add the first match's column",
                SETS(column, CHOSEN_ON)),
    NEGATION("no-column", SETS(column, CHOSEN_OFF)),
    OPTION_FLAG('b', "byte-offset", "print the line's byte offset", SAME),
    OPTION_FLAG(NO_LETTER, "vimgrep", "print FILE:LINE:COLUMN:TEXT for every match",
                SETTING(style.line_per_match, true)),
    OPTION_FLAG('p', "pretty", "as --color=always --heading -n", SETS(common.color, COLOR_ALWAYS)),
    OPTION_VALUE(NO_LETTER, "color", "WHEN", "when to use colour",
                 .choices = "never|auto|always|ansi",
                 CHOICE_IN(common.color, COLOR_NEVER, COLOR_AUTO, COLOR_ALWAYS, COLOR_ALWAYS)),
    OPTION_VALUE(NO_LETTER, "colors", "SPEC", "change a colour, as in match:fg:blue", SAME),
    OPTION_VALUE(NO_LETTER, "hyperlink-format", "FORMAT", "with colour, make names links", SAME),
    OPTION_VALUE(NO_LETTER, "hostname-bin", "COMMAND", "take their {host} from COMMAND",
                 TEXT_IN(hostname_program)),
    OPTION_VALUE('M', "max-columns", "NUM", "leave out lines of more than NUM bytes",
                 COUNT_IN(common.settings.style.max_columns, 0, UINT64_MAX)),
    OPTION_FLAG(NO_LETTER, "max-columns-preview", "but print their start",
                SETTING(style.previews, true)),
    NEGATION("no-max-columns-preview", SETTING(style.previews, false)),
    OPTION_FLAG(NO_LETTER, "trim", "leave out the indentation", SAME),
    OPTION_VALUE(NO_LETTER, "field-match-separator", "TEXT",
                 "print TEXT after a name or number, not a colon", SAME),
    OPTION_VALUE(NO_LETTER, "field-context-separator", "TEXT", "and in context, not a dash", SAME),
    OPTION_VALUE(NO_LETTER, "path-separator", "BYTE", "print BYTE for each slash in a name", SAME),
    OPTION_VALUE(NO_LETTER, "sort", "KEY", "by path, modified, accessed, created or none", SAME),
    OPTION_VALUE(NO_LETTER, "sortr", "KEY", "in the reverse order", SAME),
    OPTION_FLAG(NO_LETTER, "sort-files", "as --sort=path", .means = "sort=path"),
    OPTION_FLAG(NO_LETTER, "line-buffered", "write each line as soon as it is found", SAME),
    OPTION_FLAG(NO_LETTER, "block-buffered", "undo that", .alias = "no-block-buffered",
                SETTING(line_buffered, false)),
};

static const struct option_spec mode_rows[] = {
    OPTION_FLAG('c', "count", "print how many lines each file has selected",
                SETS(mode, MODE_COUNT)),
    OPTION_FLAG(NO_LETTER, "count-matches", "print how many matches it has",
                SETS(mode, MODE_COUNT_MATCHES)),
    OPTION_FLAG(NO_LETTER, "include-zero", "print counts of zero too", SAME),
    OPTION_FLAG('l', "files-with-matches", "name the files that have a selected line",
                SETS(mode, MODE_MATCHING_NAMES)),
    OPTION_FLAG(NO_LETTER, "files-without-match", "name those that have none",
                SETS(mode, MODE_OTHER_NAMES)),
    OPTION_FLAG(NO_LETTER, "json", "print JSON Lines", SETS(mode, MODE_JSON)),
    OPTION_FLAG(OPTION_NO_JSON, "no-json", NULL),
    OPTION_FLAG(NO_LETTER, "files", "only list the files; takes no pattern",
                SETS(mode, MODE_FILES)),
    OPTION_FLAG(NO_LETTER, "type-list", "print the types and their globs", SETS(mode, MODE_TYPES)),
};

static const struct option_spec other_rows[] = {
    OPTION_FLAG(NO_LETTER, "stats", "print the totals of the search", SETS(wants_totals, true)),
    NEGATION("no-stats", SETS(wants_totals, false)),
    OPTION_FLAG(NO_LETTER, "debug", "say how many paths were skipped, and why", .alias = "trace",
                SETTING(tells_of_skips, true)),
    OPTION_FLAG(NO_LETTER, "no-messages", "do not report files that cannot be read",
                SETTING(no_messages, true)),
    OPTION_FLAG(NO_LETTER, "no-ignore-messages", "do not report faults in ignore files",
                SETTING(walk.ignores.is_quiet, true)),
    NEGATION("ignore-messages", SETTING(walk.ignores.is_quiet, false)),
    OPTION_FLAG(NO_LETTER, "no-config", "do not read $RIPGREP_CONFIG_PATH"),
    OPTION_VALUE(OPTION_GENERATE, "generate", "KIND", "refused"),
    OPTION_FLAG(NO_LETTER, "pcre2-version", "print the version of PCRE2",
                SETS(wants_pcre2_version, true)),
    OPTION_FLAG('h', "help", "print this help", SAME),
    OPTION_FLAG('V', "version", "print the version", SAME),
};

static void choose_encoding(struct unwrap_options *unwrap, const struct option_spec *option,
                            const char *label) {
    unwrap->raw = strcmp(label, "none") == 0;
    unwrap->encoding = unwrap->raw || strcmp(label, "auto") == 0 ? NULL : rg_encoding_name(label);
    if (unwrap->encoding && !unwrap_knows_encoding(unwrap->encoding)) {
        option_reject(option, label, "auto, none or an encoding such as utf-16le");
    }
}

static void check_size(const struct option_spec *option, const char *value) {
    const char *unit = value + strspn(value, "0123456789");
    if (unit == value || !strchr("KMG", *unit) || (*unit && unit[1]) ||
        option_size(option, value, 0, UINT64_MAX) == UINT64_MAX) {
        option_reject(option, value, "a size that fits 64 bits (K, M or G may follow)");
    }
}

static void skip_ignore_files(struct ignore_options *ignores, bool skips) {
    ignores->skips_dot = ignores->skips_vcs = ignores->skips_exclude = ignores->skips_global =
        ignores->skips_parents = skips;
}

static void lift_restriction(struct request *request) {
    struct settings *settings = &request->settings;
    switch (++request->unrestricted) {
    case 1:
        skip_ignore_files(&settings->walk.ignores, true);
        break;
    case 2:
        settings->walk.skips_hidden = false;
        break;
    case 3:
        settings->lines.binary_action = BINARY_REPORT;
        break;
    default:
        diag_fatal("-u can be given at most three times");
    }
}

static void apply(void *context, const struct option_spec *option, const char *value) {
    struct rg_request *rg = context;
    struct request *request = &rg->common;
    struct settings *settings = &request->settings;
    switch (option->id) {
    case OPTION_PRE:
        settings->unwrap.by_suffix &= !*value;
        break;
    case 'z':
        settings->unwrap.preprocessor = NULL;
        break;
    case OPTION_CRLF:
        settings->query.rules.eol = '\n';
        settings->unwrap.null_data = false;
        break;
    case 'E':
    case OPTION_NO_ENCODING:
        choose_encoding(&settings->unwrap, option, value ? value : "auto");
        break;
    case 'j':
        settings->threads =
            (unsigned)min_size((size_t)option_count(option, value, 0, SIZE_MAX), MAX_THREADS);
        break;
    case OPTION_SIZE:
        check_size(option, value);
        break;
    case 'u':
        lift_restriction(request);
        break;
    case OPTION_IGNORE_FILE:
        text_list_add(&rg->ignore_files, bytes_of(value));
        break;
    case OPTION_NO_IGNORE:
    case OPTION_IGNORE:
        skip_ignore_files(&settings->walk.ignores, option->id == OPTION_NO_IGNORE);
        break;
    case OPTION_PASSTHRU:
        request->before = request->after = request->around = (struct context_length){0};
        break;
    case OPTION_SEPARATOR:
        settings->style.group_separator = text_list_add_unescaped(&request->texts, value);
        break;
    case 'p':
        rg->heading = rg->line_number = CHOSEN_ON;
        break;
    case OPTION_NO_JSON:
        rg->mode = rg->mode == MODE_JSON ? MODE_LINES : rg->mode;
        break;
    case OPTION_GENERATE:
        diag_fatal("--generate is not supported: this is kgrep, which has no manual or completions "
                   "for rg");
    default:
        break;
    }
}

#define GROUP(title, rows)                                                                         \
    &(const struct option_group) {                                                                 \
        title, rows, COUNT_OF(rows), apply                                                         \
    }

static const struct option_group *const groups[] = {
    GROUP("Input", input_rows),
    GROUP("Search", search_rows),
    GROUP("Filters", filter_rows),
    GROUP("Output", output_rows),
    GROUP("Modes", mode_rows),
    GROUP("Other", other_rows),
    &negation_options,
};

const struct option_table rg_options = {
    .program = "rg",
    .usage = "Usage: rg [OPTION]... PATTERN [PATH]...\n"
             "Search each PATH for an expression, skipping ignored, hidden and binary files.\n"
             "This is kgrep, standing in for ripgrep 15.\n",
    .examples = "Every negation that ripgrep has, such as --no-heading, works too.\n"
                "The exit status is 0 if a line was selected, 1 if none was, 2 after an error.\n"
                "See 'man kg' for the few differences from ripgrep.\n",
    .groups = groups,
    .group_count = COUNT_OF(groups),
    .base = &kgrep_options,
    .version = "kgrep " PACKAGE_VERSION ", standing in for ripgrep 15.2.0\nfeatures:+pcre2",
};
