#include "match/sequence/alphabet.h"

#include "match/lines.h"

/* The symbol of a base has its set of bases in the low four bits. The next two name one member of
 * the set, which is all that is hashed. The symbol of an amino acid is its residue. */
enum {
    BASE_BITS = 0x0f,
    MEMBER_SHIFT = 4,
    MEMBER_BITS = 3 << MEMBER_SHIFT,
    NOT_A_LETTER = 0x40,
};

_Static_assert(AMINO_ACID &NOT_A_LETTER, "no base may match an amino acid");

enum { A = 1, C = 2, G = 4, T = 8 };

enum { FEWEST_TELLING_BASES = 8 };

/* 0 for a byte that is no IUPAC code. */
static unsigned bases_of(uint8_t byte) {
    static const uint8_t bases[BYTE_VALUES] = {
        ['a'] = A,         ['c'] = C,         ['g'] = G,         ['t'] = T,
        ['u'] = T,         ['r'] = A | G,     ['y'] = C | T,     ['s'] = C | G,
        ['w'] = A | T,     ['k'] = G | T,     ['m'] = A | C,     ['b'] = C | G | T,
        ['d'] = A | G | T, ['h'] = A | C | T, ['v'] = A | C | G, ['n'] = A | C | G | T,
    };
    return bases[ascii_lower(byte)];
}

static bool is_wildcard(enum molecule molecule, uint8_t letter) {
    return ascii_lower(letter) == (molecule == MOLECULE_DNA ? 'n' : 'x');
}

static uint8_t symbol_of(enum molecule molecule, uint8_t byte) {
    if (molecule == MOLECULE_PROTEIN) {
        return ascii_is_letter(byte) ? byte % RESIDUE_VALUES
                                     : NOT_A_LETTER | (byte == '*' ? RESIDUE_STOP : RESIDUE_OTHER);
    }
    const unsigned bases = bases_of(byte);
    if (bases == 0) {
        return strchr("EFILPQ", byte) ? AMINO_ACID : NOT_A_LETTER;
    }
    return (uint8_t)(bases | (unsigned)__builtin_ctz(bases) << MEMBER_SHIFT);
}

static struct byte_test test_of(enum molecule molecule, uint8_t letter) {
    if (molecule == MOLECULE_PROTEIN && !is_wildcard(molecule, letter)) {
        return (struct byte_test){UINT8_MAX, symbol_of(molecule, letter)};
    }
    const unsigned excluded = molecule == MOLECULE_DNA ? BASE_BITS & ~bases_of(letter) : 0;
    return (struct byte_test){(uint8_t)(excluded | NOT_A_LETTER | END_OF_RECORD), 0};
}

uint8_t letter_of_residue(enum molecule molecule, size_t residue) {
    const uint8_t letter = (uint8_t)('A' - 1 + residue);
    if (!ascii_is_letter(letter)) {
        return residue == RESIDUE_STOP ? '*' : '-';
    }
    return molecule == MOLECULE_DNA && letter == 'U' ? 'T' : letter;
}

void sequence_alphabet_init(struct sequence_alphabet *alphabet, enum molecule molecule) {
    *alphabet = (struct sequence_alphabet){
        .molecule = molecule,
        .tests.key_mask = molecule == MOLECULE_DNA ? MEMBER_BITS : RESIDUE_VALUES - 1};
    for (size_t residue = 0; residue < RESIDUE_VALUES; residue++) {
        const uint8_t byte = letter_of_residue(molecule, residue);
        const uint8_t symbol = residue == RESIDUE_END ? END_OF_RECORD : symbol_of(molecule, byte);
        alphabet->symbol_of[residue] = symbol;
        alphabet->tests.occurs[symbol] = true;
    }
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        alphabet->tests.test_of[byte] = test_of(molecule, (uint8_t)byte);
    }
}

/* Headers and qualities have these letters too, so the sample counts for only half. */
void symbol_model(enum molecule molecule, const struct model *bytes, struct model *symbols) {
    const struct bytes letters =
        bytes_of(molecule == MOLECULE_DNA ? "ACGT" : "ACDEFGHIKLMNPQRSTVWY");
    double weights[RESIDUE_VALUES] = {0};
    double total = 0;
    for (size_t i = 0; bytes && i < letters.length; i++) {
        weights[i] =
            bytes->probability[letters.data[i]] + bytes->probability[ascii_lower(letters.data[i])];
        total += weights[i];
    }
    *symbols = (struct model){{0}};
    const double even = 1.0 / (double)letters.length;
    for (size_t i = 0; i < letters.length; i++) {
        symbols->probability[symbol_of(molecule, letters.data[i])] =
            total > 0 ? (weights[i] / total + even) / 2 : even;
    }
}

