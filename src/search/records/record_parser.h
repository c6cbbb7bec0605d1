/* Reads FASTA and FASTQ from sections of a text that may be cut anywhere. It holds nothing back, so
 * a record of any length takes no memory.
 *
 * The first record tells the format. Sequences and qualities may be wrapped at any width, and
 * blank lines are skipped. */
#pragma once

#include "match/vector/vector.h"

/* Each is the byte that starts a header. */
enum record_format { FORMAT_UNKNOWN = 0, FORMAT_FASTA = '>', FORMAT_FASTQ = '@' };

/* The part of one record that is in one section. Offsets are in the section. */
struct record_part {
    struct span text;
    size_t header_end;  /* the header is from text.start to here, without its newline */
    size_t residue_end; /* past its residues, and past RESIDUE_END if it closes */
    size_t newlines;    /* in the section before it */
    bool opens;
    bool closes;
};

/* What a section holds. All zeros is ready, and the memory is reused. */
struct section {
    struct bytes text;
    struct buffer residues;
    struct record_part *parts;
    size_t part_count;
    size_t part_capacity;
    bool has_digits;      /* among the residues */
    bool has_amino_acids; /* likewise; for whoever encodes those to set */
};

/* Those of the part with this index, without any RESIDUE_END. */
static inline struct bytes section_residues(const struct section *section, size_t part) {
    const struct record_part *parts = section->parts;
    return bytes_slice(buffer_bytes(&section->residues), part > 0 ? parts[part - 1].residue_end : 0,
                       parts[part].residue_end - parts[part].closes);
}

/* The first word of a header, which is given without its '>' or '@'. */
struct bytes name_in_header(struct bytes header);

enum parser_state { BETWEEN_RECORDS, IN_HEADER, IN_SEQUENCE, IN_PLUS_LINE, IN_QUALITY };

/* Start with only the kernels set. */
struct record_parser {
    const struct vector_kernels *kernels;
    enum record_format format;
    enum parser_state state;
    bool mid_line;
    bool saw_cr;       /* anywhere in a FASTA header; last in a quality line */
    bool joined_late;  /* it started inside the current record, so the counts below are short */
    uint64_t newlines; /* so far */
    uint64_t newlines_before_record;
    uint64_t sequence_length;
    uint64_t sequence_lines;
    uint64_t quality_length;
    uint64_t quality_lines;
    uint64_t lines_in_doubt; /* of the quality, from the first that looks like the next header */
    uint64_t joined_line;    /* the first in which a FASTA header follows bases, from 1; or 0 */

    /* Once this is set nothing more is read. It is about the line after `newlines`. */
    const char *fault;
};

/* Reads the next bytes of the text, up to any fault, and describes them in the section. */
void record_parser_read(struct record_parser *parser, struct bytes text, struct section *section);

/* The same for the end of the text. */
void record_parser_end(struct record_parser *parser, struct section *section);

/* Appends the fault, with its line. */
void record_parser_explain(const struct record_parser *parser, struct buffer *message);

void section_free(struct section *section);
