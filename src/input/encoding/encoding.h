/* Telling a text's encoding from its first bytes. */
#pragma once

#include "base/bytes.h"

/* How much of a text's head is examined. */
enum { ENCODING_SAMPLE_SIZE = 4096 };

/* Ends each warning that a text may not be in the encoding that kgrep took it for. */
#define ENCODING_ADVICE "; --raw searches the bytes as they are"

struct encoding {
    const char *name;      /* for iconv; NULL if the bytes are searched as they are */
    struct bytes mark;     /* the byte-order mark, which is not part of the text */
    bool declared;         /* by the user, so the content is not checked against it */
    bool has_all_controls; /* as on the web, a byte from 0x80 to 0x9f that has no meaning is one */
    bool is_lenient;       /* what is invalid gets no warning */
    bool undecided;        /* only more bytes can tell; nothing else is set */
};

/* A byte-order mark decides, unless the first line belies it; then `declared`, unless it is NULL;
 * then whether the head is plainly UTF-16 or UTF-32, which is never so where NUL ends lines.
 *
 * `more` says that bytes may follow head. An encoding that is found stays the same however many do.
 * A line that could be 8-bit text is taken for that without waiting, though more bytes may show it
 * to be UTF-16. */
struct encoding encoding_detect(struct bytes head, bool more, const char *declared, bool null_data);

/* As in ripgrep: a mark of UTF-16 decides, whatever follows it, and then `declared`. That of UTF-8
 * is only left out. */
struct encoding encoding_by_mark(struct bytes head, bool more, const char *declared);