bool is_pattern_letter(enum molecule molecule, uint8_t byte) {
    return molecule == MOLECULE_DNA ? bases_of(byte) != 0 : ascii_is_letter(byte) || byte == '*';
}

static uint8_t letter_of_bases(struct bytes members, bool negated) {
    static const char codes[] = "\0acmgrsvtwyhkdbn"; /* by set of bases */
    unsigned bases = 0;
    for (size_t i = 0; i < members.length; i++) {
        bases |= bases_of(members.data[i]);
    }
    return (uint8_t)codes[negated ? BASE_BITS & ~bases : bases];
}

/* Its test has the bits in which all the members agree, and the exceptions do the rest. */
static void add_class(struct sequence_alphabet *alphabet, uint32_t residues) {
    const size_t letter = FIRST_CLASS + alphabet->class_count;
    struct byte_set *exceptions = &alphabet->tests.exceptions[letter];
    memset(exceptions, UINT8_MAX, sizeof *exceptions);
    uint8_t in_all = UINT8_MAX;
    uint8_t in_any = 0;
    for (uint32_t rest = residues; rest; rest &= rest - 1) {
        const uint8_t symbol = alphabet->symbol_of[__builtin_ctz(rest)];
        in_all &= symbol;
        in_any |= symbol;
        byte_set_remove(exceptions, symbol);
    }
    alphabet->tests.test_of[letter] = (struct byte_test){(uint8_t) ~(in_all ^ in_any), in_all};
    alphabet->tests.has_exceptions = true;
    alphabet->classes[alphabet->class_count++] = residues;
}

uint8_t letter_of_class(struct sequence_alphabet *alphabet, struct bytes members, bool negated) {
    if (alphabet->molecule == MOLECULE_DNA) {
        return letter_of_bases(members, negated);
    }
    const uint32_t letters = (UINT32_C(1) << RESIDUE_STOP) - 2;
    uint32_t residues = 0;
    for (size_t i = 0; i < members.length; i++) {
        residues |= is_wildcard(MOLECULE_PROTEIN, members.data[i])
                        ? letters
                        : UINT32_C(1)
                              << symbol_of(MOLECULE_PROTEIN, members.data[i]) % RESIDUE_VALUES;
    }
    residues = negated ? letters & ~residues : residues;
    if (residues == 0 || residues == letters) {
        return residues ? 'X' : EMPTY_CLASS;
    }
    size_t index = 0;
    while (index < alphabet->class_count && alphabet->classes[index] != residues) {
        index++;
    }
    if (index == MOST_CLASSES) {
        return NO_ROOM_FOR_CLASS;
    }
    if (index == alphabet->class_count) {
        add_class(alphabet, residues);
    }
    return (uint8_t)(FIRST_CLASS + index);
}

size_t telling_letters(enum molecule molecule, struct bytes pattern) {
    size_t count = 0;
    for (size_t i = 0; i < pattern.length; i++) {
        count += !is_wildcard(molecule, pattern.data[i]);
    }
    return count;
}

void reverse_complement(uint8_t *letters, size_t count) {
    static const char complements[] = "-tgkcysbawrdmhvn"; /* by set of bases */
    for (size_t left = 0, right = count; left < right--; left++) {
        const uint8_t first = letters[left];
        letters[left] = (uint8_t)complements[bases_of(letters[right])];
        letters[right] = (uint8_t)complements[bases_of(first)];
    }
}

/* Many words are spelt with IUPAC codes alone, so most letters must be plain bases or N. */
bool looks_like_bases(struct bytes pattern) {
    size_t ambiguous = 0;
    for (size_t i = 0; i < pattern.length; i++) {
        const unsigned bases = bases_of(pattern.data[i]);
        if (bases == 0) {
            return false;
        }
        ambiguous += bases != BASE_BITS && __builtin_popcount(bases) != 1;
    }
    return pattern.length >= FEWEST_TELLING_BASES && 3 * ambiguous <= pattern.length;
}

bool looks_like_fasta(struct bytes head) {
    if (head.length == 0 || head.data[0] != '>') {
        return false;
    }
    size_t start = line_end(head, 0, '\n');
    while (start < head.length && is_blank_or_break(head.data[start])) {
        start++;
    }
    size_t end = start;
    while (end < head.length && (bases_of(head.data[end]) != 0 || head.data[end] == '-')) {
        end++;
    }
    return end > start && (end == head.length || head.data[end] == '\n' || head.data[end] == '\r');
}
