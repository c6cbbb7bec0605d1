#include "input/document/pdf_page.h"

#include "base/alloc.h"
#include "base/utf8.h"

#include <strings.h>

/* A page with more text or lines than this is searched no further for evidence. */
#define EVIDENCE_SIZE (64 * KIB)
enum { EVIDENCE_LINES = 200 };

static struct bytes text_of(const struct pdf_page *page, const struct page_line *line) {
    return bytes_slice(buffer_bytes(&page->text), line->text.start, line->text.end - 1);
}

/* Beyond ASCII the locale is not asked, and most scripts have no capitals. */
static bool may_go_on_sentence(struct bytes text) {
    const uint32_t first = character_at(text, 0, true).value;
    return (first >= 'a' && first <= 'z') || (first >= 0xdf && (first < 0x2000 || first >= 0x3040));
}

static bool ends_sentence(struct bytes text) {
    return strchr(".!?:", text.data[text.length - 1]) != NULL;
}

/* A table's next row would make the block wider than the cell that has just ended. */
static bool extends_block(struct box block, const struct page_line *line,
                          const struct page_line *next) {
    const double height = height_of(line->box);
    const double gap = next->box.top - line->box.bottom;
    return gap > -height / 2 && gap < 2 * height / 3 &&
           distance(height, height_of(next->box)) < height / 3 && next->box.left < block.right &&
           next->box.right > block.left &&
           !(next->has_wide_gap && next->box.right > block.right + height);
}

static void find_blocks(struct pdf_page *page) {
    struct page_line *lines = page->lines;
    for (size_t start = 0, end = 0; start < page->count; start = end) {
        struct box block = lines[start].box;
        while (++end < page->count && extends_block(block, &lines[end - 1], &lines[end])) {
            block = box_around(block, lines[end].box);
        }
        for (size_t i = start; i < end; i++) {
            lines[i].block = block;
            lines[i].starts_block = i == start;
        }
    }
}

/* Whether the next line's first word, and a space, would have fitted on this one within a box. */
static bool had_room(const struct page_line *line, const struct page_line *next,
                     struct box within) {
    const double needed = next->first_word_width + height_of(line->box) / 2;
    return line->box.right + needed < within.right &&
           line->box.right - line->box.left + needed < within.right - within.left;
}

/* The lines that start near this one's left edge make its column. */
static struct box column_of(const struct pdf_page *page, const struct page_line *line) {
    struct box column = line->box;
    for (size_t i = 0; i < min_size(page->count, EVIDENCE_LINES); i++) {
        const struct box box = page->lines[i].box;
        if (distance(box.left, line->box.left) < 4 * height_of(line->box) &&
            box.right > column.right) {
            column.right = box.right;
        }
    }
    return column;
}

/* Widely spaced lines are each a block, and a paragraph may go on in the next column. */
static bool wraps(const struct pdf_page *page, const struct page_line *line,
                  const struct page_line *next) {
    enum { LEAST_WIDTH = 10 }; /* in heights, below which a block is rather a cell or a label */
    const bool goes_on = may_go_on_sentence(text_of(page, next));
    if (!next->starts_block) {
        return !had_room(line, next, line->block) ||
               (goes_on && !ends_sentence(text_of(page, line)));
    }
    const double height = height_of(line->box);
    const double gap = next->box.top - line->box.bottom;
    const bool is_below = gap > -height / 2 && gap < 2 * height &&
                          distance(next->box.left, line->box.left) < 4 * height;
    return distance(height, height_of(next->box)) < height / 8 &&
           (is_below || line->box.right - line->box.left > LEAST_WIDTH * height) &&
           !had_room(line, next, column_of(page, line)) &&
           (ends_sentence(text_of(page, line)) ? is_below && line->starts_block && gap > height / 2
                                               : goes_on || is_below);
}

static bool page_has(const struct pdf_page *page, struct bytes first, const char *joint,
                     struct bytes second) {
    struct buffer word = {0};
    buffer_append(&word, first);
    buffer_append_text(&word, joint);
    buffer_append(&word, second);
    const bool has =
        has_text(first_bytes(buffer_bytes(&page->text), EVIDENCE_SIZE), buffer_text(&word));
    buffer_free(&word);
    return has;
}

static bool often_starts_compound(struct bytes word) {
    static const char *const starts[] = {"all", "cross", "full", "half", "high",  "long",  "low",
                                         "non", "open",  "real", "self", "short", "third", "well"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        if (word.length == strlen(starts[i]) &&
            strncasecmp((const char *)word.data, starts[i], word.length) == 0) {
            return true;
        }
    }
    return false;
}

/* Whether the hyphen at a line's end belongs to the word, as in "well-known", or only splits it. */
static bool keeps_hyphen(const struct pdf_page *page, struct bytes before, struct bytes after) {
    const uint8_t *space = memrchr(before.data, ' ', before.length);
    const struct bytes first =
        bytes_slice(before, space ? (size_t)(space - before.data) + 1 : 0, before.length);
    size_t length = 0;
    while (length < after.length &&
           (ascii_is_letter(after.data[length]) || after.data[length] >= 0x80)) {
        length++;
    }
    const struct bytes second = first_bytes(after, length);
    if (length == 0 || !may_go_on_sentence(second) ||
        ascii_is_digit(first.data[first.length - 1])) {
        return true;
    }
    return !page_has(page, first, "", second) &&
           (page_has(page, first, "-", second) || often_starts_compound(first) ||
            has_text(first, "-") || has_at(after, length, bytes_of("-")));
}

/* Chinese and Japanese wrap anywhere, and have no spaces. */
static bool is_unspaced(uint32_t character) {
    return (character >= 0x3000 && character < 0xa000) ||
           (character >= 0xff00 && character < 0xffa0);
}

static void append_joint(struct buffer *paragraph, const struct pdf_page *page, struct bytes line,
                         struct bytes next) {
    const struct character last = character_before(line, line.length, true);
    const struct bytes before = first_bytes(line, line.length - last.length);
    const bool follows_word = before.length > 0 && before.data[before.length - 1] != ' ';
    if (follows_word && (last.value == '-' || last.value == 0x2010)) {
        paragraph->length -= keeps_hyphen(page, before, next) ? 0 : last.length;
    } else if (last.value != 0xad &&
               !(follows_word &&
                 (last.value == '/' || last.value == 0x2013 || last.value == 0x2014)) &&
               !(is_unspaced(last.value) && is_unspaced(character_at(next, 0, true).value))) {
        buffer_append_byte(paragraph, ' ');
    }
}

void pdf_page_pass(struct pdf_page *page, struct extraction *extraction) {
    find_blocks(page);
    struct buffer paragraph = {0};
    for (size_t i = 0; i < page->count; i++) {
        const struct page_line *line = &page->lines[i];
        append_as_read(&paragraph, text_of(page, line));
        if (i + 1 < page->count && wraps(page, line, line + 1)) {
            append_joint(&paragraph, page, text_of(page, line), text_of(page, line + 1));
        } else {
            extraction_add_lines(extraction, buffer_bytes(&paragraph), 1);
            paragraph.length = 0;
        }
    }
    buffer_free(&paragraph);
    page->count = page->text.length = 0;
}
