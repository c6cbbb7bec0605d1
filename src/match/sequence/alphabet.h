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

/* The bytes from here on stand for classes of amino acids in a pattern. */
enum { FIRST_CLASS = 0x80, MOST_CLASSES = BYTE_VALUES - FIRST_CLASS };

struct sequence_alphabet {
    enum molecule molecule;
    uint8_t symbol_of[RESIDUE_VALUES];
    struct near_alphabet tests;
    uint32_t classes[MOST_CLASSES]; /* each has a bit for every residue in it */
    size_t class_count;
};

void sequence_alphabet_init(struct sequence_alphabet *alphabet, enum molecule molecule);

/* The model of the symbols in a file with this model of bytes, which may be NULL. */
void symbol_model(enum molecule molecule, const struct model *bytes, struct model *symbols);

/* The capital letter, asterisk or, for any other sign, hyphen that a residue stands for. */
uint8_t letter_of_residue(enum molecule molecule, size_t residue);

bool is_pattern_letter(enum molecule molecule, uint8_t byte);

enum { EMPTY_CLASS = 0, NO_ROOM_FOR_CLASS = 1 };

/* The letter that matches what some pattern letters do, or if `negated` every other letter. It is
 * added to the alphabet if that has none. Or else one of the two values above. */
uint8_t letter_of_class(struct sequence_alphabet *alphabet, struct bytes members, bool negated);

/* How many of a pattern's letters do not match every other. */
size_t telling_letters(enum molecule molecule, struct bytes pattern);

/* Turns a pattern of DNA into what it reads on the other strand. */
void reverse_complement(uint8_t *letters, size_t count);

/* Whether a pattern for lines is so long and so like DNA that it was probably meant for sequences.
 */
bool looks_like_bases(struct bytes pattern);

/* Whether a text starts with a FASTA header and a line of bases. */
bool looks_like_fasta(struct bytes head);
