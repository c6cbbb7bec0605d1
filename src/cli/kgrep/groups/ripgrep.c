/* Spellings that kg takes from ripgrep. Each means what an option of kgrep's does, or undoes it. */
#include "cli/kgrep/groups/groups.h"

#define SYNONYM(name, meant)                                                                       \
    OPTION_FLAG(NO_LETTER, name, "as --" meant, .age = SINCE_0_3, .means = (meant))
#define UNLISTED(name, ...) OPTION_FLAG(NO_LETTER, name, NULL, .age = SINCE_0_3, __VA_ARGS__)

enum {
    OPTION_PRETTY = OPTION_LONG_ONLY,
    OPTION_SEPARATOR,
    OPTION_NO_JSON,
    OPTION_ZIP,
    OPTION_NO_ZIP
};

static const struct option_spec synonyms[] = {
    SYNONYM("case-sensitive", "no-ignore-case"),
    SYNONYM("pcre2", "perl-regexp"),
    OPTION_FLAG(OPTION_ZIP, "search-zip", "as --unpack=all, and open *.br as Brotli",
                .age = SINCE_0_3, .means = "unpack=all"),
    SYNONYM("no-context-separator", "no-group-separator"),
    OPTION_VALUE(OPTION_SEPARATOR, "context-separator", "TEXT",
                 "as --group-separator, with escapes", .age = SINCE_0_3),
    OPTION_FLAG(OPTION_PRETTY, "pretty", "as --color=always --heading -n", .age = SINCE_0_3,
                .means = "color=always"),
    OPTION_FLAG(NO_LETTER, "no-crlf", "take a CR before a newline for part of the line",
                .age = SINCE_0_3, SETS(no_crlf, true)),
    OPTION_VALUE(NO_LETTER, "maxdepth", "NUM", NULL, .age = SINCE_0_3, .means = "max-depth"),
    UNLISTED("crlf", SETS(no_crlf, false)),
    UNLISTED("passthrough", .means = "passthru"),
    UNLISTED("sort-files", .means = "sort=path"),
    UNLISTED("no-fixed-strings", .means = "perl-regexp"),
    OPTION_FLAG(OPTION_NO_ZIP, "no-search-zip", NULL, .age = SINCE_0_3, .means = "unpack=named"),
    UNLISTED("no-pre", TEXT_IN(settings.unwrap.preprocessor)),
    UNLISTED("no-text", .alias = "no-binary", .means = "binary-files=named"),
    UNLISTED("no-column", SETS(settings.style.column, false)),
    UNLISTED("no-stats", SETS(settings.stats, REPORT_NONE)),
    UNLISTED("no-encoding", TEXT_IN(settings.unwrap.encoding)),
    UNLISTED("block-buffered", .alias = "no-block-buffered", SETS(settings.line_buffered, false)),
    OPTION_FLAG(OPTION_NO_JSON, "no-json", NULL, .age = SINCE_0_3, SETS(settings.json, false)),

    /* These ask for what kg does anyway, or only tune ripgrep. */
    UNLISTED("max-columns-preview", .means = NULL),
    UNLISTED("no-pcre2", .alias = "auto-hybrid-regex"),
    UNLISTED("mmap", .alias = "no-mmap"),
    OPTION_VALUE(NO_LETTER, "regex-size-limit", "SIZE", NULL, .age = SINCE_0_3),
};

static void apply(void *context, const struct option_spec *option, const char *value) {
    struct request *request = context;
    struct style *style = &request->settings.style;
    if (option->id == OPTION_PRETTY) {
        style->heading = style->line_number = true;
        request->no_line_number = false;
    } else if (option->id == OPTION_SEPARATOR) {
        style->group_separator = text_list_add_unescaped(&request->texts, value);
    } else if (option->id == OPTION_NO_JSON) {
        request->settings.format = line_format;
    } else if (option->id == OPTION_ZIP || option->id == OPTION_NO_ZIP) {
        request->settings.unwrap.opens_brotli = option->id == OPTION_ZIP;
    }
}

const struct option_group synonym_options = {"From ripgrep", synonyms, COUNT_OF(synonyms), apply};

/* The rg link has these too. */
static const struct option_spec negations[] = {
    UNLISTED("no-byte-offset", SETS(settings.style.byte_offset, false)),
    UNLISTED("no-follow", SETS(settings.walk.follow_links, false)),
    UNLISTED("no-glob-case-insensitive", SETS(globs.ignore_case, false)),
    UNLISTED("no-include-zero", SETS(settings.style.omits_zero_counts, true)),
    UNLISTED("no-invert-match", SETS(settings.lines.invert, false)),
    UNLISTED("no-line-buffered", SETS(settings.line_buffered, false)),
    UNLISTED("no-multiline", SETS(settings.multiline, false)),
    UNLISTED("no-multiline-dotall", SETS(settings.query.rules.dotall, false)),
    UNLISTED("no-one-file-system", SETS(settings.walk.stays_on_file_system, false)),
    UNLISTED("no-sort-files", SETS(settings.walk.order, ORDER_AS_LISTED)),
    UNLISTED("no-trim", SETS(settings.style.trims, false)),
    UNLISTED("messages", SETS(settings.no_messages, false)),
    UNLISTED("ignore-dot", SETS(settings.walk.ignores.skips_dot, false)),
    UNLISTED("ignore-vcs", SETS(settings.walk.ignores.skips_vcs, false)),
    UNLISTED("ignore-exclude", SETS(settings.walk.ignores.skips_exclude, false)),
    UNLISTED("ignore-global", SETS(settings.walk.ignores.skips_global, false)),
    UNLISTED("ignore-parent", SETS(settings.walk.ignores.skips_parents, false)),
    UNLISTED("require-git", SETS(settings.walk.ignores.needs_no_repository, false)),
    UNLISTED("no-ignore-file-case-insensitive", SETS(settings.walk.ignores.ignore_case, false)),
};

const struct option_group negation_options = {NULL, negations, COUNT_OF(negations), NULL};
