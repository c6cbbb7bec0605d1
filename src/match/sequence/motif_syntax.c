#include "match/sequence/motif_syntax.h"

#include "base/alloc.h"
#include "base/escape.h"
#include "match/approximate/near_matcher.h"

enum { MOST_REPEATS = 32767 };

struct motif_reader {
    const struct motif *motif;
    struct sequence_alphabet *alphabet;
    struct buffer *error;
    size_t at;
    size_t end; /* before any $ */
    bool alphabet_is_full;
};

/* Explains that the character at an offset is wrong, and returns false. */
static bool refuse(const struct motif_reader *reader, size_t at, const char *cause) {
    const struct motif *motif = reader->motif;
    const struct bytes rest = bytes_slice(motif->text, at, motif->text.length);
    struct buffer words = {0};
    buffer_printf(&words, "pattern '%.*s': '%.*s' at position %zu %s", (int)motif->name.length,
                  (const char *)motif->name.data, (int)character_at(rest, 0, true).length,
                  (const char *)rest.data, at + 1, cause);
    append_escaped(reader->error, buffer_text(&words), true);
    buffer_free(&words);
    return false;
}

static bool refuse_letter(const struct motif_reader *reader) {
    const struct bytes text = reader->motif->text;
    const uint8_t byte = text.data[reader->at];
    const bool is_dna = reader->alphabet->molecule == MOLECULE_DNA;
    if (byte == '^' || byte == '$' || byte == '{') {
        return refuse(reader, reader->at,
                      byte == '^'   ? "is not at the pattern's start"
                      : byte == '$' ? "is not at the pattern's end"
                                    : "follows no letter or class");
    }
    refuse(reader, reader->at, is_dna ? "is not a base or an IUPAC code" : "is not an amino acid");
    if (ascii_is_digit(text.data[text.length - 1])) {
        buffer_append_text(reader->error, "; to select records by name, add --headers");
    } else if (byte == '.') {
        buffer_printf(reader->error, "; %c stands for any", is_dna ? 'N' : 'X');
    } else if (is_dna && ascii_is_letter(byte)) {
        buffer_append_text(reader->error, "; for proteins use --sequences=protein");
    }
    return false;
}

static bool accept(struct motif_reader *reader, uint8_t byte) {
    const bool is_next = reader->at < reader->end && reader->motif->text.data[reader->at] == byte;
    reader->at += is_next;
    return is_next;
}

static struct bytes read_letters(struct motif_reader *reader) {
    const size_t start = reader->at;
    while (reader->at < reader->end &&
           is_pattern_letter(reader->alphabet->molecule, reader->motif->text.data[reader->at])) {
        reader->at++;
    }
    return bytes_slice(reader->motif->text, start, reader->at);
}

/* The reader is past the bracket. */
static bool read_class(struct motif_reader *reader, struct buffer *letters) {
    const size_t bracket = reader->at - 1;
    const bool negated = accept(reader, '^');
    const struct bytes members = read_letters(reader);
    if (!accept(reader, ']')) {
        return reader->at < reader->end ? refuse_letter(reader)
                                        : refuse(reader, bracket, "is not closed");
    }
    const uint8_t letter =
        members.length > 0 ? letter_of_class(reader->alphabet, members, negated) : EMPTY_CLASS;
    reader->alphabet_is_full = letter == NO_ROOM_FOR_CLASS;
    if (letter == EMPTY_CLASS || letter == NO_ROOM_FOR_CLASS) {
        return refuse(reader, bracket,
                      letter == EMPTY_CLASS ? "starts a class with no letter in it"
                                            : "starts a class that differs from 128 others");
    }
    buffer_append_byte(letters, letter);
    return true;
}

/* The reader is past the brace, and the last of the letters is the one to repeat. */
static bool read_count(struct motif_reader *reader, struct buffer *letters) {
    const uint8_t *text = reader->motif->text.data;
    const size_t first_digit = reader->at;
    size_t count = 0;
    for (; reader->at < reader->end && ascii_is_digit(text[reader->at]); reader->at++) {
        count = min_size(10 * count + (size_t)(text[reader->at] - '0'), MOST_REPEATS + 1);
    }
    if (reader->at == first_digit || !accept(reader, '}')) {
        return refuse(
            reader, first_digit - 1,
            "does not start a fixed count, such as {2}; give each length with its own -e");
    }
    if (count > MOST_REPEATS) {
        return refuse(reader, first_digit - 1, "starts a count above 32767");
    }
    const uint8_t letter = letters->data[--letters->length];
    memset(buffer_reserve(letters, count), letter, count);
    letters->length += count;
    return true;
}

