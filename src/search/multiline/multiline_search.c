/* Threads: as line_stages.h says. */
#include "search/multiline/multiline_search.h"

#include "base/alloc.h"
#include "match/regex/facts.h"
#include "search/multiline/match_lines.h"

#include <inttypes.h>

/* The text that is kept for look-behind, which in PCRE2 has at most 65,535 characters. */
#define LOOK_BEHIND (256 * KIB)

/* Bytes of a block that the true scan takes first; then twice as many, and so on. */
enum { FIRST_PORTION = 128 };

/* More unsettled text than this is scanned again only once it has doubled, to stay linear. */
#define ALWAYS_RESCANNED (16 * KIB)

struct multiline_searcher {
    struct line_rules rules;
    bool looks_behind; /* and so no block can be scanned by itself */
};

struct multiline_block {
    struct line_block base;
    struct match_scan guess;
};

struct multiline_search {
    struct line_stages stages;
    struct match_lines lines;
    struct buffer held; /* some context, and then the text from lines.offset on */
    uint64_t held_offset;
    size_t whole;      /* of the held bytes, those up to the last terminator */
    uint64_t scan_due; /* the offset that the whole lines must reach before the next scan */
};

static bool looks_behind(const struct multiline_search *search) {
    return ((const struct multiline_searcher *)search->stages.rules)->looks_behind;
}

static uint64_t origin_of(const struct multiline_search *search, const struct line_block *block) {
    return search->stages.text->skipped + block->base.offset;
}

/* A NUL ends no line here, or a pattern with a newline would match it. */
static void prepare(void *context, struct worker *worker, struct block *base) {
    const struct multiline_search *search = context;
    const struct line_rules *rules = search->stages.rules;
    struct line_thread *thread = worker->state;
    struct line_block *block = (struct line_block *)base;
    line_block_find_nul(block, rules->heeds_nuls);
    line_stages_inspect(&search->stages, thread, block);
    line_block_find_body(block, '\n');

    struct match_scan *guess = &((struct multiline_block *)base)->guess;
    guess->count = guess->replaced.length = 0;
    guess->settled = origin_of(search, block) + block->body.start;
    if (!looks_behind(search) && block->body.end > block->body.start) {
        scan_text(guess, &rules->selection, &thread->lines,
                  bytes_slice(line_block_text(block), 0, block->body.end), origin_of(search, block),
                  true);
    }
}

static uint64_t held_end(const struct multiline_search *search) {
    return search->held_offset + search->whole;
}

static void hold(struct multiline_search *search, struct bytes more) {
    const size_t whole = line_start(more, 0, more.length, '\n');
    search->whole = whole > 0 ? search->held.length + whole : search->whole;
    buffer_append(&search->held, more);
}

static void scan_held(struct multiline_search *search, struct line_finder *finder) {
    struct match_scan *scan = &search->lines.scan;
    if (scan->settled < held_end(search) && !scan->failure) {
        scan_text(scan, &search->stages.rules->selection, finder,
                  (struct bytes){search->held.data, search->whole}, search->held_offset, true);
        const uint64_t unsettled = held_end(search) - scan->settled;
        search->scan_due = held_end(search) + (unsettled > ALWAYS_RESCANNED ? unsettled : 0);
    }
}

static void pass_held(struct multiline_search *search, struct line_finder *finder,
                      enum passing passing) {
    const size_t start = (size_t)(search->lines.offset - search->held_offset);
    if (start < search->whole) {
        match_lines_pass(&search->lines, finder,
                         bytes_slice(buffer_bytes(&search->held), start, search->whole), passing);
    }
}

static size_t unpassed_length(const struct multiline_search *search) {
    return (size_t)(search->held_offset + search->held.length - search->lines.offset);
}

/* Moving only when half is dead keeps this linear. */
static void drop_passed(struct multiline_search *search) {
    const size_t passed = (size_t)(search->lines.offset - search->held_offset);
    const size_t needless = passed - min_size(passed, looks_behind(search) ? LOOK_BEHIND : 1);
    if (needless >= search->held.length / 2) {
        buffer_drop_front(&search->held, needless);
        search->held_offset += needless;
        search->whole -= needless;
    }
}

/* Holds and scans lines of the block until its guess can take over, and returns whether it has. */
static bool catch_up(struct multiline_search *search, struct line_finder *finder,
                     const struct multiline_block *block, size_t *taken) {
    const struct bytes text = line_block_text(&block->base);
    const struct span body = block->base.body;
    struct match_scan *scan = &search->lines.scan;
    hold(search, bytes_slice(text, 0, body.start));
    *taken = body.start;
    for (size_t portion = FIRST_PORTION; body.end > body.start && !looks_behind(search);
         portion *= 2) {
        if (held_end(search) >= search->scan_due) {
            scan_held(search, finder);
        }
        if (scan->settled >= origin_of(search, &block->base) + body.start &&
            scan_adopt(scan, &block->guess)) {
            return true;
        }
        if (*taken == body.end || scan->failure) {
            break;
        }
        const size_t end = line_end(text, min_size(*taken + portion, body.end - 1), '\n');
        hold(search, bytes_slice(text, *taken, end));
        *taken = end;
    }
    return false;
}

/* Passes on the block's own lines without copying them, and holds what is left of it. */
static void pass_block(struct multiline_search *search, struct line_finder *finder,
                       const struct line_block *block) {
    const struct bytes text = line_block_text(block);
    const uint64_t origin = origin_of(search, block);
    match_lines_pass(&search->lines, finder,
                     bytes_slice(text, (size_t)(search->lines.offset - origin), block->body.end),
                     PASS_SETTLED);
    const bool follows_line = search->lines.offset > search->stages.text->skipped;
    search->held.length = search->whole = 0;
    search->held_offset = search->lines.offset - follows_line;
    search->scan_due = 0;
    hold(search, bytes_of(follows_line ? "\n" : ""));
    hold(search, bytes_slice(text, (size_t)(search->lines.offset - origin), text.length));
}

