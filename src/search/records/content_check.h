/* Notices sequences that are not of the kind that is searched for, and so hide or invent sites. */
#pragma once

#include "search/records/record_parser.h"

/* All zeros is ready for a text. */
struct content_check {
    uint64_t residues; /* in the open record */
    uint64_t amino_acids;
    bool has_protein;
    bool has_digits;
};

/* Sets has_amino_acids in a section whose residues have been encoded as DNA. */
void note_amino_acids(struct section *section);

/* Takes the sections in order. */
void content_check_add(struct content_check *check, const struct section *section);

/* What is wrong with the text so far, or NULL. */
const char *content_check_warning(const struct content_check *check);