static bool read_positions(struct motif_reader *reader, struct buffer *letters) {
    while (reader->at < reader->end) {
        const struct bytes plain = read_letters(reader);
        buffer_append(letters, plain);
        if (plain.length == 0 &&
            !(accept(reader, '[') ? read_class(reader, letters) : refuse_letter(reader))) {
            return false;
        }
        if (accept(reader, '{') && !read_count(reader, letters)) {
            return false;
        }
    }
    return true;
}

static bool check_letters(const struct motif_query *query, const struct motif *motif,
                          struct bytes letters, struct buffer *error) {
    if (letters.length == 0) {
        buffer_printf(error, "pattern '%.*s' is empty; --sequences needs at least one letter",
                      (int)motif->name.length, (const char *)motif->name.data);
        return false;
    }
    const size_t telling = telling_letters(query->molecule, letters);
    if (query->tolerance.limit > 0 && query->tolerance.limit >= telling) {
        explain_excess_tolerance(error, query->tolerance, motif->name, telling);
        return false;
    }
    return true;
}

static void add_pattern(struct spelt_motifs *motifs, size_t length, struct anchors anchors) {
    if (motifs->count == motifs->capacity) {
        motifs->patterns =
            xgrow(motifs->patterns, &motifs->capacity, motifs->count + 1, sizeof *motifs->patterns);
        motifs->anchors = xrealloc(motifs->anchors, motifs->capacity, sizeof *motifs->anchors);
    }
    motifs->patterns[motifs->count] = (struct bytes){NULL, length};
    motifs->anchors[motifs->count++] = anchors;
}

/* The motif is the last of the letters. */
static void add_strands(struct spelt_motifs *motifs, enum strands strands, size_t length,
                        struct anchors anchors) {
    struct buffer *letters = &motifs->letters;
    if (strands != STRAND_REVERSE) {
        add_pattern(motifs, length, anchors);
    }
    if (strands == STRANDS_BOTH) {
        uint8_t *copy = buffer_reserve(letters, length);
        memcpy(copy, copy - length, length);
        letters->length += length;
    }
    if (strands != STRAND_FORWARD) {
        reverse_complement(letters->data + letters->length - length, length);
        add_pattern(motifs, length, (struct anchors){.start = anchors.end, .end = anchors.start});
    }
}

enum spelling spelt_motifs_add(struct spelt_motifs *motifs, const struct motif_query *query,
                               const struct motif *motif, struct sequence_alphabet *alphabet,
                               struct buffer *error) {
    const struct bytes text = motif->text;
    const struct anchors anchors = {starts_with(text, "^"),
                                    text.length > 0 && text.data[text.length - 1] == '$'};
    struct motif_reader reader = {motif, alphabet, error, anchors.start, text.length - anchors.end,
                                  false};
    if (query->is_circular && (anchors.start || anchors.end)) {
        refuse(&reader, anchors.start ? 0 : reader.end,
               "cannot be used with --circular, since a circle has no ends");
        return INVALID_MOTIF;
    }
    struct buffer *letters = &motifs->letters;
    const size_t start = letters->length;
    buffer_reserve(letters, text.length);
    if (!read_positions(&reader, letters) ||
        !check_letters(query, motif, bytes_slice(buffer_bytes(letters), start, letters->length),
                       error)) {
        letters->length = start;
        return reader.alphabet_is_full ? ALPHABET_IS_FULL : INVALID_MOTIF;
    }
    add_strands(motifs, query->strands, letters->length - start, anchors);
    return SPELT;
}

void spelt_motifs_settle(struct spelt_motifs *motifs) {
    for (size_t i = 0, at = 0; i < motifs->count; at += motifs->patterns[i++].length) {
        motifs->patterns[i].data = motifs->letters.data + at;
    }
}

void spelt_motifs_free(struct spelt_motifs *motifs) {
    buffer_free(&motifs->letters);
    free(motifs->patterns);
    free(motifs->anchors);
}

bool has_only_wildcards(enum molecule molecule, struct bytes motif) {
    for (size_t i = 0; i < motif.length; i++) {
        if (!strchr("{0123456789}", motif.data[i]) &&
            telling_letters(molecule, bytes_slice(motif, i, i + 1)) > 0) {
            return false;
        }
    }
    return true;
}
