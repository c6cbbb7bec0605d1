#include "output/excerpt.h"

#include "base/utf8.h"

#include <wchar.h>

/* Columns of an excerpt, and of its text outside the matches, unless the whole width is less. */
enum { LEAST_SHARE = 32, LEAST_SURROUNDINGS = 16 };

enum { TAB_WIDTH = 8, ESCAPE_WIDTH = sizeof "\\x1b" - 1 };

/* Where an excerpt will start is not known, so a tab counts as the most that it can take. */
static size_t width_of(struct character character, bool on_screen) {
    if (!on_screen || (character.value >= ' ' && character.value < 0x7f)) {
        return 1;
    }
    if (character.value == '\t') {
        return TAB_WIDTH;
    }
    if (character.value < 0xa0 || character.value >= STRAY_BYTE) {
        return character.length * ESCAPE_WIDTH;
    }
    const int width = wcwidth((wchar_t)character.value);
    return width < 0 ? 1 : (size_t)width;
}

/* Goes on by *count columns, or to `end`, and leaves in *count what remains. */
static size_t forward(const struct excerpts *self, size_t at, size_t end, size_t *count) {
    while (at < end) {
        const struct character next = character_at(self->text, at, true);
        const size_t width = width_of(next, self->on_screen);
        if (width > *count) {
            break;
        }
        *count -= width;
        at += next.length;
    }
    return at;
}

static size_t backward(const struct excerpts *self, size_t at, size_t start, size_t *count) {
    while (at > start && *count > 0) {
        size_t earlier;
        const size_t width =
            width_of(character_around(self->text, at - 1, &earlier), self->on_screen);
        if (width > *count) {
            break;
        }
        *count -= width;
        at = earlier;
    }
    return at;
}

bool is_wider_than(struct bytes text, size_t width, bool on_screen) {
    if (text.length * (on_screen ? TAB_WIDTH : 1) <= width) {
        return false;
    }
    size_t column = 0;
    for (size_t at = 0; at < text.length && column <= width;) {
        const struct character next = character_at(text, at, true);
        column +=
            width_of(next, on_screen) - (on_screen && next.value == '\t' ? column % TAB_WIDTH : 0);
        at += next.length;
    }
    return column > width;
}

/* Takes the next match, and those that end within a share of its start. Returns what they span,
 * cut to the whole width, and sets *used to the columns of that. */
static struct span take_matches(struct excerpts *self, size_t *used) {
    const struct bytes text = self->text;
    const struct span *matches = self->matches;
    const size_t start = max_size(
        character_start(text, min_size(matches[self->next_match].start, text.length)), self->done);
    size_t left = self->share;
    const size_t limit = forward(self, start, text.length, &left);
    size_t end = matches[self->next_match++].end;
    while (self->next_match < self->match_count &&
           min_size(matches[self->next_match].end, text.length) <= limit) {
        end = max_size(end, matches[self->next_match++].end);
    }
    left = self->width;
    end = forward(self, start, min_size(end, text.length), &left);
    *used = self->width - left;
    return (struct span){start, end};
}

struct excerpts excerpts_of(struct bytes text, const struct span *matches, size_t match_count,
                            size_t width, bool on_screen) {
    static const struct span line_start = {0, 0};
    struct excerpts excerpts = {.text = text,
                                .matches = match_count > 0 ? matches : &line_start,
                                .match_count = max_size(match_count, 1),
                                .on_screen = on_screen,
                                .width = width,
                                .share = width};
    const size_t least = min_size(width, LEAST_SHARE);
    struct excerpts trial = excerpts;
    for (size_t count = 1, used; trial.next_match < trial.match_count && excerpts.share > least;
         count++) {
        take_matches(&trial, &used);
        excerpts.share = max_size(width / count, least);
    }
    return excerpts;
}

bool excerpts_next(struct excerpts *self, struct span *excerpt) {
    const struct bytes text = self->text;
    while (self->next_match < self->match_count) {
        size_t used;
        const struct span core = take_matches(self, &used);
        const size_t total =
            min_size(max_size(self->share, used + LEAST_SURROUNDINGS), self->width);
        /* What one side cannot use goes to the other. */
        size_t before = (total - used) / 2;
        size_t rest = total - used - before;
        const size_t start = backward(self, core.start, self->done, &before);
        rest += before;
        excerpt->end = forward(self, core.end, text.length, &rest);
        excerpt->start = backward(self, start, self->done, &rest);
        self->done = excerpt->end;
        if (excerpt->end > excerpt->start) {
            return true;
        }
    }
    return false;
}
