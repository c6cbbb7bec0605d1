#include "search/records/record_parser.h"

#include "base/alloc.h"
#include "match/lines.h"

#include <inttypes.h>

/* One call of record_parser_read. */
struct reading {
    struct record_parser *parser;
    struct section *section;
    struct bytes text;
    size_t at;
    uint64_t earlier_newlines;
};

static struct record_part *current_part(const struct reading *reading) {
    return &reading->section->parts[reading->section->part_count - 1];
}

static void start_part(struct reading *reading, bool opens) {
    struct section *section = reading->section;
    APPEND(section->parts, section->part_count, section->part_capacity,
           (struct record_part){
               .text.start = reading->at,
               .header_end = reading->at,
               .newlines = (size_t)(reading->parser->newlines - reading->earlier_newlines),
               .opens = opens,
           });
}

static void end_part(struct reading *reading) {
    struct record_part *part = current_part(reading);
    part->text.end = reading->at;
    part->residue_end = reading->section->residues.length;
}

static void close_record(struct reading *reading) {
    buffer_append_byte(&reading->section->residues, RESIDUE_END);
    end_part(reading);
    current_part(reading)->closes = true;
    reading->parser->state = BETWEEN_RECORDS;
}

/* Takes the rest of a line, as far as the text goes, and returns it without its newline. */
static struct bytes take_line(struct reading *reading) {
    const size_t start = reading->at;
    reading->at = line_end(reading->text, start, '\n');
    const bool ended = reading->text.data[reading->at - 1] == '\n';
    reading->parser->mid_line = !ended;
    reading->parser->newlines += ended;
    return bytes_slice(reading->text, start, reading->at - ended);
}

static void read_between_records(struct reading *reading) {
    struct record_parser *parser = reading->parser;
    const uint8_t byte = reading->text.data[reading->at];
    if (is_blank_or_break(byte)) {
        parser->mid_line = byte != '\n';
        parser->newlines += byte == '\n';
        reading->at++;
        return;
    }
    if (parser->format == FORMAT_UNKNOWN && (byte == FORMAT_FASTA || byte == FORMAT_FASTQ)) {
        parser->format = byte;
    }
    if (parser->format == FORMAT_UNKNOWN) {
        parser->fault = "not FASTA or FASTQ: expected a header, which starts with '>' or '@'";
    } else if (byte != parser->format || parser->mid_line) {
        parser->fault = parser->format == FORMAT_FASTA ? "expected '>' at the start of a header"
                                                       : "expected '@' at the start of a header";
    } else {
        *parser = (struct record_parser){.kernels = parser->kernels,
                                         .format = parser->format,
                                         .state = IN_HEADER,
                                         .newlines = parser->newlines,
                                         .newlines_before_record = parser->newlines,
                                         .joined_line = parser->joined_line};
        start_part(reading, true);
    }
}

static void read_header(struct reading *reading) {
    struct record_parser *parser = reading->parser;
    const struct bytes line = take_line(reading);
    current_part(reading)->header_end += line.length;
    parser->saw_cr = parser->mid_line && (parser->saw_cr || memchr(line.data, '\r', line.length));
    parser->state = parser->mid_line ? IN_HEADER : IN_SEQUENCE;
}

static const char *fault_in_sequence(const struct record_parser *parser, uint8_t byte) {
    if (byte < ' ') {
        return "a control character in a sequence";
    }
    if (parser->format == FORMAT_FASTQ && byte == '@' && !parser->mid_line) {
        return "expected a '+' line and a quality before the next header";
    }
    return byte == '>'   ? "a '>' in a sequence"
           : byte == '@' ? "an '@' in a sequence"
           : byte == '+' ? "a '+' in a sequence"
                         : "a ';' in a sequence";
}

static void read_sequence(struct reading *reading) {
    struct record_parser *parser = reading->parser;
    struct buffer *residues = &reading->section->residues;
    const struct bytes rest = bytes_slice(reading->text, reading->at, reading->text.length);
    const struct unwrapped unwrapped =
        parser->kernels->unwrap_lines(rest, buffer_reserve(residues, rest.length + UNWRAP_SLACK));
    residues->length += unwrapped.written;
    reading->section->has_digits |= unwrapped.has_digits;
    reading->at += unwrapped.read;
    parser->sequence_length += unwrapped.written;
    parser->sequence_lines += unwrapped.newlines;
    parser->newlines += unwrapped.newlines;
    parser->mid_line =
        unwrapped.read > 0 ? rest.data[unwrapped.read - 1] != '\n' : parser->mid_line;
    if (unwrapped.read == rest.length) {
        return;
    }
    const uint8_t byte = rest.data[unwrapped.read];
    if (parser->format == FORMAT_FASTA && byte == '>') {
        /* cat leaves a header in mid-line when it joins files that lack a last newline. */
        if (parser->mid_line && parser->joined_line == 0) {
            parser->joined_line = parser->newlines + 1;
        }
        parser->mid_line = false;
        close_record(reading);
    } else if (!parser->mid_line && parser->format == FORMAT_FASTQ && byte == '+') {
        parser->state = IN_PLUS_LINE;
    } else {
        parser->fault = fault_in_sequence(parser, byte);
    }
}

