#include "output/patch/hunks.h"

#include "match/lines.h"

#include <inttypes.h>

/* Moves at most so many lines from the front of a buffer to the body, and returns how many. */
static uint64_t move_lines(struct hunks *hunks, struct buffer *lines, uint8_t sign, uint64_t most) {
    const struct bytes text = buffer_bytes(lines);
    uint64_t count = 0;
    size_t at = 0;
    for (size_t end; at < text.length && count < most; at = end, count++) {
        end = line_end(text, at, '\n');
        buffer_append_byte(&hunks->body, sign);
        buffer_append(&hunks->body, bytes_slice(text, at, end));
        if (text.data[end - 1] != '\n') {
            buffer_append_text(&hunks->body, "\n\\ No newline at end of file\n");
        }
    }
    buffer_drop_front(lines, at);
    hunks->old_count += sign != '+' ? count : 0;
    hunks->new_count += sign != '-' ? count : 0;
    return count;
}

static void end_change(struct hunks *hunks) {
    move_lines(hunks, &hunks->removed, '-', UINT64_MAX);
    move_lines(hunks, &hunks->added, '+', UINT64_MAX);
}

/* A range without lines is known by the line before it. */
static void close_hunk(struct hunks *hunks) {
    end_change(hunks);
    hunks->unchanged_count -= move_lines(hunks, &hunks->unchanged, ' ', hunks->context);
    buffer_printf(&hunks->text, "@@ -%" PRIu64 ",%" PRIu64 " +%" PRIu64 ",%" PRIu64 " @@\n",
                  hunks->old_start, hunks->old_count,
                  hunks->old_start + (uint64_t)hunks->growth - (hunks->new_count == 0),
                  hunks->new_count);
    buffer_append(&hunks->text, buffer_bytes(&hunks->body));
    hunks->growth += (int64_t)hunks->new_count - (int64_t)hunks->old_count;
    hunks->body.length = 0;
    hunks->old_count = hunks->new_count = 0;
    hunks->is_open = false;
}

static void add_unchanged(struct hunks *hunks, struct bytes line) {
    end_change(hunks);
    buffer_append(&hunks->unchanged, line);
    if (++hunks->unchanged_count > 2 * hunks->context && hunks->is_open) {
        close_hunk(hunks);
    }
    for (; !hunks->is_open && hunks->unchanged_count > hunks->context; hunks->unchanged_count--) {
        buffer_drop_front(&hunks->unchanged, line_end(buffer_bytes(&hunks->unchanged), 0, '\n'));
    }
}

void hunks_add(struct hunks *hunks, uint64_t number, struct bytes old_lines,
               struct bytes new_lines) {
    const struct buffer *added = &hunks->added;
    const bool runs_on = added->length > 0 && added->data[added->length - 1] != '\n';
    if (!runs_on && bytes_equal(old_lines, new_lines)) {
        for (size_t at = 0, end; at < old_lines.length; at = end) {
            end = line_end(old_lines, at, '\n');
            add_unchanged(hunks, bytes_slice(old_lines, at, end));
        }
        return;
    }
    if (!hunks->is_open) {
        hunks->is_open = true;
        hunks->old_start = number - hunks->unchanged_count;
    }
    hunks->unchanged_count -= move_lines(hunks, &hunks->unchanged, ' ', UINT64_MAX);
    buffer_append(&hunks->removed, old_lines);
    buffer_append(&hunks->added, new_lines);
}

void hunks_break(struct hunks *hunks) {
    if (hunks->is_open) {
        close_hunk(hunks);
    }
    hunks->unchanged.length = 0;
    hunks->unchanged_count = 0;
}

void hunks_clear(struct hunks *hunks) {
    hunks_break(hunks);
    hunks->text.length = 0;
    hunks->growth = 0;
}

void hunks_free(struct hunks *hunks) {
    buffer_free(&hunks->text);
    buffer_free(&hunks->body);
    buffer_free(&hunks->removed);
    buffer_free(&hunks->added);
    buffer_free(&hunks->unchanged);
}
