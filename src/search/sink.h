/* The interface between the search and every output format. The search tells a sink what it finds
 * in a text, in order, and the sink decides how that looks. An implementation embeds these
 * structures as its first member. */
#pragma once

#include "search/schedule/ordered_output.h"

enum text_origin {
    ORIGIN_FILE,   /* its bytes are a regular file's, after any byte-order mark */
    ORIGIN_STREAM, /* standard input, a pipe or a device */
    ORIGIN_PACKED,
    ORIGIN_TRANSCODED,
};

struct text_info {
    const char *name;
    bool among_several; /* it is one of several operands, in a directory or in an archive */
    uint64_t size;      /* UINT64_MAX if unknown */
    enum text_origin origin;
    struct bytes mark; /* the byte-order mark before its first line, or empty */
};

struct record;

/* One line, or if the format needs passages, all those that some neighbouring matches touch. */
struct line {
    struct bytes text; /* with its terminator */
    bool unterminated; /* the input ended without one; it was added */
    uint64_t number;   /* if the format needs it */
    uint64_t offset;
    const struct span *matches; /* in text, by rising start */
    size_t match_count;
    uint64_t continued; /* if the first match began in an earlier line, its bytes before this one */

    /* Under --replace, where in `replaced` the text for each match is. */
    const struct span *replacements;
    const uint8_t *replaced;

    const struct record *record; /* under --sequences (see records/record.h); otherwise NULL */
};

#define NOT_BINARY UINT64_MAX

struct text_result {
    uint64_t selected; /* lines */
    uint64_t matches;  /* in those lines, if the format needs them; under -v, one for each */
    uint64_t bytes;
    uint64_t binary_offset; /* of the first NUL, or NOT_BINARY */
    bool cut_at_nul; /* the rest was skipped from there; under grep's rule it has no offset */
};

/* A sink takes one text at a time. Calls for that text may come from several threads, but never at
 * once. Only text_begin, text_end and destroy are called unless the format needs DETAIL_LINES. */
struct sink {
    /* What the info points to is valid until text_end. */
    void (*text_begin)(struct sink *sink, const struct text_info *info);
    void (*selected_line)(struct sink *sink, const struct line *line);
    void (*context_line)(struct sink *sink, const struct line *line);

    /* The next line does not follow the last one, or is the first of its text. */
    void (*group_break)(struct sink *sink);

    /* A selected line lies in binary data. Neither it nor any later line will come. */
    void (*binary_match)(struct sink *sink);

    /* Only if the format needs only_matches: a match that starts `start` bytes into a selected line
     * which is too long to hold, and so has no text. */
    void (*long_line_match)(struct sink *sink, const struct line *line, uint64_t start,
                            struct bytes match);

    void (*text_end)(struct sink *sink, const struct text_result *result);
    void (*destroy)(struct sink *sink);

    /* text_begin sets this if lines are copied as they are, so that consecutive ones may come as
     * one. */
    bool takes_runs;
};

/* What a format wants to know. The search does no more work than this calls for. */
struct sink_needs {
    enum sink_detail {
        DETAIL_ANY, /* whether a text has a selected line */
        DETAIL_COUNT,
        DETAIL_LINES,
    } detail;
    enum sink_matches { MATCHES_NONE, MATCHES_FIRST, MATCHES_ALL } matches; /* of each line */
    bool empty_matches; /* are listed too, unless they touch the match before */
    bool line_numbers;
    bool only_matches; /* the rest of a line is not printed */
    bool takes_binary; /* lines of binary data come like any others */
    bool passages;     /* a match that spans lines comes whole, not in a piece for each line */
};

/* Shared by all threads. Each makes a sink of its own, which writes to that thread's output. */
struct output_format {
    struct sink_needs needs;
    struct sink *(*new_sink)(struct output_format *format, struct file_output *output);

    /* Appends whatever follows the last text, and frees the format. Every sink is destroyed. */
    void (*finish)(struct output_format *format, struct buffer *summary);
};
