/* libFuzzer target for the parser of FASTA and FASTQ. A text read in blocks from guesses, with the
 * widest kernels, must give just what it gives read whole with the portable ones. The first byte of
 * an input is the size of the blocks. tests/fuzz/run builds and runs it. */
#include "search/records/parser_guess.h"

#include "match/vector/levels.h"

#include <inttypes.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* All that has been learnt of a text, in a form that does not depend on where it was cut. */
struct digest {
    struct record_parser parser;
    struct section section;
    size_t offset;
    bool has_digits;
    struct buffer residues;
    struct buffer headers;
    struct buffer edges;
};

static void require(bool truth) {
    if (!truth) {
        abort();
    }
}

static void add_section(struct digest *digest, uint64_t newlines) {
    const struct section *section = &digest->section;
    size_t residues = 0;
    for (size_t i = 0; i < section->part_count; i++) {
        const struct record_part *part = &section->parts[i];
        require(part->text.start <= part->header_end && part->header_end <= part->text.end &&
                part->text.end <= section->text.length && part->residue_end >= residues);
        residues = part->residue_end;
        buffer_append(&digest->headers,
                      bytes_slice(section->text, part->text.start, part->header_end));
        if (part->opens) {
            buffer_printf(&digest->edges, "%zu@%" PRIu64 "-", digest->offset + part->text.start,
                          newlines + part->newlines);
        }
        if (part->closes) {
            buffer_printf(&digest->edges, "%zu:%zu,", digest->offset + part->text.end,
                          digest->residues.length + residues);
        }
    }
    require(residues == section->residues.length);
    buffer_append(&digest->residues, buffer_bytes(&section->residues));
    digest->has_digits |= section->has_digits;
    digest->offset += section->text.length;
}

static void read_in_order(struct digest *digest, struct bytes text) {
    const uint64_t newlines = digest->parser.newlines;
    record_parser_read(&digest->parser, text, &digest->section);
    add_section(digest, newlines);
}

static void read_block(struct digest *digest, enum record_format format, struct bytes block) {
    struct record_parser ahead;
    ahead = (struct record_parser){.kernels = digest->parser.kernels};
    struct span guessed = parser_guess(&ahead, format, block);
    read_in_order(digest, bytes_slice(block, 0, guessed.start));
    if (parser_guess_holds(&digest->parser, &ahead)) {
        const uint64_t newlines = digest->parser.newlines;
        record_parser_read(&ahead, bytes_slice(block, guessed.start, guessed.end),
                           &digest->section);
        parser_catch_up(&digest->parser, &ahead);
        add_section(digest, newlines);
        guessed.start = guessed.end;
    }
    read_in_order(digest, bytes_slice(block, guessed.start, block.length));
}

static void finish(struct digest *digest) {
    record_parser_end(&digest->parser, &digest->section);
    add_section(digest, 0);
    if (digest->parser.fault) {
        record_parser_explain(&digest->parser, &digest->edges);
    }
    section_free(&digest->section);
}

static void require_equal_and_free(struct buffer *a, struct buffer *b) {
    require(a->length == b->length && (a->length == 0 || memcmp(a->data, b->data, a->length) == 0));
    buffer_free(a);
    buffer_free(b);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) {
        return 0;
    }
    const struct bytes text = {data + 1, size - 1};
    struct digest whole = {0};
    whole.parser = (struct record_parser){.kernels = &portable_kernels};
    read_in_order(&whole, text);
    finish(&whole);

    const size_t block_size = 1 + (size_t)data[0] * data[0] / 32;
    struct digest cut = {0};
    cut.parser = (struct record_parser){.kernels = vector_best()};
    for (size_t at = 0; at < text.length; at += block_size) {
        read_block(&cut, format_of_head(text),
                   bytes_slice(text, at, min_size(at + block_size, text.length)));
    }
    finish(&cut);

    require(whole.has_digits == cut.has_digits);
    require_equal_and_free(&whole.residues, &cut.residues);
    require_equal_and_free(&whole.headers, &cut.headers);
    require_equal_and_free(&whole.edges, &cut.edges);
    return 0;
}
