/* The files in an archive, one after another. */
#pragma once

#include "input/archive/survey/survey.h"

/* What an HTTP header has announced. Each layer of compression that has no signature has a bit, the
 * outermost the lowest. */
struct codings {
    unsigned deflate;
    unsigned opaque; /* kgrep cannot open them */
    bool keeps_rest; /* what follows a layer's stream is text, not garbage */
};

/* Valid until the unpacker is next used. */
struct member {
    const char *name;    /* NULL for bytes between the members, which are text of the archive */
    const char *same_as; /* for a hard link, the member that holds the data ("" if it is unknown) */
    bool encrypted;
    struct source *data; /* the caller frees it; NULL if same_as is set or it is encrypted */
    struct codings codings;
};

enum unpacked { UNPACKED_MEMBER, UNPACKED_FAULT, UNPACKED_END };

struct unpacker {
    /* Sets either *member, or the unpacker's fault. The archive may go on after a fault. */
    enum unpacked (*next)(struct unpacker *unpacker, struct member *member);

    void (*free)(struct unpacker *unpacker);

    struct fault fault;
    bool broken; /* if not, tar, cpio, WARC and LHA leave the input just past their end */
};

/* Any archive but WARC, through libarchive. input must be seekable unless the format is a streamed
 * one, or zip, which is read as far as its local headers go. Takes over the survey. */
struct unpacker *libarchive_open(struct source *input, enum format format, struct survey survey,
                                 struct memory_account *memory);

/* Each record of a web archive is a member. */
struct unpacker *warc_open(struct source *input);
