#include "search/multiline/scan.h"

#include "base/alloc.h"

/* Remembers the last line, since a long one may have many matches. */
static struct span line_around(struct bytes text, size_t at, struct span *last) {
    if (!span_holds(*last, at)) {
        *last = (struct span){line_start(text, 0, at, '\n'), line_end(text, at, '\n')};
    }
    return *last;
}

/* As in ripgrep, the search under -v goes on after a match's last line. */
static size_t resume_after(const struct selection_rules *rules, struct bytes text,
                           struct span match, size_t lines_end) {
    return match.start == text.length ? text.length + 1
           : rules->invert            ? lines_end
           : match.end > match.start
               ? match.end
               : match.start + character_at(text, match.start, rules->matches.utf8).length;
}

void scan_text(struct match_scan *scan, const struct selection_rules *rules,
               struct line_finder *finder, struct bytes text, uint64_t origin, bool more_follows) {
    /* Only a line without a terminator can have a match at its very end. */
    const size_t end = text.length + (text.length > 0 && text.data[text.length - 1] != '\n');
    size_t at = (size_t)(scan->settled - origin);
    struct span line = {0, 0};
    finder_expect_more(finder->finder, more_follows);
    finder_load(finder->finder, text);
    struct replacer *replacer = selection_lists_matches(rules) ? finder->replacer : NULL;
    if (replacer) {
        replacer_load(replacer, text, more_follows);
    }
    while (at < end) {
        struct span match;
        const enum find_result result = finder->finder->find_match(finder->finder, at, &match);
        if (result != FIND_FOUND || match.start >= end) {
            scan->failure = result == FIND_FAILED ? finder->finder->failure : NULL;
            at = result == FIND_NONE ? end : max_size(at, min_size(match.start, end));
            break;
        }
        const size_t replacement = scan->replaced.length;
        if (replacer && (scan->failure = replacer_append(replacer, at, match, &scan->replaced))) {
            at = match.start;
            break;
        }
        const size_t first = min_size(match.start, text.length - 1);
        const size_t lines_start = line_around(text, first, &line).start;
        const size_t lines_end =
            line_around(text, match.end > first ? match.end - 1 : first, &line).end;
        at = resume_after(rules, text, match, lines_end);
        APPEND(
            scan->matches, scan->count, scan->capacity,
            (struct spanning_match){{origin + match.start, origin + match.end},
                                    {origin + lines_start, origin + lines_end},
                                    origin + at,
                                    {replacement, scan->replaced.length},
                                    (rules->matches.keeps_crlf && splits_crlf(text, match)) ||
                                        (rules->omits_final_empty && match.start == text.length)});
    }
    scan->settled = origin + at;
    finder_expect_more(finder->finder, false);
}

bool scan_adopt(struct match_scan *scan, const struct match_scan *guess) {
    size_t first = 0;
    while (first < guess->count && guess->matches[first].bytes.start < scan->settled) {
        first++;
    }
    if (scan->settled > guess->settled ||
        (first > 0 && guess->matches[first - 1].resume > scan->settled)) {
        return false;
    }
    const size_t moved = scan->replaced.length;
    buffer_append(&scan->replaced, buffer_bytes(&guess->replaced));
    for (size_t i = first; i < guess->count; i++) {
        struct spanning_match match = guess->matches[i];
        match.replacement =
            (struct span){match.replacement.start + moved, match.replacement.end + moved};
        APPEND(scan->matches, scan->count, scan->capacity, match);
    }
    scan->settled = guess->settled;
    return true;
}

void scan_drop(struct match_scan *scan, size_t count) {
    if (count == 0) {
        return;
    }
    const size_t needless =
        count < scan->count ? scan->matches[count].replacement.start : scan->replaced.length;
    buffer_drop_front(&scan->replaced, needless);
    scan->count -= count;
    for (size_t i = 0; i < scan->count; i++) {
        scan->matches[i] = scan->matches[count + i];
        scan->matches[i].replacement.start -= needless;
        scan->matches[i].replacement.end -= needless;
    }
}

void scan_free(struct match_scan *scan) {
    free(scan->matches);
    buffer_free(&scan->replaced);
}
