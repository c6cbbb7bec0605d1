#include "match/approximate/checker.h"

#include "match/boundary.h"
#include "match/lines.h"

static size_t less_or_zero(size_t value, size_t amount) {
    return value - min_size(value, amount);
}

void checker_start(struct checker *checker, const struct near_task *task) {
    checker->task = *task;
    checker->settled = (struct span){0, 0};
    checker->round++;
}

struct span checker_window_ends(const struct checker *checker, size_t pattern_bytes) {
    const struct near_task *task = &checker->task;
    const struct tolerance tolerance = task->set->tolerance;
    /* Each difference moves the pieces after it by at most one character. So does each gap move
     * the start that is given to a site under GOAL_LINES. */
    const size_t drift = (tolerance.limit + most_gaps(tolerance)) *
                         (task->set->rules.utf8 ? UTF8_MAX_LENGTH : tolerance.gaps);
    return (struct span){less_or_zero(task->starts.start + pattern_bytes, drift),
                         task->starts.end + pattern_bytes + drift};
}

/* Under GOAL_LINES, notes that the line of the last site needs no more. */
static void settle(struct checker *checker) {
    const struct near_task *task = &checker->task;
    if (task->goal == GOAL_LINES) {
        const size_t start = (size_t)task->sites->items[task->sites->count - 1].start;
        const size_t horizon = min_size(task->starts.end + task->set->longest, task->text.length);
        checker->settled = (struct span){
            start, line_end(bytes_slice(task->text, 0, horizon), start, task->set->rules.eol)};
    }
}

static bool is_cr_of_line_end(const struct near_task *task, size_t at) {
    return task->set->rules.crlf && task->text.data[at] == '\r' && at + 1 < task->text.length &&
           task->text.data[at + 1] == '\n';
}

/* The bytes of the pattern that differ from the start of the text, or some number over the limit.
 */
static size_t differing_bytes(const struct near_set *set, const struct near_pattern *pattern,
                              struct bytes text) {
    const size_t length = pattern->text.length;
    size_t count = 0;
    size_t at = 0;
    for (uint64_t seen; pattern->tables && at < length && text.length - at >= sizeof seen &&
                        count <= set->tolerance.limit;
         at += sizeof seen) {
        const struct packed_tests *tests = &pattern->tables->tests[at / sizeof seen];
        memcpy(&seen, text.data + at, sizeof seen);
        const uint64_t wrong = (seen & tests->masks) ^ tests->values;
        const uint64_t flags = (((wrong & 0x7f * EACH_BYTE) + 0x7f * EACH_BYTE) | wrong) >> 7;
        count += (size_t)((flags & EACH_BYTE) * EACH_BYTE >> 56);
    }
    if (set->alphabet.has_exceptions && count <= set->tolerance.limit) {
        count = at = 0;
    }
    for (; at < length && count <= set->tolerance.limit; at++) {
        count += !letter_matches(&set->alphabet, pattern->text.data[at], text.data[at]);
    }
    return count;
}

/* For windows in which a character is a byte and a match has no gaps. */
static void compare_in_place(struct checker *checker, uint32_t index, struct span region) {
    const struct near_task *task = &checker->task;
    const struct near_set *set = task->set;
    const struct near_pattern *pattern = &set->patterns[index];
    const size_t length = pattern->text.length;
    for (size_t start = max_size(region.start, task->starts.start);
         start < task->starts.end && start + length <= region.end; start++) {
        const struct bytes rest = bytes_slice(task->text, start, task->text.length);
        const size_t count = differing_bytes(set, pattern, rest);
        const struct span match = {start, start + length};
        if (count <= set->tolerance.limit && !span_holds(checker->settled, start) &&
            !memchr(rest.data, set->rules.eol, length) && !is_cr_of_line_end(task, match.end - 1) &&
            meets_anchor(set, pattern, task->text, match.start, false) &&
            meets_anchor(set, pattern, task->text, match.end, true) &&
            boundary_accepts(set->extent, &set->rules, task->text, match)) {
            sites_add(task->sites, (struct site){match.start, match.end, index, (uint32_t)count});
            settle(checker);
        }
    }
}

