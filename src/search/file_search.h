/* From one entry of the walk to the texts in it, each of which goes to the searcher. */
#pragma once

#include "search/schedule/worker.h"
#include "walk/walk.h"

#include <sys/types.h>

/* Hears of each text when its search ends, on the thread that searched it. `turn` numbers its file,
 * and the texts of one file come in order. */
struct text_listener {
    void (*hear)(void *context, uint64_t turn, const char *name, const struct text_outcome *outcome,
                 double seconds);
    void *context;
};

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
};

void text_tally_add(struct text_tally *total, const struct text_tally *part);

/* Stands between the walk and the regular files. An implementation embeds it. */
struct file_gate {
    atomic_bool is_open; /* every file passes, and nothing is asked */

    /* Says, from the status that a file has before it is opened, whether it need not be. */
    enum gate_verdict {
        GATE_PASSES,
        GATE_STOPS,
        GATE_STOPS_PLAIN_TEXT, /* the sink is told of a text with no match */
    } (*judge)(struct file_gate *gate, struct worker *worker, const struct walk_entry *entry,
               const struct stat *status, struct text_tally *tally);

    /* Unless NULL, it hears of each file that was opened, with that file's own tally. */
    void (*after)(struct file_gate *gate, struct worker *worker, int fd,
                  const struct text_tally *tally);
};

struct file_rules {
    struct file_gate *gate; /* or NULL */
    struct unwrap_options unwrap;
    size_t block_size;
    bool several_operands;
    struct text_listener listener; /* may be all zeros */

    bool refuses_output; /* the file with this device and inode */
    bool skips_output;   /* where a directory holds it */
    dev_t output_device;
    ino_t output_inode;
};

/* If standard output is a file, sets those two rules as given. */
void file_rules_avoid_output(struct file_rules *rules, bool refuses, bool skips);

/* Opens the entry and searches every text in it. Adds them to the tally. */
void search_file(const struct file_rules *rules, struct worker *worker, struct walk_entry *entry,
                 struct text_tally *tally);

/* The same for two files of one text each. The searcher gets the second as the mate of the first.
 */
void search_file_pair(const struct file_rules *rules, struct worker *worker,
                      struct walk_entry *first_entry, struct walk_entry *second_entry,
                      struct text_tally *tally);
