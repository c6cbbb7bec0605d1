/* The counts of texts and files that hints and reports are made from. */
#pragma once

#include <stdint.h>

/* What became of the files and members that the walk gave. */
struct text_tally {
    uint64_t searched;
    uint64_t selected; /* those of them in which anything was */
    uint64_t matched;  /* likewise; it differs under -v */
    uint64_t unpacked; /* searched, and compressed or in an archive */
    uint64_t unpacked_selected;
    uint64_t binary;           /* skipped under -I */
    uint64_t packed;           /* left so by --unpack, with nothing selected in their bytes */
    uint64_t documents;        /* likewise */
    uint64_t unread_documents; /* searched as XML or raw bytes, for want of --documents */
    uint64_t unreadable;       /* they could not be opened */
    uint64_t directories;      /* that were read like files */

    /* The texts of a file that an index rules out count above as if they had been read. */
    uint64_t ruled_out;       /* files */
    uint64_t ruled_out_texts; /* among the searched */
    uint64_t unindexed;       /* files that it was asked about, and lacks as they now are */
    uint64_t read_otherwise;  /* those that it has, but as other options read them */
};

void text_tally_add(struct text_tally *total, const struct text_tally *part);
