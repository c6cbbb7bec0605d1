/* The text of a document, part by part. A format adds lines to a queue, a little whenever that runs
 * dry, so that no part is held whole. */
#pragma once

#include "input/stream/decoder_memory.h"
#include "input/stream/source.h"

/* Text that stands beside the main flow. It is kept until that ends, and then is a part of its own.
 */
enum aside {
    NOT_ASIDE,
    ASIDE_HEADER,
    ASIDE_FOOTER,
    ASIDE_NOTES,
    ASIDE_COMMENTS,
    ASIDE_TEXT_BOXES,
    ASIDE_UNSEEN, /* is dropped */
    ASIDES
};

/* The first member of each format's own struct. */
struct extraction {
    bool (*advance)(struct extraction *extraction); /* adds more, or returns false at the end */
    void (*release)(struct extraction *extraction);

    struct fault fault;  /* the first since the last was reported; other parts may still follow */
    struct quota *quota; /* of the text */
    struct memory_claim memory;
    bool is_skipping; /* the rest of this part is not wanted */

    struct buffer text;
    struct text_run *runs; /* in the text */
    size_t run_count;
    size_t run_capacity;
    size_t next_run;
    bool has_ended;
    struct buffer latest_name; /* of the part that is being added to */
    struct buffer name;        /* of the one that is being read */
    struct buffer asides[ASIDES];
};

/* What a format needs from the file's job. */
struct document_setting {
    struct quota *packed_quota; /* for what is unpacked */
    struct quota *text_quota;
    struct memory_account *memory;
};

/* A zeroed struct of this size that starts with an extraction. Set its functions. */
void *extraction_new(size_t struct_size, const struct document_setting *setting);
void extraction_free(struct extraction *extraction);

/* For the reader. Goes on to the next part and returns its name, which is empty for the file's own
 * text; or NULL at the end. */
const char *extraction_next_part(struct extraction *extraction);

/* That part's text. Free it before going on. */
struct source *extraction_open_part(struct extraction *extraction);

/* For the formats. Text that comes before the first part is lost, unless it is an aside. Without
 * a name, the asides that follow belong to the whole document. */
void extraction_start_part(struct extraction *extraction, const char *name);
void extraction_add_lines(struct extraction *extraction, struct bytes line, uint64_t count);

/* A header or a footer is kept once, however many sections repeat it. */
void extraction_add_aside(struct extraction *extraction, enum aside aside, struct bytes line);

/* Whether a paragraph, a row or the like may grow to this size. If not, the file ends in an error.
 */
bool extraction_may_hold(struct extraction *extraction, uint64_t size);

/* Raises a fault of one part's source as the document's own. */
void extraction_adopt_fault(struct extraction *extraction, struct source *source);

/* Appends text as it reads: ligatures become their letters, breaks and no-break spaces become
 * spaces, and soft hyphens go. */
void append_as_read(struct buffer *line, struct bytes text);
