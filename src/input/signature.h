/* The tests behind sniff_signature. Text may start with the bytes of a signature, so what follows
 * one must bear it out. `more` is as for sniff. */
#pragma once

#include "input/sniff.h"

enum answer { ANSWER_NO, ANSWER_YES, ANSWER_TOO_SHORT };

static inline enum answer answer_of(bool truth) {
    return truth ? ANSWER_YES : ANSWER_NO;
}

/* Whether the bytes could be lines that a person wrote, in UTF-8 or a Latin code page. */
bool reads_as_text(struct bytes sample);

/* Whether head holds any of the control characters that text does not have. */
bool has_control_byte(struct bytes head);

/* Every binary format has control bytes soon after its signature, damaged or not. */
enum answer binary_follows(struct bytes head, size_t signature_length, bool more);

enum answer starts_lha_header(struct bytes head);

bool has_pdf_signature(struct bytes head);

/* The name of the format that head starts, if kgrep knows it but cannot open it; or NULL. */
const char *foreign_format(struct bytes head, bool more);
