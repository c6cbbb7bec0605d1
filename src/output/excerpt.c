#include "output/excerpt.h"

#include "base/utf8.h"

/* Characters of an excerpt, and of its text outside the matches, unless the whole width is less. */
enum { LEAST_SHARE = 32, LEAST_SURROUNDINGS = 16 };

/* Goes on by *count characters, or to `end`, and leaves in *count what remains. */
static size_t forward(struct bytes text, size_t at, size_t end, size_t *count) {
    for (; *count > 0 && at < end; --*count) {
        at += character_at(text, at, true).length;
    }
    return at;
}

static size_t backward(struct bytes text, size_t at, size_t start, size_t *count) {
    for (; *count > 0 && at > start; --*count) {
        at = character_start(text, at - 1);
    }
    return at;
}

bool is_wider_than(struct bytes text, size_t width) {
    return text.length > width && forward(text, 0, text.length, &width) < text.length;
}

/* Takes the next match, and those that end within a share of its start. Returns what they span,
 * cut to the whole width, and sets *used to the characters in that. */
static struct span take_matches(struct excerpts *self, size_t *used) {
    const struct bytes text = self->text;
    const struct span *matches = self->matches;
    const size_t start = max_size(
        character_start(text, min_size(matches[self->next_match].start, text.length)), self->done);
    size_t left = self->share;
    const size_t limit = forward(text, start, text.length, &left);
    size_t end = matches[self->next_match++].end;
    while (self->next_match < self->match_count &&
           min_size(matches[self->next_match].end, text.length) <= limit) {
        end = max_size(end, matches[self->next_match++].end);
    }
    left = self->width;
    end = forward(text, start, min_size(end, text.length), &left);
    *used = self->width - left;
    return (struct span){start, end};
}

struct excerpts excerpts_of(struct bytes text, const struct span *matches, size_t match_count,
                            size_t width) {
    static const struct span line_start = {0, 0};
    struct excerpts excerpts = {.text = text,
                                .matches = match_count > 0 ? matches : &line_start,
                                .match_count = max_size(match_count, 1),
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
        const size_t start = backward(text, core.start, self->done, &before);
        rest += before;
        excerpt->end = forward(text, core.end, text.length, &rest);
        excerpt->start = backward(text, start, self->done, &rest);
        self->done = excerpt->end;
        if (excerpt->end > excerpt->start) {
            return true;
        }
    }
    return false;
}