/* The span with at least this many more characters on each side, as far as the text goes. */
static struct span widen(const struct near_task *task, struct span span, size_t characters,
                         bool utf8) {
    const struct bytes text = task->text;
    const size_t most = utf8 ? UTF8_MAX_LENGTH * characters : characters;
    const struct span widest = {less_or_zero(span.start, most),
                                min_size(span.end + most, text.length)};
    if (!utf8) {
        return widest;
    }
    for (size_t left = characters; left > 0 && span.start > widest.start;) {
        left -= !utf8_is_continuation(text.data[--span.start]);
    }
    for (size_t left = characters; left > 0 && span.end < widest.end;) {
        left -= !utf8_is_continuation(text.data[span.end++]);
    }
    span.start = character_start(text, span.start);
    while (splits_character(&task->set->rules, text, span.end)) {
        span.end++;
    }
    return span;
}

static bool has_only_bytes(const struct near_task *task, const struct near_pattern *pattern,
                           struct span region) {
    const struct bytes text = bytes_slice(task->text, region.start, region.end);
    return !task->set->rules.utf8 ||
           (pattern->length == pattern->text.length && ascii_prefix(text) == text.length);
}

static void align_lines(struct checker *checker, uint32_t index, struct span region) {
    const struct near_task *task = &checker->task;
    const struct near_set *set = task->set;
    const struct span around = widen(task, region, site_context(set->tolerance), set->rules.utf8);
    const struct bytes text = bytes_slice(task->text, 0, around.end);
    for (size_t start = line_start(text, around.start, region.start, set->rules.eol), next;
         start < region.end; start = next) {
        next = line_end(text, start, set->rules.eol);
        size_t end = next - (text.data[next - 1] == set->rules.eol);
        end -= end > start && is_cr_of_line_end(task, end - 1);
        const size_t known = task->sites->count;
        if (!span_holds(checker->settled, next - 1)) {
            aligner_find(&checker->aligner, task, index, (struct span){start, end}, region);
        }
        if (task->sites->count > known) {
            settle(checker);
        }
    }
}

/* Returns false if the region has been checked. One that overlaps the last is made longer, so that
 * however dense the candidates are, no byte is aligned more than a few times. */
static bool claim_region(struct checker *checker, uint32_t index, struct span *region) {
    struct checked_region *last = &checker->checked[index % CHECKER_MEMORY];
    if (last->round == checker->round && last->pattern == index &&
        region->start < last->region.end && region->end > last->region.start) {
        if (region->start >= last->region.start && region->end <= last->region.end) {
            return false;
        }
        const size_t length = checker->task.set->patterns[index].text.length;
        region->start = less_or_zero(region->start, checker->task.set->tolerance.limit);
        region->end = min_size(region->end + length, checker->task.text.length);
    }
    *last = (struct checked_region){checker->round, index, *region};
    return true;
}

void checker_examine(struct checker *checker, uint32_t index, struct span ends) {
    const struct near_task *task = &checker->task;
    const struct near_set *set = task->set;
    const struct near_pattern *pattern = &set->patterns[index];
    const struct span windows = {less_or_zero(ends.start, pattern->text.length),
                                 min_size(ends.end - 1, task->text.length)};
    if (windows.start >= windows.end ||
        (windows.start >= checker->settled.start && windows.end <= checker->settled.end)) {
        return;
    }
    struct span region = widen(task, windows, most_gaps(set->tolerance), false);
    if (!has_only_bytes(task, pattern, region)) {
        region = widen(task, windows, pattern->length + most_gaps(set->tolerance), true);
    } else if (!set->tolerance.gaps) {
        compare_in_place(checker, index, region);
        return;
    }
    if (!claim_region(checker, index, &region)) {
        return;
    }
    /* Most candidates are false, and this rejects them without decoding anything. */
    if (!set->tolerance.gaps || pattern->length > WORD_BITS ||
        !has_only_bytes(task, pattern, region) ||
        myers_occurs(set, pattern, bytes_slice(task->text, region.start, region.end))) {
        align_lines(checker, index, region);
    }
}
