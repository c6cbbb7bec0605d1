#include "cli/kgrep/hints.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "cli/kgrep/patterns/syntax_guess.h"
#include "cli/kgrep/slips.h"

#include <inttypes.h>

/* So many files, and one for each so many that the index rules out, make it worth updating. */
enum { FEWEST_STALE_FILES = 10, STALE_SHARE = 10 };

/* Returns whether it has given a hint. */
static bool hint_at_pattern(struct bytes pattern, enum syntax syntax) {
    static const struct {
        const char *name;
        const char *flag;
    } syntaxes[] = {
        [SYNTAX_FIXED] = {"fixed string", "-F"},
        [SYNTAX_BASIC] = {"basic expression", "-G"},
        [SYNTAX_EXTENDED] = {"extended expression", "-E"},
        [SYNTAX_PERL] = {"Perl expression", "-P"},
    };
    const enum syntax likely = likely_syntax(pattern, syntax);
    if (syntax == SYNTAX_PERL && has_gnu_word_edges(pattern)) {
        hint("no match; in a Perl expression \\< and \\> are the signs themselves: "
             "for the edge of a word, use \\b or -w");
    } else if (likely == syntax) {
        return false;
    } else if (syntax == SYNTAX_FIXED) {
        hint("no match for this fixed string; if it is a regular expression, add %s",
             syntaxes[likely].flag);
    } else {
        hint("no match for this %s; its syntax looks like that of %s", syntaxes[syntax].name,
             syntaxes[likely].flag);
    }
    return true;
}

/* The patterns of --not cannot be why nothing matched. */
static void hint_at_syntax(const struct query *query) {
    for (size_t i = 0; i + 1 < pattern_list_count(query); i++) {
        const struct alternatives list = pattern_list_at(query, i);
        for (size_t j = 0; j < list.count; j++) {
            if (hint_at_pattern(list.patterns[j], query->syntax)) {
                return;
            }
        }
    }
}

/* A program that is given such a name may well edit the file as if it were plain text. */
static bool piped_packed_names(const struct settings *settings, const struct text_tally *texts) {
    const uint64_t listed = settings->format == matching_names_format ? texts->unpacked_selected
                            : settings->format == other_names_format
                                ? texts->unpacked - texts->unpacked_selected
                                : 0;
    return listed > 0 && !settings->style.terminal;
}

static void hint_at_skips(const struct walk_skips *skips, const struct text_tally *texts) {
    const struct {
        uint64_t count;
        const char *kind;
        const char *remedy;
    } kinds[] = {
        {skips->ignored, "ignored", "-u or --no-ignore"},
        {skips->hidden, "hidden", "--hidden"},
        {texts->binary, "binary", "-a"},
        {texts->packed, "packed", "--unpack=all"},
        {texts->documents, texts->documents == 1 ? "document" : "documents", "--documents"},
        {skips->too_large, "too large", "a higher --max-filesize"},
    };
    struct buffer list = {0};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (kinds[i].count > 0) {
            const bool first = list.length == 0;
            buffer_printf(&list, "%s%" PRIu64 " %s (%s%s)", first ? "" : ", ", kinds[i].count,
                          kinds[i].kind, first ? "to search them: " : "", kinds[i].remedy);
        }
    }
    if (list.length > 0) {
        hint("no match; paths skipped: %s", buffer_text(&list));
    }
    buffer_free(&list);
}

static void tell_of_skips(const struct settings *settings, const struct text_tally *texts) {
    const struct walk_skips *skips = settings->walk.skips;
    if (settings->tells_of_skips) {
        diag("paths skipped: %" PRIu64 " ignored, %" PRIu64 " hidden, %" PRIu64 " binary, %" PRIu64
             " too large",
             skips->ignored, skips->hidden, texts->binary, skips->too_large);
    }
}

/* For a walk that has given no file. */
static void hint_at_filters(const struct walk_options *walk) {
    const bool has_globs = walk->paths.globs.rules;
    const bool has_types = walk->paths.types.rules;
    if (has_globs || has_types) {
        hint("no file is left by %s", !has_types  ? "the globs"
                                      : has_globs ? "the globs and types"
                                                  : "the types; --type-list shows their globs");
    } else if (walk->files.count > 0) {
        hint("no file is left by --include and --exclude");
    }
}

void hint_after_search(const struct settings *settings, const struct search_outcome *outcome) {
    const struct text_tally *texts = &outcome->texts;
    tell_of_skips(settings, texts);
    if (!hints_are_shown()) {
        return;
    }
    hint_at_slips(settings, AFTER_SEARCH);
    if (texts->unreadable > 0) {
        hint_at_slips(settings, AFTER_MISSING_FILE);
    }
    if (texts->directories > 0) {
        hint("to search the files in a directory, add -r");
    } else if (texts->searched + texts->binary + texts->packed + texts->documents +
                   texts->unreadable ==
               0) {
        hint_at_filters(&settings->walk);
    } else if (texts->searched > 0 && texts->matched == 0 && !settings->fixed_given &&
               !settings->is_near && !seeks_motifs(settings)) {
        hint_at_syntax(&settings->query);
    }
    if (settings->hints_at_skips && texts->selected == 0) {
        hint_at_skips(settings->walk.skips, texts);
    }
    if (texts->unindexed >= FEWEST_STALE_FILES &&
        texts->unindexed * STALE_SHARE >= texts->ruled_out) {
        hint("%" PRIu64 " files are not in the index, or have changed; "
             "--build-index with the same options updates it",
             texts->unindexed);
    }
    if (piped_packed_names(settings, texts)) {
        hint("some names listed are of compressed files or archive members; to list only what grep "
             "would, add --raw");
    }
}

void hint_after_listing(const struct settings *settings, enum exit_status status) {
    hint_at_slips(settings, AFTER_SEARCH);
    if (status == STATUS_TROUBLE) {
        hint_at_slips(settings, AFTER_MISSING_FILE);
    }
    tell_of_skips(settings, &(struct text_tally){0});
    if (status != STATUS_NO_MATCH) {
        return;
    }
    hint_at_filters(&settings->walk);
    if (settings->hints_at_skips) {
        hint_at_skips(settings->walk.skips, &(struct text_tally){0});
    }
}
