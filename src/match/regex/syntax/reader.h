/* A position in a pattern, and the first fault found there. */
#pragma once

#include "match/query.h"

/* What a parser has seen of how a pattern is spelt, which its tree does not keep. */
struct pattern_facts {
    bool has_literal;     /* a character that stands for itself, in brackets or not */
    bool has_capital;     /* among those */
    bool has_case_class;  /* [:upper:] or [:lower:] */
    bool has_byte_escape; /* one that may give a value beyond ASCII; not in POSIX syntax */
    bool escapes_n; /* in POSIX syntax, where \n is the letter unless matches may span lines */
    bool names_collation; /* [=a=], or a collating element with a long name */
    bool spans_lines;     /* under rules.multiline, it may match or look at another line */
    bool looks_behind;
    bool needs_line_end; /* as a character, which no match can hold; see facts.h */

    /* Only in Rust's syntax. */
    bool is_faulty;
    bool names_nul;
    bool has_unicode_edges;
    bool heeds_crlf;
};

struct reader {
    struct bytes pattern;
    size_t at;
    const struct query *query;
    bool allows_any_collation; /* so that no range or collating element is a fault */
    const char *fault;         /* NULL while all is well */
    size_t fault_at;
    struct pattern_facts facts;
};

/* What reader_character gives for a byte that is not valid UTF-8. */
#define INVALID_CHARACTER UINT32_MAX

/* True at the end of the pattern, and after a fault. */
bool reader_done(const struct reader *reader);

/* The next byte, or -1 at the end. */
int reader_peek(const struct reader *reader);

bool reader_sees(const struct reader *reader, const char *text);

/* Steps over text if it comes next. */
bool reader_take(struct reader *reader, const char *text);

/* Steps over the next byte if it is one of these. */
bool reader_take_any(struct reader *reader, const char *bytes);

/* Steps past the first of these bytes, or to the end. */
void reader_skip_past(struct reader *reader, const char *bytes);

/* Steps over at most that many digits. None give 0, and too large a number UINT32_MAX. */
uint32_t reader_number(struct reader *reader, unsigned base, size_t most_digits);

/* Steps over the next character, which must exist. */
uint32_t reader_character(struct reader *reader);

/* These two add to the facts. The second is called before a class's name. */
uint32_t reader_note_literal(struct reader *reader, uint32_t character);
void reader_note_class(struct reader *reader);

void reader_fail(struct reader *reader, size_t at, const char *fault);

/* Writes the fault, its position in characters from 1, and the pattern or its beginning. */
void reader_describe_fault(const struct reader *reader, struct buffer *message);
