/* How files are to be searched. It is the same for all of them. */
#pragma once

#include "search/schedule/worker.h"
#include "walk/walk.h"

#include <sys/stat.h>

/* Hears of each text when its search ends, on the thread that searched it. `turn` numbers its file,
 * and the texts of one file come in order. */
struct text_listener {
    void (*hear)(void *context, uint64_t turn, const char *name, const struct text_outcome *outcome,
                 double seconds);
    void *context;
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

static inline bool is_own_output(const struct file_rules *rules, const struct stat *status) {
    return status->st_dev == rules->output_device && status->st_ino == rules->output_inode;
}

/* The entry's own text or a member's, as yet with nothing to read. */
static inline struct text text_in_entry(const struct file_rules *rules,
                                        const struct walk_entry *entry, const char *name,
                                        bool is_member) {
    return (struct text){
        .name = name,
        .among_several = is_member || entry->in_directory || rules->several_operands,
        .origin = entry->is_standard_input ? ORIGIN_STREAM : ORIGIN_FILE,
        .is_member = is_member,
        .is_named = !entry->in_directory,
        .block_size = rules->block_size,
    };
}
