#include "cli/kgrep/patterns/pattern_checks.h"

#include "base/diag.h"
#include "base/escape.h"
#include "cli/kgrep/patterns/syntax_guess.h"
#include "match/regex/facts.h"
#include "match/sequence/motif_syntax.h"

/* Says what is wrong with a pattern, or returns NULL. */
typedef const char *pattern_test(struct bytes pattern, const struct settings *settings);

static void warn(struct bytes pattern, const char *mistake) {
    struct buffer shown = {0};
    append_escaped_text(&shown, pattern);
    diag("warning: '%s' %s", buffer_text(&shown), mistake);
    buffer_free(&shown);
}

/* Spares most patterns a second parse. */
static bool may_spell_line_end(struct bytes pattern, uint8_t eol) {
    for (struct bytes rest = pattern; take_until(&rest, '\\'), rest.length > 0;) {
        if (strchr("01cnNoRvx", rest.data[0])) {
            return true;
        }
    }
    return pattern.length > 0 && memchr(pattern.data, eol, pattern.length);
}

static const char *test_line_ends(struct bytes pattern, const struct settings *settings) {
    const uint8_t eol = settings->query.rules.eol;
    if (settings->multiline && settings->query.syntax == SYNTAX_FIXED && !settings->fixed_given &&
        has_text(pattern, "\\n")) {
        return "is a fixed string, in which \\n is no newline; add -E, or -F if you mean it "
               "literally";
    }
    if (settings->query.rules.multiline || !may_spell_line_end(pattern, eol)) {
        return NULL;
    }
    const struct pattern_facts facts = pattern_facts_of(pattern, &settings->query);
    if (facts.escapes_n) {
        return "has \\n, which in this syntax is the letter n; to match a newline, add --multiline";
    }
    return !facts.needs_line_end ? NULL
           : eol == '\n'
               ? "cannot match the newline that it asks for, since no line holds one; "
                 "use $ for a line's end, or --multiline to search across lines"
               : "cannot match the NUL that it asks for, since under -z no line holds one";
}

static const char *test_near_pattern(struct bytes pattern, const struct settings *settings) {
    const bool seems_expression =
        settings->displaced_syntax == SYNTAX_PERL
            ? !is_plain_pattern(&(struct query){.syntax = SYNTAX_PERL}, pattern)
            : likely_syntax(pattern, SYNTAX_FIXED) != SYNTAX_FIXED;
    return seems_expression ? "looks like an expression, but --errors and --mismatches take fixed "
                              "strings; add -F if you mean it literally"
                            : NULL;
}

static const char *test_header_sign(struct bytes pattern, const struct settings *settings) {
    const size_t at = settings->query.syntax != SYNTAX_FIXED && starts_with(pattern, "^");
    return at < pattern.length && (pattern.data[at] == '>' || pattern.data[at] == '@')
               ? "starts with a header's sign, but --headers searches what follows that"
               : NULL;
}

static void warn_of_first(const struct settings *settings, pattern_test *test) {
    for (size_t i = 0; i < pattern_list_count(&settings->query); i++) {
        const struct alternatives list = pattern_list_at(&settings->query, i);
        for (size_t j = 0; j < list.count; j++) {
            const char *mistake = test(list.patterns[j], settings);
            if (mistake) {
                warn(list.patterns[j], mistake);
                return;
            }
        }
    }
}

static void warn_of_wildcards(const struct motif_query *query) {
    for (size_t i = 0; i < query->motif_count; i++) {
        if (has_only_wildcards(query->molecule, query->motifs[i].text)) {
            warn(query->motifs[i].name,
                 query->molecule == MOLECULE_DNA
                     ? "matches everywhere, since N in a pattern stands for any base"
                     : "matches everywhere, since X in a pattern stands for any amino acid");
            return;
        }
    }
}

void warn_of_misleading_patterns(const struct settings *settings) {
    if (settings->no_messages || settings->query.as_ripgrep) {
        return;
    }
    if (seeks_motifs(settings)) {
        warn_of_wildcards(&settings->motifs);
        return;
    }
    warn_of_first(settings, test_line_ends);
    if (settings->headers) {
        warn_of_first(settings, test_header_sign);
    }
    if (settings->is_near && !settings->fixed_given) {
        warn_of_first(settings, test_near_pattern);
    }
}
