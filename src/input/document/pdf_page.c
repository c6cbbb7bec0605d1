#include "input/document/pdf_page.h"

#include "base/alloc.h"
#include "base/utf8.h"
#include "input/document/reading_order.h"

/* How far a page is searched for evidence: for a word's spelling, and for a column's edge. */
#define EVIDENCE_SIZE (64 * KIB)
enum { NEARBY_LINES = 100 };

/* Widths, in heights of the text. */
enum {
    WIDEST_INDENT = 4,
    MOST_RAGGED = 4,  /* the difference between two full lines */
    LEAST_PROSE = 10, /* a narrower line is rather a cell or a label */
};

static struct bytes text_of(const struct pdf_page *page, const struct page_line *line) {
    return bytes_slice(buffer_bytes(&page->text), line->text.start, line->text.end - 1);
}

/* Most scripts have no capitals, so only those of Latin-1 are told. */
static bool may_go_on_sentence(struct bytes text) {
    const uint32_t first = character_at(text, 0, true).value;
    return (first >= 'a' && first <= 'z') || (first >= 0xdf && is_beyond_ascii_letter(first));
}

static bool ends_sentence(struct bytes text) {
    return strchr(".!?:", text.data[text.length - 1]) != NULL;
}

/* A table's next row would make the block wider than the cell that has just ended. */
static bool extends_block(struct box block, const struct page_line *line,
                          const struct page_line *next) {
    const double height = height_of(line->box);
    const double gap = next->box.top - line->box.bottom;
    return next->turn == line->turn && gap > -height / 2 && gap < 2 * height / 3 &&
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
           width_of(line->box) + needed < width_of(within);
}

/* The lines that start near this one's left edge make its column. */
static struct box column_of(const struct pdf_page *page, const struct page_line *line) {
    struct box column = line->box;
    const size_t own = (size_t)(line - page->lines);
    for (size_t i = own - min_size(own, NEARBY_LINES);
         i < min_size(page->count, own + NEARBY_LINES); i++) {
        const struct box box = page->lines[i].box;
        if (page->lines[i].turn == line->turn &&
            distance(box.left, line->box.left) < WIDEST_INDENT * height_of(line->box) &&
            box.right > column.right) {
            column.right = box.right;
        }
    }
    return column;
}

static bool is_wide(const struct page_line *line) {
    return width_of(line->box) > LEAST_PROSE * height_of(line->box);
}

/* Beside a picture, full lines are narrower than their block, and about as wide as each other. */
static bool is_as_full(const struct page_line *line, const struct page_line *next,
                       const struct page_line *neighbour) {
    return is_wide(line) && !had_room(line, next, neighbour->box) &&
           neighbour->box.right > line->box.right - MOST_RAGGED * height_of(line->box);
}

static bool wraps_in_block(const struct pdf_page *page, const struct page_line *line,
                           const struct page_line *next) {
    if (!had_room(line, next, line->block)) {
        return true;
    }
    return !ends_sentence(text_of(page, line)) &&
           (may_go_on_sentence(text_of(page, next)) || is_as_full(line, next, next) ||
            (!line->starts_block && is_as_full(line, next, line - 1)));
}

/* Widely spaced lines are each a block, and a paragraph may go on in the next column. */
static bool wraps_between_blocks(const struct pdf_page *page, const struct page_line *line,
                                 const struct page_line *next) {
    const double height = height_of(line->box);
    const double gap = next->box.top - line->box.bottom;
    const bool is_below = gap > -height / 2 && gap < 2 * height &&
                          distance(next->box.left, line->box.left) < WIDEST_INDENT * height;
    if (next->turn != line->turn || distance(height, height_of(next->box)) >= height / 8) {
        return false;
    }
    const bool is_full = !had_room(line, next, column_of(page, line));
    if (ends_sentence(text_of(page, line))) {
        const bool is_widely_spaced = line->starts_block && gap > height / 2;
        return is_full && is_below && is_widely_spaced;
    }
    const bool goes_on = may_go_on_sentence(text_of(page, next));
    const bool starts_column = next->box.left > line->box.right && gap < -4 * height;
    return is_full ? is_below || starts_column || (is_wide(line) && goes_on)
                   : starts_column && goes_on;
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

/* For a word that the page does not show elsewhere, and only in English. */
static bool is_usual_compound(struct bytes first, struct bytes second) {
    return word_index(
               first,
               "all cross full half high long low non open real self short third user well") >= 0 &&
           word_index(second, "ed er ered ers est ing ity ize ized ly ness") < 0;
}

static bool is_in_capitals(struct bytes word) {
    size_t at = 0;
    while (at < word.length && word.data[at] >= 'A' && word.data[at] <= 'Z') {
        at++;
    }
    return at == word.length;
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
    if (length == 0 || ascii_is_digit(first.data[first.length - 1])) {
        return true;
    }
    const bool starts_word = !may_go_on_sentence(second) &&
                             !(is_in_capitals(second) &&
                               is_in_capitals(bytes_slice(first, first.length - 1, first.length)));
    return !page_has(page, first, "", second) &&
           (starts_word || page_has(page, first, "-", second) || is_usual_compound(first, second) ||
            has_text(first, "-") || has_at(after, length, bytes_of("-")));
}

/* Thai, Lao, Chinese and Japanese have no spaces between words. */
static bool is_unspaced(uint32_t character) {
    return (character >= 0xe00 && character < 0xf00) ||
           (character >= 0x3000 && character < 0xa000) ||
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
               !(follows_word && (last.value == '/' || last.value == '_' || last.value == 0x2013 ||
                                  last.value == 0x2014)) &&
               !is_unspaced(last.value) && !is_unspaced(character_at(next, 0, true).value)) {
        buffer_append_byte(paragraph, ' ');
    }
}

void pdf_page_pass(struct pdf_page *page, struct extraction *extraction) {
    find_blocks(page);
    struct buffer paragraph = {0};
    for (size_t i = 0; i < page->count; i++) {
        const struct page_line *line = &page->lines[i];
        append_as_read(&paragraph, text_of(page, line));
        if (i + 1 < page->count &&
            (line[1].starts_block ? wraps_between_blocks : wraps_in_block)(page, line, line + 1)) {
            append_joint(&paragraph, page, text_of(page, line), text_of(page, line + 1));
        } else {
            extraction_add_lines(extraction, buffer_bytes(&paragraph), 1);
            paragraph.length = 0;
        }
    }
    buffer_free(&paragraph);
    page->count = page->text.length = 0;
}
