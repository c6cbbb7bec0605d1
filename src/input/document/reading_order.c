#include "input/document/reading_order.h"

#include "base/utf8.h"

enum direction { NEUTRAL, NUMBER, LEFT_TO_RIGHT, RIGHT_TO_LEFT };

static enum direction direction_of(uint32_t c) {
    if (c < 0x80) {
        return ascii_is_letter((uint8_t)c)              ? LEFT_TO_RIGHT
               : ascii_is_digit((uint8_t)c) || c == '%' ? NUMBER
                                                        : NEUTRAL;
    }
    const bool is_arabic_number = (c >= 0x660 && c < 0x66d) || (c >= 0x6f0 && c < 0x6fa);
    const bool is_hebrew_to_arabic = c >= 0x590 && c < 0x900;
    const bool is_presentation_form = (c >= 0xfb1d && c < 0xfe00) || (c >= 0xfe70 && c < 0xfeff);
    return is_arabic_number                              ? NUMBER
           : is_hebrew_to_arabic || is_presentation_form ? RIGHT_TO_LEFT
           : is_beyond_ascii_letter(c)                   ? LEFT_TO_RIGHT
                                                         : NEUTRAL;
}

bool has_right_to_left(struct bytes text) {
    for (size_t at = ascii_prefix(text); at < text.length;) {
        const struct character character = character_at(text, at, true);
        if (direction_of(character.value) == RIGHT_TO_LEFT) {
            return true;
        }
        at += character.length;
    }
    return false;
}

/* The letters at its two ends tell, and if they disagree, most of its letters. */
static enum direction direction_of_line(struct bytes line) {
    size_t counts[RIGHT_TO_LEFT + 1] = {0};
    enum direction first = NEUTRAL;
    enum direction last = NEUTRAL;
    for (size_t at = 0; at < line.length;) {
        const struct character character = character_at(line, at, true);
        const enum direction direction = direction_of(character.value);
        counts[direction]++;
        last = direction >= LEFT_TO_RIGHT ? direction : last;
        first = first == NEUTRAL ? last : first;
        at += character.length;
    }
    return first == last                                   ? first
           : counts[RIGHT_TO_LEFT] > counts[LEFT_TO_RIGHT] ? RIGHT_TO_LEFT
                                                           : LEFT_TO_RIGHT;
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

/* Reverses each run that goes against the line. A run ends at a letter of the line's own direction,
 * and numbers with only a space between them are each a run. */
static void reverse_runs(struct buffer *text, size_t start, enum direction line) {
    struct span run = {start, start};
    bool has_letter = false;
    bool follows_space = false;
    for (size_t at = start; at < text->length;) {
        const struct character character = character_at(buffer_bytes(text), at, true);
        enum direction direction = direction_of(character.value);
        const bool is_next_number = direction == NUMBER && follows_space && !has_letter;
        direction = direction == NUMBER ? LEFT_TO_RIGHT : direction;
        if (direction == line || is_next_number) {
            reverse_characters(text, run);
            run.start = run.end;
            has_letter = false;
        }
        if (direction != NEUTRAL && direction != line) {
            run = (struct span){run.start == run.end ? at : run.start, at + character.length};
            has_letter |= direction_of(character.value) != NUMBER;
        }
        follows_space = character.value == ' ';
        at += character.length;
    }
    reverse_characters(text, run);
}

void put_in_reading_order(struct buffer *text, size_t start) {
    const enum direction line =
        direction_of_line(bytes_slice(buffer_bytes(text), start, text->length));
    if (line == RIGHT_TO_LEFT) {
        reverse_characters(text, (struct span){start, text->length});
    }
    reverse_runs(text, start, line);
}
