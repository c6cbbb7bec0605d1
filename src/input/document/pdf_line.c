#include "input/document/pdf_line.h"

#include "base/alloc.h"
#include "base/utf8.h"

/* Hebrew to Arabic, but for Arabic's digits, and their presentation forms. */
static bool is_right_to_left(uint32_t c) {
    return (c >= 0x590 && c < 0x660) || (c >= 0x66d && c < 0x6f0) || (c >= 0x6fa && c < 0x900) ||
           (c >= 0xfb1d && c < 0xfe00) || (c >= 0xfe70 && c < 0xfeff);
}

static bool is_left_to_right(uint32_t c) {
    return c < 0x80 ? ascii_is_letter((uint8_t)c) || ascii_is_digit((uint8_t)c)
                    : c >= 0xc0 && (c < 0x2000 || c >= 0x3040) && !is_right_to_left(c);
}

static size_t count_characters(struct bytes text, bool (*is_wanted)(uint32_t)) {
    size_t count = 0;
    for (size_t at = 0; at < text.length;) {
        const struct character character = character_at(text, at, true);
        count += is_wanted(character.value);
        at += character.length;
    }
    return count;
}

static void reverse_characters(struct buffer *text, struct span span) {
    struct buffer reversed = {0};
    const struct bytes part = bytes_slice(buffer_bytes(text), span.start, span.end);
    for (size_t end = part.length, start; end > 0; end = start) {
        start = end - character_before(part, end, true).length;
        buffer_append(&reversed, bytes_slice(part, start, end));
    }
    memcpy(text->data + span.start, buffer_text(&reversed), reversed.length);
    buffer_free(&reversed);
}

/* A run goes from one of its own characters to another, with none of the others between. */
static void reverse_runs(struct buffer *text, size_t start, bool (*is_own)(uint32_t),
                         bool (*is_other)(uint32_t)) {
    struct span run = {start, start};
    for (size_t at = start; at < text->length;) {
        const struct character character = character_at(buffer_bytes(text), at, true);
        if (is_own(character.value)) {
            run = (struct span){run.start == run.end ? at : run.start, at + character.length};
        } else if (is_other(character.value)) {
            reverse_characters(text, run);
            run.start = run.end;
        }
        at += character.length;
    }
    reverse_characters(text, run);
}

/* The text from `start` on is as it is seen. Most of its letters say which way the line runs. */
static void put_in_reading_order(struct buffer *text, size_t start) {
    const struct bytes line = bytes_slice(buffer_bytes(text), start, text->length);
    if (count_characters(line, is_right_to_left) > count_characters(line, is_left_to_right)) {
        reverse_characters(text, (struct span){start, text->length});
        reverse_runs(text, start, is_left_to_right, is_right_to_left);
    } else {
        reverse_runs(text, start, is_right_to_left, is_left_to_right);
    }
}

static struct bytes text_of(const struct pdf_line *line, const struct pdf_word *word) {
    return bytes_slice(buffer_bytes(&line->text), word->text.start, word->text.end);
}

static int compare_lefts(const void *a, const void *b) {
    const double first = ((const struct pdf_word *)a)->box.left;
    const double second = ((const struct pdf_word *)b)->box.left;
    return (first > second) - (first < second);
}

/* The least gap that is a space, in heights. Spaced-out letters each come as a word. */
static double space_width(const struct pdf_line *line) {
    const double usual = 0.11;
    double narrowest = 1;
    for (size_t i = 0; i < line->count; i++) {
        const struct pdf_word *word = &line->words[i];
        const struct bytes text = text_of(line, word);
        if (character_at(text, 0, true).length < text.length) {
            return usual;
        }
        const double gap = i > 0 ? word->box.left - word[-1].box.right : 0;
        if (gap > 0 && gap < narrowest * height_of(word->box)) {
            narrowest = gap / height_of(word->box);
        }
    }
    return narrowest > usual && narrowest < 0.35 ? 1.3 * narrowest : usual;
}

void pdf_line_pass(struct pdf_line *line, struct pdf_page *page) {
    if (line->count == 0) {
        return;
    }
    if (line->has_right_to_left) {
        qsort(line->words, line->count, sizeof *line->words, compare_lefts);
    }
    const double space = space_width(line);
    struct page_line done = {.text.start = page->text.length, .box = line->words[0].box};
    bool is_first_word = true;
    for (size_t i = 0; i < line->count; i++) {
        const struct pdf_word *word = &line->words[i];
        const double height = height_of(word->box);
        const double gap = i > 0 ? word->box.left - word[-1].box.right : 0;
        if (gap > space * height || gap < -0.9 * height ||
            (i > 0 && !share_line(word[-1].box, word->box))) {
            buffer_append_byte(&page->text, ' ');
            is_first_word = false;
        }
        buffer_append(&page->text, text_of(line, word));
        done.box = box_around(done.box, word->box);
        done.has_wide_gap |= gap > 2 * height;
        if (is_first_word) {
            done.first_word_width = done.box.right - done.box.left;
        }
    }
    if (line->has_right_to_left) {
        put_in_reading_order(&page->text, done.text.start);
    }
    buffer_append_byte(&page->text, ' ');
    done.text.end = page->text.length;
    APPEND(page->lines, page->count, page->capacity, done);
    line->count = line->text.length = 0;
    line->has_right_to_left = false;
}

/* The words of a line that is turned on its side have the same sides, and never overlap. */
static bool follows_sideways(struct box last, struct box box) {
    const double width = box.right - box.left;
    const double gap = box.top > last.top ? box.top - last.bottom : last.top - box.bottom;
    return distance(box.left, last.left) + distance(box.right, last.right) < width / 100 &&
           distance(height_of(box), height_of(last)) > width / 100 && gap < width;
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

void pdf_line_add(struct pdf_line *line, struct pdf_page *page, struct bytes word, struct box box) {
    word = word.length > 0 && line->count > 0 ? without_overprint(line, word, box) : word;
    if (word.length == 0) {
        return;
    }
    const bool has_right_to_left = count_characters(word, is_right_to_left) > 0;
    if (line->count > 0) {
        const struct box last = line->words[line->count - 1].box;
        const bool goes_on = box.right > last.left || has_right_to_left || line->has_right_to_left;
        if (share_line(last, box) ? !goes_on : !follows_sideways(last, box)) {
            pdf_line_pass(line, page);
        }
    }
    line->has_right_to_left |= has_right_to_left;
    const struct span text = {line->text.length, line->text.length + word.length};
    buffer_append(&line->text, word);
    APPEND(line->words, line->count, line->capacity, (struct pdf_word){text, box});
}
