#include "input/document/pdf_line.h"

#include "base/alloc.h"
#include "base/utf8.h"
#include "input/document/reading_order.h"

/* Gaps between words, in heights of the text. */
#define LEAST_SPACE 0.11 /* a narrower one is only a change of font */
#define USUAL_SPACE 0.2  /* the letters of a program's listing are set nearly so far apart */
#define WIDEST_LETTER_SPACING 0.35 /* in a heading */
#define MOST_OVERLAP 0.9           /* an accent overlaps its letter by less */
#define TOLERANCE 0.01

/* The widest gap within a spaced-out word, as a multiple of the narrowest. */
#define KERNING_SPREAD 1.3

static struct bytes text_of(const struct pdf_line *line, const struct pdf_word *word) {
    return bytes_slice(buffer_bytes(&line->text), word->text.start, word->text.end);
}

static int compare_lefts(const void *a, const void *b) {
    const double first = ((const struct pdf_word *)a)->box.left;
    const double second = ((const struct pdf_word *)b)->box.left;
    return (first > second) - (first < second);
}

static bool has_at_most(struct bytes text, size_t characters) {
    for (; characters > 0 && text.length > 0; characters--) {
        text = bytes_slice(text, character_at(text, 0, true).length, text.length);
    }
    return text.length == 0;
}

/* The letters of a spaced-out heading each come as a word. If the line is one, returns the widest
 * gap within its words, and otherwise 0. */
static double heading_spacing(const struct pdf_line *line) {
    double narrowest = WIDEST_LETTER_SPACING;
    bool has_letter = false;
    for (size_t i = 0; i < line->count; i++) {
        const struct pdf_word *word = &line->words[i];
        if (!has_at_most(text_of(line, word), 1)) {
            return 0;
        }
        has_letter |= !ascii_is_digit(text_of(line, word).data[0]);
        const double gap = i > 0 ? word->box.left - word[-1].box.right : 0;
        if (gap > 0 && gap < narrowest * height_of(word->box)) {
            narrowest = gap / height_of(word->box);
        }
    }
    return has_letter && narrowest < WIDEST_LETTER_SPACING ? KERNING_SPREAD * narrowest : 0;
}

/* Whether a word may be a letter of a spaced-out one, or a kerned pair between two such. */
static bool seems_letter(const struct pdf_line *line, const struct pdf_word *word) {
    const uint32_t first = character_at(text_of(line, word), 0, true).value;
    if (first < 0x80 ? !ascii_is_word((uint8_t)first) : !is_beyond_ascii_letter(first)) {
        return false;
    }
    return has_at_most(text_of(line, word), 1) ||
           (has_at_most(text_of(line, word), 2) && word > line->words &&
            word + 1 < line->words + line->count && has_at_most(text_of(line, word - 1), 1) &&
            has_at_most(text_of(line, word + 1), 1));
}

static bool follows_space(const struct pdf_line *line, const struct pdf_word *word, double gap,
                          double spacing) {
    const double height = height_of(word->box);
    const double least =
        seems_letter(line, word - 1) && seems_letter(line, word) ? USUAL_SPACE : LEAST_SPACE;
    return (gap > least * height && gap > spacing * height) || gap < -MOST_OVERLAP * height ||
           !share_line(word[-1].box, word->box);
}

/* Text with a shadow is drawn twice. */
static bool repeats_last_line(const struct pdf_page *page, const struct page_line *line) {
    const struct page_line *last = page->count > 0 ? &page->lines[page->count - 1] : NULL;
    const struct bytes text = buffer_bytes(&page->text);
    return last &&
           distance(last->box.left, line->box.left) + distance(last->box.top, line->box.top) <
               height_of(line->box) / 4 &&
           bytes_equal(bytes_slice(text, last->text.start, last->text.end),
                       bytes_slice(text, line->text.start, line->text.end));
}

static struct page_line append_words(const struct pdf_line *line, struct buffer *text) {
    const double spacing = heading_spacing(line);
    const struct pdf_word *longest = line->words;
    struct page_line done = {.text.start = text->length, .box = longest->box, .turn = line->turn};
    bool is_first_word = true;
    for (const struct pdf_word *word = line->words; word < line->words + line->count; word++) {
        const double gap =
            word->box.left -
            (line->has_right_to_left || word == line->words ? done.box.right : word[-1].box.right);
        if (word > line->words && follows_space(line, word, gap, spacing)) {
            buffer_append_byte(text, ' ');
            is_first_word = false;
        }
        buffer_append(text, text_of(line, word));
        longest = text_of(line, word).length > text_of(line, longest).length ? word : longest;
        done.box = box_around(done.box, word->box);
        done.has_wide_gap |= gap > 2 * height_of(word->box);
        if (is_first_word) {
            done.first_word_width = done.box.right - done.box.left;
        }
    }
    const bool has_drop_cap = height_of(done.box) > 2 * height_of(longest->box);
    if (has_drop_cap) {
        done.box.top = longest->box.top;
        done.box.bottom = longest->box.bottom;
    }
    return done;
}

