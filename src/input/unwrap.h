/* From one open file to the texts inside it: decompressed, unpacked and transcoded to UTF-8. */
#pragma once

#include "base/launcher/launcher.h"
#include "base/thread_pool.h"
#include "walk/name_filter.h"

#include <stdatomic.h>

struct unwrap_options {
    bool raw;        /* every file is one text, byte for byte */
    bool null_data;  /* NUL ends lines, so it is no sign of UTF-16 */
    bool only_marks; /* nothing is guessed from content but a byte-order mark, which offsets omit */
    bool by_suffix;  /* beside `raw` or `only_marks`: a file named as compressed is decompressed */
    bool opens_brotli;        /* otherwise: one named as Brotli is, since that has no signature */
    const char *encoding;     /* of texts without a byte-order mark, or NULL */
    bool prefers_unicode;     /* `encoding` is not for those that read as Unicode */
    bool documents;           /* their text is searched, and not their bytes or their XML */
    const char *preprocessor; /* whose output is searched in place of a file, or NULL */
    const struct path_filter *preprocessed; /* then, which files */
    const struct launcher *launcher;        /* from unwrap_start_launcher */
    uint64_t *unread_documents;  /* counts those that are met without `documents`, unless NULL */
    unsigned max_nesting;        /* containers within containers */
    uint64_t max_expansion;      /* bytes out of one file; 0 is the default rule */
    uint64_t max_decoder_memory; /* bytes */
    struct thread_pool *pool;    /* lets decoding run ahead of the reader, unless NULL */
    const struct name_filter *files;       /* applied to members */
    const struct name_filter *directories; /* applied to the directories in members' paths */
    const struct path_filter *paths;       /* --glob and --type for members, or NULL */
    atomic_uint_least64_t *bytes_read;     /* grows by what is read from the file, unless NULL */
};

#define UNWRAP_DEFAULT_NESTING 8U
#define UNWRAP_DEEPEST_NESTING 100U /* whatever max_nesting says */
#define UNWRAP_DEFAULT_DECODER_MEMORY (2 * GIB)
#define UNWRAP_DEFAULTS                                                                            \
    ((struct unwrap_options){.max_nesting = UNWRAP_DEFAULT_NESTING,                                \
                             .max_decoder_memory = UNWRAP_DEFAULT_DECODER_MEMORY})

/* By default a file may expand to the greater of this size and this multiple of its own. */
#define UNWRAP_EXPANSION_FLOOR (4 * GIB)
#define UNWRAP_EXPANSION_RATIO 10000

/* Bytes in order. Any thread may read, one at a time. */
struct stream {
    /* Returns as soon as it has any bytes. 0 is the end, whether the data was whole or damaged:
     * whoever made the stream reports the damage. */
    size_t (*read)(struct stream *stream, uint8_t *into, size_t capacity);
};

struct text_source {
    struct stream *stream;
    const char *name;   /* the file's, then "!member" for each level; any bytes but NUL */
    bool is_member;     /* name has such a suffix */
    bool unpacked;      /* it came out of a decompressor or an archive */
    bool live;          /* a read may wait on another process */
    uint64_t size_hint; /* 0 when unknown */
    size_t skipped;     /* bytes of UTF-8 byte-order mark left out, which offsets still count */
    struct bytes mark;  /* the byte-order mark that was left out, as the file has it; or empty */
    bool converted;     /* from another encoding, or from lines that end in CR */
    bool keeps_offsets; /* an offset that counts `skipped` is also one from the file's `start` */
};

enum severity { SEVERITY_WARNING, SEVERITY_ERROR };

/* The first two functions are called on the thread that called unwrap, never one inside the other.
 */
struct text_visitor {
    /* May leave the stream unfinished. Returns false to abandon the rest of the file. */
    bool (*text)(void *context, const struct text_source *source);
    void (*problem)(void *context, enum severity severity, const char *name, const char *cause);
    void *context;

    /* Whether all the files before this one are done; if `waits`, waits until they are. Any thread
     * may call it. NULL if there is one file at a time. */
    bool (*has_turn)(void *context, bool waits);
};

struct open_file {
    int fd;
    const char *name;
    bool regular;      /* seekable, and never waits */
    uint64_t start;    /* when regular, the offset of the first byte to search */
    uint64_t size;     /* when regular, the bytes from there on, as far as stat knows */
    bool only_members; /* its own name was not included: visit nothing unless it is an archive */
    bool keep_packed;  /* search a container as the bytes that it is, without a warning */
};

/* How much of a file's head unwrap_is_plain needs. */
#define UNWRAP_HEAD_SIZE (40 * KIB)

/* Whether unwrap would surely give a file's bytes unchanged, so that the caller may read them
 * itself. head is at least its first UNWRAP_HEAD_SIZE bytes, or all of it. Takes well under a
 * microsecond on ordinary text: it runs once for every file of a tree. */
bool unwrap_is_plain(struct bytes head, const struct unwrap_options *options);

/* Whether it would change them whatever the head, because of the file's name. */
bool unwrap_heeds_name(const struct open_file *file, const struct unwrap_options *options);

/* Whether such a head starts a compressed file or an archive that unwrap opens. As quick. */
bool unwrap_is_packed(struct bytes head);

/* Whether it seems to start a document. */
bool unwrap_seems_document(struct bytes head);

/* Starts what runs the programs that the options call for; or returns NULL if they call for none.
 */
struct launcher *unwrap_start_launcher(const struct unwrap_options *options);

/* Visits each text of the file in order. A regular file is read from file->start, wherever the
 * descriptor stands. Read errors and damage go to visitor->problem. */
void unwrap(const struct open_file *file, const struct unwrap_options *options,
            const struct text_visitor *visitor);

/* Whether the name can be given as options->encoding. */
bool unwrap_knows_encoding(const char *name);
