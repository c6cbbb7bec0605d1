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
    uint64_t binary;      /* skipped under -I */
    uint64_t packed;      /* left so by --unpack, with nothing selected in their bytes */
    uint64_t documents;   /* likewise */
    uint64_t unreadable;  /* they could not be opened */
    uint64_t directories; /* that were read like files */
};

void text_tally_add(struct text_tally *total, const struct text_tally *part);

struct file_rules {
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
