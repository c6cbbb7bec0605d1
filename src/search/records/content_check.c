#include "search/records/content_check.h"

#include "match/sequence/alphabet.h"
#include "match/vector/vector.h"

/* About a third of a protein's letters are no IUPAC codes. DNA may have a stray one. */
enum { FEWEST_AMINO_ACIDS = 2, LETTERS_PER_AMINO_ACID = 10 };

static uint64_t count_amino_acids(struct bytes symbols) {
    return vector_best()->count_byte(symbols, AMINO_ACID);
}

void note_amino_acids(struct section *section) {
    section->has_amino_acids = count_amino_acids(buffer_bytes(&section->residues)) > 0;
}

static bool is_protein(const struct content_check *check) {
    return check->amino_acids >= FEWEST_AMINO_ACIDS &&
           check->amino_acids * LETTERS_PER_AMINO_ACID >= check->residues;
}

static void add_part(struct content_check *check, const struct section *section, size_t part) {
    const struct bytes symbols = section_residues(section, part);
    if (section->parts[part].opens) {
        check->residues = check->amino_acids = 0;
    }
    check->residues += symbols.length;
    check->amino_acids += section->has_amino_acids ? count_amino_acids(symbols) : 0;
    check->has_protein |= section->parts[part].closes && is_protein(check);
}

void content_check_add(struct content_check *check, const struct section *section) {
    check->has_digits |= section->has_digits;
    /* Without amino acids, only the records that cross the section's edges can matter. */
    const size_t count = section->part_count;
    const size_t step = section->has_amino_acids || count < 2 ? 1 : count - 1;
    for (size_t part = 0; part < count && !check->has_protein; part += step) {
        add_part(check, section, part);
    }
}

const char *content_check_warning(const struct content_check *check) {
    /* -l and -q may have left the text within a record. */
    return check->has_protein || is_protein(check)
               ? "warning: a sequence looks like a protein, but is searched as DNA; "
                 "use --sequences=protein"
           : check->has_digits
               ? "warning: a sequence has digits, which match nothing and count as positions; "
                 "remove any numbering"
               : NULL;
}
