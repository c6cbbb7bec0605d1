#include "search/lines/line_joiner.h"

#include "base/utf8.h"

/* The size of the pieces that a line is searched in when it need not, or cannot, be held. */
#define PIECE MIB

static bool can_search_pieces(const struct joining_rules *rules) {
    return rules->longest_match != MATCH_UNBOUNDED;
}

static size_t most_held(const struct joining_rules *rules) {
    return rules->needs_whole_lines || !can_search_pieces(rules) ? rules->max_line
                                                                 : min_size(rules->max_line, PIECE);
}

/* The bytes to each side of its start that can bear on a match. */
static size_t margin(const struct joining_rules *rules) {
    return rules->longest_match + UTF8_MAX_LENGTH + 1;
}

static void pass_on(struct line_joiner *joiner, struct line_finder *finder,
                    struct segment segment) {
    segment.offset = joiner->line_offset;
    joiner->occurrences += segment.selection->occurrences;
    joiner->missed_other_form |= segment.selection->missed_other_form;
    line_limits_add(joiner->limits, finder, &segment);
    joiner->line_offset += segment.text.length;
}

/* The check takes only whole lines, so the piece stands for one. */
static void check_other_form(struct line_joiner *joiner, const struct line_finder *finder) {
    if (finder->other_form && !joiner->missed_other_form) {
        buffer_append_byte(&joiner->held, joiner->rules->selection->eol);
        joiner->missed_other_form =
            misses_other_form(finder->other_form, buffer_bytes(&joiner->held));
        joiner->held.length--;
    }
}

/* Looks for the matches that start before `limit` in the held piece. */
static void search_piece(struct line_joiner *joiner, struct line_finder *finder, size_t limit) {
    check_other_form(joiner, finder);
    const struct bytes piece = buffer_bytes(&joiner->held);
    const bool streams = joiner->rules->streams_matches;
    const struct selection_rules *rules = joiner->rules->selection;
    const uint64_t offset = joiner->line_offset + joiner->dropped;
    if (rules->occurrences.wanted != MATCHES_NONE) {
        joiner->occurrences += line_finder_count(finder, &rules->occurrences, piece, offset,
                                                 &joiner->next_occurrence, limit);
    }
    if ((joiner->matched && !streams) || joiner->next_match >= limit) {
        return;
    }
    struct match_cursor cursor = line_finder_load(finder, &rules->matches, piece, offset);
    cursor.from = joiner->next_match;
    cursor.last_end = joiner->last_match_end;
    cursor.with_empty = rules->matches.with_empty;
    struct span match;
    if (!streams) {
        joiner->matched =
            cursor.finder->find_match(cursor.finder, cursor.from, &match) == FIND_FOUND &&
            match.start < limit;
        return;
    }
    while (match_cursor_next(&cursor, limit, &match) == FIND_FOUND) {
        joiner->matched = true;
        line_limits_add_long_match(joiner->limits, joiner->line_offset,
                                   joiner->dropped + match.start,
                                   bytes_slice(piece, match.start, match.end));
    }
    joiner->matched |= cursor.passed_empty;
    joiner->next_match = cursor.from;
    joiner->last_match_end = cursor.last_end;
}

static void drop(struct line_joiner *joiner, size_t count) {
    buffer_drop_front(&joiner->held, count);
    joiner->dropped += count;
}

/* Searches what is held and drops it, but for the matches that may be unfinished and the text
 * that they depend on. What is kept is searched again, so this waits until it is a small share. */
static void slide(struct line_joiner *joiner, struct line_finder *finder) {
    const struct joining_rules *rules = joiner->rules;
    const struct buffer *held = &joiner->held;
    if (!can_search_pieces(rules)) {
        drop(joiner, held->length);
    } else if (held->length >= 4 * margin(rules)) {
        size_t limit = held->length - margin(rules);
        for (size_t i = 1; i < UTF8_MAX_LENGTH && utf8_is_continuation(held->data[limit]); i++) {
            limit--;
        }
        search_piece(joiner, finder, limit);
        const size_t count = limit - margin(rules);
        drop(joiner, count);
        joiner->next_match = max_size(joiner->next_match, limit) - count;
        joiner->next_occurrence = max_size(joiner->next_occurrence, limit) - count;
        joiner->last_match_end = max_size(joiner->last_match_end, count) - count;
    }
}

/* Takes a part of the line that does not include its terminator. */
static void hold(struct line_joiner *joiner, struct line_finder *finder, struct bytes part) {
    struct buffer *held = &joiner->held;
    if (!joiner->too_long && (held->length + part.length > most_held(joiner->rules) ||
                              !buffer_try_reserve(held, part.length + 1))) {
        joiner->too_long = true;
        slide(joiner, finder);
    }
    buffer_append(held, part);
    if (joiner->too_long) {
        slide(joiner, finder);
    }
}

static void end_long_line(struct line_joiner *joiner, struct line_finder *finder) {
    enum find_result result = FIND_FAILED;
    if (can_search_pieces(joiner->rules)) {
        search_piece(joiner, finder, joiner->held.length);
        result = joiner->matched ? FIND_FOUND : FIND_NONE;
    }
    const uint64_t end = joiner->line_offset + joiner->dropped + joiner->held.length;
    line_limits_add_long_line(joiner->limits, joiner->line_offset, end, result);
    joiner->line_offset = end;
    joiner->too_long = joiner->matched = false;
    joiner->dropped = joiner->next_match = joiner->next_occurrence = joiner->last_match_end = 0;
}

static void end_line(struct line_joiner *joiner, struct line_finder *finder, bool unterminated) {
    const struct selection_rules *rules = joiner->rules->selection;
    buffer_append_byte(&joiner->held, rules->eol);
    if (joiner->too_long) {
        end_long_line(joiner, finder);
    } else {
        const struct bytes line = buffer_bytes(&joiner->held);
        select_lines(&joiner->selection, rules, finder, line, joiner->line_offset, true);
        if (unterminated && rules->omits_final_empty) {
            selection_omit_final_empty(&joiner->selection, line);
        }
        pass_on(joiner, finder, (struct segment){line, 0, &joiner->selection, unterminated});
    }
    joiner->held.length = 0;
}

void line_joiner_add(struct line_joiner *joiner, struct line_finder *finder,
                     const struct line_block *block) {
    const struct bytes text = line_block_text(block);
    if (block->body.start > 0) {
        hold(joiner, finder, bytes_slice(text, 0, block->body.start - 1));
        end_line(joiner, finder, false);
    }
    if (block->body.end > block->body.start) {
        const struct bytes body = bytes_slice(text, block->body.start, block->body.end);
        pass_on(joiner, finder, (struct segment){body, 0, &block->selection, false});
    }
    if (block->body.end < text.length) {
        hold(joiner, finder, bytes_slice(text, block->body.end, text.length));
    }
    /* -l and -q need not wait for the end of a line that may never come. */
    if (joiner->matched && joiner->rules->ends_at_match) {
        end_line(joiner, finder, true);
    }
}

void line_joiner_end(struct line_joiner *joiner, struct line_finder *finder) {
    if (joiner->held.length > 0 || joiner->too_long) {
        end_line(joiner, finder, true);
    }
}

void line_joiner_free(struct line_joiner *joiner) {
    buffer_free(&joiner->held);
    selection_free(&joiner->selection);
}
