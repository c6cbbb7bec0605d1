/* What the two halves of libarchive_open share: reader.c goes from header to header, and entry.c
 * makes a member of each. */
#pragma once

#include "base/dynlib.h"
#include "input/archive/libarchive/feed.h"
#include "input/archive/unpacker.h"

#include <archive.h>
#include <archive_entry.h>

struct archive_reader {
    struct unpacker unpacker;
    enum format format;
    struct survey survey;
    struct memory_claim memory;
    struct feed feed;
    struct archive *archive;

    bool names_as_bytes; /* libarchive has been told that they are Latin-1 */
    struct buffer name;
    struct archive_entry *doubted; /* came with a warning, which is reported before its data */
    bool over_limit;
    bool finished;
    bool in_damage;   /* the last header or member was damaged, and that has been reported */
    uint64_t headers; /* read since the archive was opened */
    uint64_t seen;    /* headers read before that, when it had to be opened again */
    unsigned reopenings;
};

/* Raises fault for this cause, or if that is NULL for the one that libarchive gives. */
void reader_raise(struct archive_reader *reader, struct fault *fault, enum severity severity,
                  const char *cause);

/* Loads the functions that entry_describe needs. Returns as dynlib_load does. */
const char *entry_load(void);

/* Sets *member from the header just read. Returns false for an entry that has no text. */
bool entry_describe(struct archive_reader *reader, struct archive_entry *entry, bool doubted,
                    struct member *member);
