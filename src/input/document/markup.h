/* From elements to paragraphs. A format gives a vocabulary, which says what each element does; one
 * that it lacks does nothing. */
#pragma once

#include "input/document/row.h"
#include "input/document/xml.h"

enum markup_action {
    MARKUP_NOTHING,
    MARKUP_SKIP,
    MARKUP_ALTERNATIVE,  /* skipped if an earlier sibling had text */
    MARKUP_PARAGRAPH,    /* a line; any inside it come first, and leave it whole */
    MARKUP_BLOCK,        /* ends a line where it starts and where it ends */
    MARKUP_PREFORMATTED, /* such a block, whose newlines end lines too */
    MARKUP_TEXT,
    MARKUP_INSET, /* holds paragraphs, but no text of the one around it */
    MARKUP_SPACE,
    MARKUP_TAB,
    MARKUP_HYPHEN,
    MARKUP_WORD_ART, /* a paragraph whose text is in an attribute */

    /* OpenDocument's kinds of body, and what they hold. */
    MARKUP_PROSE,
    MARKUP_SHEETS,
    MARKUP_SLIDES,
    MARKUP_SLIDE,
    MARKUP_TABLE,
    MARKUP_ROW,
    MARKUP_CELL,
};

struct markup_rule {
    const char *names; /* separated by spaces */
    enum markup_action action;
    enum aside aside; /* to which its paragraphs go */
};

struct vocabulary {
    const struct markup_rule *rules;
    size_t count;
    bool is_mixed; /* text stands directly in paragraphs, and a run of white space is one space */
};

/* All zeros is ready to be started. */
struct markup {
    struct xml_handler handler;
    struct extraction *extraction;
    const struct vocabulary *vocabulary;
    struct markup_element *open; /* the first stands for the whole file */
    size_t depth;
    size_t capacity;
    struct buffer lines; /* of the paragraphs that are open, end to end */
    uint64_t text_count; /* grows with every piece of text */

    enum markup_action body; /* the kind, once it is known */
    uint64_t slide_count;
    struct row row;
    uint64_t row_number;
    uint64_t column;
    struct buffer cell_value; /* as its attributes give it */
    bool prefers_value;
};

/* For the next file of a document, whose paragraphs go to this aside. */
void markup_start(struct markup *markup, struct extraction *extraction,
                  const struct vocabulary *vocabulary, enum aside aside);

/* Passes on what damage has left unfinished. */
void markup_finish(struct markup *markup);

void markup_free(struct markup *markup);
