/* The letters of DNA and of proteins, and the symbols that stand for them in a search.
 *
 * A letter of a DNA pattern is an IUPAC code for a set of bases, and matches a letter of the text
 * whose own bases are all in that set. In a protein X matches any letter, and the others only
 * themselves. Case is ignored and U is T. Nothing matches a gap or another sign. */
#pragma once

#include "machine/model.h"
#include "match/approximate/near_set.h"
#include "match/vector/residue.h"

enum molecule { MOLECULE_DNA, MOLECULE_PROTEIN };

/* The symbol that ends a record, as a newline ends a line. */
enum { END_OF_RECORD = 0x80 };

/* In DNA, the symbol of the letters that only proteins have. Nothing matches it. */
enum { AMINO_ACID = 0x50 };

struct sequence_alphabet {
    uint8_t symbol_of[RESIDUE_VALUES];
    struct near_alphabet tests;
};

void sequence_alphabet_init(struct sequence_alphabet *alphabet, enum molecule molecule);

/* The model of the symbols in a file with this model of bytes, which may be NULL. */
void symbol_model(enum molecule molecule, const struct model *bytes, struct model *symbols);

/* The capital letter, asterisk or, for any other sign, hyphen that a residue stands for. */
uint8_t letter_of_residue(enum molecule molecule, size_t residue);

bool is_pattern_letter(enum molecule molecule, uint8_t byte);

/* How many of a pattern's letters do not match every other. */
size_t telling_letters(enum molecule molecule, struct bytes pattern);

/* Appends a pattern of DNA as it reads on the other strand. */
void append_reverse_complement(struct buffer *out, struct bytes pattern);

/* Whether a pattern for lines is so long and so like DNA that it was probably meant for sequences.
 */
bool looks_like_bases(struct bytes pattern);

/* Whether a text starts with a FASTA header and a line of bases. */
bool looks_like_fasta(struct bytes head);
