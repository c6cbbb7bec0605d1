/* One directory of a walk: opened, listed, filtered and sorted.
 *
 * Threads: any one thread may read a directory once the one above it has been read. Afterwards the
 * parts that those below it use do not change until the walker leaves it, which is after it has
 * left all of them. Entries keep `fd` and `users` for longer. */
#pragma once

#include "walk/ignore/scope.h"
#include "walk/walk.h"

#include <stdatomic.h>
#include <sys/types.h>

/* Something that a directory holds and the options let through. */
struct item {
    const char *name;
    struct directory *directory; /* if it is one; not yet read */
    int error;                   /* from asking what it is */
    uint16_t name_length;
    bool only_members;
    bool is_on_disk;
    bool is_special;
    bool is_ignored; /* but tracked */
};

/* An ignore file or an index that could not be read. The walker takes over both texts. */
struct unread_file {
    char *path;
    char *cause;
    bool is_harmless;
};

struct unread_files {
    struct unread_file *items;
    size_t count;
    size_t capacity;
};

struct directory {
    struct directory *above; /* NULL for an operand */
    const char *name;        /* within that one, or the operand */
    uint64_t depth;

    /* An operand's are set by whoever makes it, and the others' by reading. Paths end with a slash,
     * unless they are empty. */
    struct buffer path;         /* as printed */
    size_t glob_start;          /* where the part of it that globs see starts */
    const char *working;        /* the working directory, if an absolute path has yet to reach it */
    struct buffer real_path;    /* only for ignore files */
    struct ignore_scope *outer; /* the rules from the directories above */
    bool is_ignored;            /* but something in it is tracked */

    /* Files are opened relative to their directory: the kernel looks up one name, not a whole path,
     * and no path is too long. */
    int fd;              /* -1 if nothing needs it */
    atomic_size_t users; /* the walker, and each entry that is not yet open */
    dev_t device;
    ino_t inode;
    int error; /* from opening or listing it; some items may have been listed before */
    bool is_loop;
    bool is_on_disk;
    struct ignore_scope *scope;
    struct unread_files unread;
    struct buffer names;
    struct item *items;
    size_t item_count;
    struct walk_skips skips;

    /* directory_queue.c's, under its lock. */
    struct directory *next;
    enum { DIRECTORY_UNREAD, DIRECTORY_BEING_READ, DIRECTORY_READ } state;

    size_t next_item; /* the walker's */
};

/* The name must last until the directory is left. */
struct directory *directory_new(struct directory *above, const char *name);

void directory_read(struct directory *directory, const struct walk_options *options);

/* Adds to a directory's unread files. */
struct ignore_reporter directory_reporter(struct directory *directory);

/* Frees all but the descriptor, and then releases the directory. */
void directory_leave(struct directory *directory);

/* Ends one use. The last closes the directory and frees it. NULL is allowed. */
void directory_release(struct directory *directory);

/* Opens a name in a directory, or an operand if that is NULL. Returns -1 with errno set. */
int directory_open_at(const struct directory *directory, const char *name, int flags);

/* Whether GNU grep's options let a file through that is of this kind, and no directory. */
bool wants_file(const struct walk_options *options, const char *name, mode_t kind, bool is_operand,
                bool *only_members);