static void add_block(struct multiline_search *search, struct line_finder *finder,
                      const struct multiline_block *block) {
    const struct bytes text = line_block_text(&block->base);
    size_t taken;
    const bool has_adopted = catch_up(search, finder, block, &taken);
    if (has_adopted) {
        pass_held(search, finder, PASS_SETTLED);
    }
    if (has_adopted && search->lines.offset >= origin_of(search, &block->base)) {
        pass_block(search, finder, &block->base);
        return;
    }
    hold(search, bytes_slice(text, taken, text.length));
    const bool is_full = unpassed_length(search) > search->stages.errors.max_line;
    if (has_adopted || is_full ||
        (block->base.body.end > 0 && held_end(search) >= search->scan_due)) {
        scan_held(search, finder);
        pass_held(search, finder, PASS_SETTLED);
        drop_passed(search);
    }
}

static void end_text(struct multiline_search *search, struct line_finder *finder) {
    struct match_scan *scan = &search->lines.scan;
    if (unpassed_length(search) == 0) {
        return;
    }
    scan_text(scan, &search->stages.rules->selection, finder, buffer_bytes(&search->held),
              search->held_offset, false);
    const bool is_terminated = search->whole == search->held.length;
    if (!scan->failure) {
        hold(search, bytes_of(is_terminated ? "" : "\n"));
        pass_held(search, finder, is_terminated ? PASS_ALL : PASS_ALL_UNTERMINATED);
    }
}

/* The matches that are known are still passed on. */
static void stop_short(struct multiline_search *search, struct line_finder *finder) {
    const struct match_scan *scan = &search->lines.scan;
    const uint64_t unsearched = scan->settled;
    if (scan->count > 0 && scan->matches[scan->count - 1].lines.end <= held_end(search)) {
        search->whole = (size_t)(scan->matches[scan->count - 1].lines.end - search->held_offset);
        pass_held(search, finder, PASS_ALL);
    }
    struct buffer cause = {0};
    if (!scan->failure) {
        buffer_printf(
            &cause,
            "the lines that a match may span there are too long to hold (--max-line is %zu bytes)",
            search->stages.errors.max_line);
    }
    if (!search->stages.limits.done) {
        file_output_report(search->stages.output, MESSAGE_FAILURE, search->stages.text->name,
                           "the text from byte %" PRIu64 " on was not searched: %s", unsearched,
                           scan->failure ? scan->failure : buffer_text(&cause));
    }
    buffer_free(&cause);
}

static bool deliver(void *context, struct worker *worker, const struct block *base) {
    struct multiline_search *search = context;
    struct line_finder *finder = &((struct line_thread *)worker->state)->lines;
    const struct multiline_block *block = (const struct multiline_block *)base;
    line_stages_note(&search->stages, &block->base);
    add_block(search, finder, block);
    if (search->stages.result.cut_at_nul) {
        search->held.length = search->whole;
    }
    const bool is_full = unpassed_length(search) > search->stages.errors.max_line;
    if ((base->last || search->stages.result.cut_at_nul) && !search->lines.scan.failure &&
        !is_full) {
        end_text(search, finder);
    }
    if (search->lines.scan.failure || is_full) {
        stop_short(search, finder);
        return false;
    }
    return line_stages_go_on(&search->stages);
}

static struct text_outcome search_text(struct searcher *base, struct worker *worker,
                                       const struct text *text) {
    struct multiline_search search = {
        .lines = {&search.stages, {.settled = text->skipped}, .offset = text->skipped},
        .held_offset = text->skipped};
    const bool searches =
        line_stages_begin(&search.stages, (struct line_rules *)base, worker, text);
    if (searches) {
        line_stages_run(&search.stages, worker,
                        (struct stages){.prepare = prepare, .deliver = deliver});
    }
    struct text_outcome outcome = line_stages_end(&search.stages, worker, !searches);
    outcome.occurrences = search.lines.occurrences;
    if (!search.stages.rules->selection.invert) {
        outcome.stopped_at = search.lines.limit_end > 0 ? search.lines.limit_end : NOT_STOPPED;
    }
    match_lines_free(&search.lines);
    buffer_free(&search.held);
    return outcome;
}

static void release_block(struct block *base) {
    scan_free(&((struct multiline_block *)base)->guess);
}

static void destroy(struct searcher *base) {
    advisor_free(&((struct line_rules *)base)->advisor);
    free(base);
}

struct searcher *multiline_searcher_new(const struct line_search_setup *setup) {
    struct multiline_searcher *searcher = xcalloc(1, sizeof *searcher);
    struct line_rules *rules = &searcher->rules;
    line_rules_init(rules, setup);
    rules->base.search = search_text;
    rules->base.destroy = destroy;
    rules->base.blocks = (struct block_kind){sizeof(struct multiline_block), release_block};
    searcher->looks_behind = line_reach_of(setup->query).looks_behind;
    /* match_lines.h counts the matches, and applies -m to them. */
    if (setup->needs.detail != DETAIL_LINES) {
        rules->selection.matches.wanted = MATCHES_NONE;
    }
    if (!setup->options.invert && setup->options.max_count > 0 &&
        setup->needs.detail != DETAIL_ANY) {
        rules->selection.enough = UINT64_MAX;
    }
    return &rules->base;
}
