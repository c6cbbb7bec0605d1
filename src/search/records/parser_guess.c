#include "search/records/parser_guess.h"

#include "match/lines.h"

/* A line that is longer than this is taken for a sequence, not a header. */
#define LONGEST_USUAL_HEADER KIB

enum record_format format_of_head(struct bytes head) {
    size_t at = 0;
    while (at < head.length && is_blank_or_break(head.data[at])) {
        at++;
    }
    const uint8_t first = at < head.length ? head.data[at] : 0;
    return first == FORMAT_FASTA || first == FORMAT_FASTQ ? first : FORMAT_UNKNOWN;
}

/* A quality may start with '@' too, but then the next line is seldom one that starts with a letter.
 * Returns the block's length if it seems to have no header. */
static size_t first_fastq_header(struct bytes block) {
    for (size_t start = line_end(block, 0, '\n'), next; start < block.length; start = next) {
        next = line_end(block, start, '\n');
        if (block.data[start] == '@' && next < block.length && ascii_is_letter(block.data[next])) {
            return start;
        }
    }
    return block.length;
}

struct span parser_guess(struct record_parser *parser, enum record_format format,
                         struct bytes block) {
    if (format == FORMAT_UNKNOWN || block.length == 0) {
        return (struct span){0, 0};
    }
    parser->format = format;
    size_t end = block.length;
    if (format == FORMAT_FASTQ) {
        const size_t header = first_fastq_header(block);
        if (header < block.length) {
            return (struct span){header, end};
        }
        /* A quality cannot be read without the length of the whole sequence. */
        const uint8_t *plus = memchr(block.data, '+', block.length);
        end = plus ? (size_t)(plus - block.data) : end;
    }
    const size_t first_line = line_end(block, 0, '\n');
    parser->state = IN_SEQUENCE;
    parser->joined_late = true;
    parser->mid_line = first_line > LONGEST_USUAL_HEADER;
    return (struct span){min_size(parser->mid_line ? 1 : first_line, end), end};
}

bool parser_guess_holds(const struct record_parser *parser, const struct record_parser *guess) {
    return !parser->fault && parser->format == guess->format && parser->state == guess->state &&
           parser->mid_line == guess->mid_line;
}

void parser_catch_up(struct record_parser *parser, const struct record_parser *ahead) {
    const struct record_parser before = *parser;
    *parser = *ahead;
    parser->newlines += before.newlines;
    parser->newlines_before_record += before.newlines;
    if (before.joined_line > 0 || ahead->joined_line == 0) {
        parser->joined_line = before.joined_line;
    } else {
        parser->joined_line += before.newlines;
    }
    if (ahead->joined_late) {
        parser->joined_late = false;
        parser->newlines_before_record = before.newlines_before_record;
        parser->sequence_length += before.sequence_length;
        parser->sequence_lines += before.sequence_lines;
    }
}