/* One word does not show how it is turned, but may end a paragraph that is. */
static void turn_like_last_line(struct pdf_line *line, const struct pdf_page *page) {
    const struct page_line *last = &page->lines[page->count - 1];
    const struct box box = turned_upright(line->words[0].box, last->turn);
    if (distance(height_of(box), height_of(last->box)) < TOLERANCE * height_of(box)) {
        line->turn = last->turn;
        line->words[0].box = box;
    }
}

void pdf_line_pass(struct pdf_line *line, struct pdf_page *page) {
    if (line->count == 0) {
        return;
    }
    if (line->count == 1 && page->count > 0) {
        turn_like_last_line(line, page);
    }
    if (line->has_right_to_left) {
        qsort(line->words, line->count, sizeof *line->words, compare_lefts);
    }
    struct page_line done = append_words(line, &page->text);
    if (line->has_right_to_left) {
        put_in_reading_order(&page->text, done.text.start);
    }
    buffer_append_byte(&page->text, ' ');
    done.text.end = page->text.length;
    if (repeats_last_line(page, &done)) {
        page->text.length = done.text.start;
    } else {
        APPEND(page->lines, page->count, page->capacity, done);
    }
    line->count = line->text.length = 0;
    line->has_right_to_left = false;
    line->turn = UPRIGHT;
}

/* How a line of one word is turned, if this is its second. Turned upright, the two are level and
 * close. So are the numbers of a column, but those are all of one shape, and wider than tall. */
static enum turn turn_for(const struct pdf_line *line, struct bytes word, struct box box) {
    for (enum turn turn = RUNS_UP; turn <= UPSIDE_DOWN; turn++) {
        const struct box first = turned_upright(line->words[0].box, turn);
        const struct box second = turned_upright(box, turn);
        const double height = height_of(second);
        const double gap = second.left - first.right;
        const bool may_be_column =
            turn != UPSIDE_DOWN &&
            distance(width_of(first), width_of(second)) < TOLERANCE * height &&
            (has_at_most(word, 2) || width_of(second) < height);
        if (distance(first.top, second.top) + distance(first.bottom, second.bottom) <
                TOLERANCE * height &&
            gap > -TOLERANCE * height && gap < height && !may_be_column) {
            return turn;
        }
    }
    return UPRIGHT;
}

/* Bold type is sometimes made by drawing each word or each letter twice. */
static struct bytes without_overprint(const struct pdf_line *line, struct bytes word,
                                      struct box box) {
    const struct pdf_word *last = &line->words[line->count - 1];
    const struct bytes before = text_of(line, last);
    const double margin = height_of(box) / 8;
    if (distance(box.top, last->box.top) > margin || box.left > last->box.right - margin ||
        box.left < last->box.left - margin) {
        return word;
    }
    if (bytes_equal(word, before) && box.left < last->box.left + margin) {
        return first_bytes(word, 0);
    }
    const struct character first = character_at(word, 0, true);
    return first.value == character_before(before, before.length, true).value
               ? bytes_slice(word, first.length, word.length)
               : word;
}

/* Whether the word belongs to the line, which it may show to be turned. */
static bool extends_line(struct pdf_line *line, struct bytes word, struct box box) {
    const struct box last = line->words[line->count - 1].box;
    const struct box upright = turned_upright(box, line->turn);
    if (share_line(last, upright) &&
        (upright.right > last.left || line->has_right_to_left || has_right_to_left(word))) {
        return true;
    }
    if (line->count > 1) {
        return false;
    }
    line->turn = turn_for(line, word, box);
    line->words[0].box = turned_upright(last, line->turn);
    return line->turn != UPRIGHT;
}

void pdf_line_add(struct pdf_line *line, struct pdf_page *page, struct bytes word, struct box box) {
    if (line->count > 0) {
        word = without_overprint(line, word, turned_upright(box, line->turn));
    }
    if (word.length == 0) {
        return;
    }
    if (line->count > 0 && !extends_line(line, word, box)) {
        pdf_line_pass(line, page);
    }
    box = turned_upright(box, line->turn);
    if (has_right_to_left(word)) {
        line->has_right_to_left = true;
        /* A vowel mark has no width, and must be sorted to the left of its letter. */
        box.left -= width_of(box) < TOLERANCE * height_of(box) ? height_of(box) / 16 : 0;
    }
    const struct span text = {line->text.length, line->text.length + word.length};
    buffer_append(&line->text, word);
    APPEND(line->words, line->count, line->capacity, (struct pdf_word){text, box});
}
