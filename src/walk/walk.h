/* From operands to the files to search, in order. */
#pragma once

#include "base/thread_pool.h"
#include "walk/ignore/ignore_options.h"
#include "walk/name_filter.h"
#include "walk/path_filter.h"

#include <sys/stat.h>

enum directory_action { DIRECTORIES_READ, DIRECTORIES_SKIP, DIRECTORIES_RECURSE };

enum device_action {
    DEVICES_READ_OPERANDS, /* read those named on the command line, skip those in directories */
    DEVICES_READ,
    DEVICES_SKIP,
};

/* Which compressed files and archives are opened. */
enum unpack_policy { UNPACK_ALL, UNPACK_NAMED, UNPACK_NONE };

enum walk_order {
    ORDER_AS_LISTED,
    ORDER_BY_PATH,     /* each directory's names in the order of their bytes */
    ORDER_BY_MODIFIED, /* these three sort all the files, oldest first */
    ORDER_BY_ACCESSED,
    ORDER_BY_CREATED,
};

/* Files and directories that were passed over. What is inside such a directory is not counted. */
struct walk_skips {
    uint64_t ignored;
    uint64_t hidden;
    uint64_t too_large;
};

/* A bound that is absent when all zeros. */
struct walk_limit {
    bool is_set;
    uint64_t most;
};

struct walk_options {
    char *const *operands; /* "-" is standard input; none is "." when recursing, otherwise "-" */
    size_t operand_count;
    bool is_listed; /* they come from a list, so none means none, and one is among several */
    enum directory_action directory_action;
    enum device_action device_action;
    bool follow_links;              /* inside directories too, not only on the command line */
    const char *label;              /* standard input's name, or NULL */
    struct name_filter files;       /* --include, --exclude */
    struct name_filter directories; /* --exclude-dir */
    enum unpack_policy unpack;
    enum walk_order order;
    bool is_descending;
    bool loop_is_error;
    bool keeps_slashes; /* all of those at an operand's end are printed */

    /* These judge what is found in directories, never an operand. */
    struct path_filter paths;
    bool obeys_ignore_files;
    struct ignore_options ignores;
    bool skips_hidden;
    bool stays_on_file_system;
    struct walk_limit depth; /* an operand's is 0 */
    struct walk_limit file_size;

    bool only_names;          /* no entry will be opened */
    struct walk_skips *skips; /* grows during the walk, unless NULL */
};

struct directory;

/* A file to search, or something to say about one that cannot be. */
struct walk_entry {
    struct buffer name; /* NUL-terminated, as it is printed */
    int error;          /* an errno, or 0 */
    char *cause;        /* or else why a file of rules could not be read; the caller frees it */
    bool is_harmless;   /* that, or the loop, has lost no file */
    bool is_loop;       /* a directory inside itself */
    bool is_standard_input;
    bool in_directory;
    bool is_on_disk; /* a regular file, whose reads stop within a block only at its end */
    bool may_be_leased;
    bool is_special;   /* a FIFO or a device */
    bool only_members; /* it is not asked for, but its members may be */
    bool keep_packed;  /* by the unpack policy */

    struct directory *parent; /* open until the entry is; NULL for an operand */
    size_t leaf;              /* where in name the part inside parent starts */
    int open_flags;
};

static inline bool walk_entry_is_problem(const struct walk_entry *entry) {
    return entry->error || entry->cause || entry->is_loop;
}

struct walker;

/* The pool's threads read directories ahead. It and the options must outlive the walker. */
struct walker *walker_new(const struct walk_options *options, struct thread_pool *pool);

/* The walk must have come to its end. */
void walker_free(struct walker *walker);

/* Gives the next entry, reusing its name's memory. One thread at a time may call this. */
bool walker_next(struct walker *walker, struct walk_entry *entry);

/* Returns a descriptor, or -1 with errno set. Any thread may call this, and must, once, for every
 * entry that is no problem, unless the walk is for names only. Unless `may_wait`,
 * it fails with EWOULDBLOCK where it might have to, and must then be called again. */
int walk_entry_open(struct walk_entry *entry, bool may_wait);

/* Takes the place of that call, for an entry that need not be opened. */
void walk_entry_pass(struct walk_entry *entry);

/* Before either, opens a regular file once more, without waiting. Returns -1 if it cannot. */
int walk_entry_peek(const struct walk_entry *entry);

/* Before either, tells what would be opened. Returns false if that fails. */
bool walk_entry_stat(const struct walk_entry *entry, struct stat *status);