static void read_plus_line(struct reading *reading) {
    take_line(reading);
    reading->parser->state = reading->parser->mid_line ? IN_PLUS_LINE : IN_QUALITY;
}

/* Sets a fault in the last line that has been read, or begun. */
static void blame_last_line(struct record_parser *parser, const char *fault) {
    parser->newlines -= !parser->mid_line;
    parser->fault = fault;
}

/* Closes the record if its quality is complete. Otherwise, if `last`, that is a fault. */
static void check_quality(struct reading *reading, bool last) {
    struct record_parser *parser = reading->parser;
    parser->quality_length -= parser->saw_cr;
    parser->saw_cr = false;
    if (parser->quality_length == parser->sequence_length) {
        close_record(reading);
    } else if (parser->quality_length > parser->sequence_length && parser->lines_in_doubt == 0) {
        blame_last_line(parser, "the quality is longer than the sequence");
    } else if (parser->quality_length > parser->sequence_length || last) {
        blame_last_line(parser, "the quality is shorter than the sequence");
        parser->newlines -= parser->lines_in_doubt;
    }
}

/* A line of a quality can start with '@', so only the length tells where that ends. If the length
 * turns out wrong, such a line is the likely place of the fault. */
static void read_quality(struct reading *reading) {
    struct record_parser *parser = reading->parser;
    if (!parser->mid_line) {
        const bool is_like_header = reading->text.data[reading->at] == '@';
        if (is_like_header && parser->sequence_length == 0) {
            close_record(reading);
            return;
        }
        parser->lines_in_doubt +=
            parser->lines_in_doubt > 0 ||
            (is_like_header && parser->quality_lines >= parser->sequence_lines);
    }
    const struct bytes line = take_line(reading);
    parser->quality_length += line.length;
    parser->saw_cr = line.length > 0 ? line.data[line.length - 1] == '\r' : parser->saw_cr;
    if (!parser->mid_line) {
        parser->quality_lines++;
        check_quality(reading, false);
    }
}

static struct reading start_reading(struct record_parser *parser, struct bytes text,
                                    struct section *section) {
    struct reading reading = {parser, section, text, 0, parser->newlines};
    section->text = text;
    section->residues.length = section->part_count = 0;
    section->has_digits = false;
    buffer_reserve(&section->residues, text.length + UNWRAP_SLACK);
    if (parser->state != BETWEEN_RECORDS) {
        start_part(&reading, false);
    }
    return reading;
}

void record_parser_read(struct record_parser *parser, struct bytes text, struct section *section) {
    struct reading reading = start_reading(parser, text, section);
    while (reading.at < text.length && !parser->fault) {
        switch (parser->state) {
        case BETWEEN_RECORDS:
            read_between_records(&reading);
            break;
        case IN_HEADER:
            read_header(&reading);
            break;
        case IN_SEQUENCE:
            read_sequence(&reading);
            break;
        case IN_PLUS_LINE:
            read_plus_line(&reading);
            break;
        case IN_QUALITY:
            read_quality(&reading);
            break;
        }
    }
    if (parser->state != BETWEEN_RECORDS) {
        end_part(&reading);
    }
}

void record_parser_end(struct record_parser *parser, struct section *section) {
    struct reading reading = start_reading(parser, bytes_of(""), section);
    if (parser->fault || parser->state == BETWEEN_RECORDS) {
        return;
    }
    if (parser->state == IN_HEADER && parser->saw_cr) {
        parser->fault = "lines end in CR alone, not in LF or CRLF";
    } else if (parser->format == FORMAT_FASTA) {
        close_record(&reading);
    } else if (parser->state == IN_QUALITY || parser->state == IN_PLUS_LINE) {
        check_quality(&reading, true);
    } else {
        blame_last_line(parser, "the text ends before the record's '+' line and quality");
    }
}

void record_parser_explain(const struct record_parser *parser, struct buffer *message) {
    buffer_printf(message, "line %" PRIu64 ": %s", parser->newlines + 1, parser->fault);
    if (parser->state != BETWEEN_RECORDS && parser->newlines_before_record < parser->newlines) {
        buffer_printf(message, " (the record starts at line %" PRIu64 ")",
                      parser->newlines_before_record + 1);
    }
}

/* Whether any of eight bytes is a space or a control character. */
static bool may_have_blank(const uint8_t *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return (word - EACH_BYTE * (' ' + 1)) & ~word & EACH_BYTE * 0x80;
}

struct bytes name_in_header(struct bytes header) {
    size_t start = 0;
    while (start < header.length && is_blank_or_break(header.data[start])) {
        start++;
    }
    size_t end = start;
    while (header.length - end >= sizeof(uint64_t) && !may_have_blank(header.data + end)) {
        end += sizeof(uint64_t);
    }
    while (end < header.length && !is_blank_or_break(header.data[end])) {
        end++;
    }
    return bytes_slice(header, start, end);
}

void section_free(struct section *section) {
    buffer_free(&section->residues);
    free(section->parts);
}
