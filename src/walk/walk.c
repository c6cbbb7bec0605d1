#include "walk/walk.h"

#include "base/alloc.h"
#include "walk/directory_queue.h"
#include "walk/ignore/small_file.h"
#include "walk/sorted_walk.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct walker {
    const struct walk_options *options;
    struct directory_queue *queue;
    size_t next_operand;
    struct directory *current;

    /* The rules around the last directory operand, which serve its siblings too. */
    struct ignore_scope *around;
    struct buffer around_path;
    char *working; /* the working directory and a slash, once an operand is absolute */

    struct sorted_walk sorted; /* for an order that is not the walk's own */
};

struct walker *walker_new(const struct walk_options *options, struct thread_pool *pool) {
    struct walker *walker = xcalloc(1, sizeof *walker);
    walker->options = options;
    walker->queue = directory_queue_new(options, pool);
    return walker;
}

void walker_free(struct walker *walker) {
    assert(!walker->current && walker->sorted.next == walker->sorted.count);
    directory_queue_free(walker->queue);
    ignore_scope_free(walker->around, NULL);
    buffer_free(&walker->around_path);
    free(walker->working);
    free(walker->sorted.items);
    free(walker);
}

static const char *leaf_of(const struct walk_entry *entry) {
    return (const char *)entry->name.data + entry->leaf;
}

int walk_entry_open(struct walk_entry *entry, bool may_wait) {
    if (entry->is_standard_input) {
        return STDIN_FILENO;
    }
    if (entry->is_special && !may_wait) {
        errno = EWOULDBLOCK;
        return -1;
    }
    /* A file that another process has leased blocks too. The flag does nothing else on a disk. */
    const int flags = entry->open_flags | (entry->may_be_leased && !may_wait ? O_NONBLOCK : 0);
    const int fd = directory_open_at(entry->parent, leaf_of(entry), flags);
    const int error = errno;
    if (fd < 0 && error == EWOULDBLOCK && !may_wait) {
        return -1;
    }
    walk_entry_pass(entry);
    errno = error;
    return fd;
}

void walk_entry_pass(struct walk_entry *entry) {
    directory_release(entry->parent);
    entry->parent = NULL;
}

int walk_entry_peek(const struct walk_entry *entry) {
    return directory_open_at(entry->parent, leaf_of(entry), entry->open_flags | O_NONBLOCK);
}

bool walk_entry_stat(const struct walk_entry *entry, struct stat *status) {
    return !entry->is_standard_input &&
           fstatat(entry->parent ? entry->parent->fd : AT_FDCWD, leaf_of(entry), status,
                   entry->open_flags & O_NOFOLLOW ? AT_SYMLINK_NOFOLLOW : 0) == 0;
}

/* Makes a fresh entry for a name in a directory, or for a name alone if that is NULL. */
static void start_entry(const struct walker *walker, const struct directory *directory,
                        struct bytes name, struct walk_entry *entry) {
    const struct walk_options *options = walker->options;
    *entry = (struct walk_entry){
        .name = entry->name,
        .in_directory = directory != NULL,
        .keep_packed =
            options->unpack == UNPACK_NONE || (options->unpack == UNPACK_NAMED && directory),
        .open_flags = directory && !options->follow_links ? O_NOFOLLOW : 0,
    };
    entry->name.length = 0;
    if (directory) {
        buffer_append(&entry->name, buffer_bytes(&directory->path));
        entry->leaf = directory->path.length;
    }
    buffer_append(&entry->name, name);
    buffer_text(&entry->name);
}

static void enter(struct walker *walker, struct directory *directory) {
    directory_queue_enter(walker->queue, directory);
    walker->current = directory;
    struct walk_skips *skips = walker->options->skips;
    if (skips) {
        skips->ignored += directory->skips.ignored;
        skips->hidden += directory->skips.hidden;
        skips->too_large += directory->skips.too_large;
    }
}

/* Returns whether the directory yields an entry that says what went wrong with it. */
static bool leave(struct walker *walker, struct walk_entry *entry) {
    struct directory *directory = walker->current;
    const bool failed = directory->error || directory->is_loop;
    if (failed) {
        start_entry(walker, directory->above, bytes_of(directory->name), entry);
        entry->error = directory->error;
        entry->is_loop = directory->is_loop;
        entry->is_harmless = directory->is_loop && !walker->options->loop_is_error;
    }
    walker->current = directory->above;
    directory_leave(directory);
    return failed;
}

/* Each of these returns whether it has made an entry. */
static bool step_in_directory(struct walker *walker, struct walk_entry *entry) {
    struct directory *directory = walker->current;
    if (directory->unread.count > 0) {
        const struct unread_file file = directory->unread.items[--directory->unread.count];
        start_entry(walker, NULL, bytes_of(file.path), entry);
        entry->cause = file.cause;
        entry->is_harmless = file.is_harmless;
        free(file.path);
        return true;
    }
    if (directory->next_item == directory->item_count) {
        return leave(walker, entry);
    }
    const struct item *item = &directory->items[directory->next_item++];
    if (item->directory) {
        enter(walker, item->directory);
        return false;
    }
    start_entry(walker, directory, (struct bytes){(const uint8_t *)item->name, item->name_length},
                entry);
    entry->error = item->error;
    entry->only_members = item->only_members;
    entry->is_on_disk = entry->may_be_leased = item->is_on_disk;
    entry->is_special = item->is_special;
    if (!item->error && !walker->options->only_names) {
        entry->parent = directory;
        atomic_fetch_add(&directory->users, 1);
    }
    return true;
}

static void end_with_one_slash(struct buffer *path) {
    while (path->length > 0 && path->data[path->length - 1] == '/') {
        path->length--;
    }
    buffer_append_byte(path, '/');
}

/* Globs see a path from the working directory, if it lies there. */
static void find_glob_start(struct walker *walker, struct directory *operand) {
    const char *path = buffer_text(&operand->path);
    if (*path == '/' && !walker->working) {
        char *working = getcwd(NULL, 0);
        walker->working = working ? path_in(working, "") : NULL;
        free(working);
    }
    const char *working = *path == '/' ? walker->working : NULL;
    const char *inside = working ? after_prefix(path, working) : NULL;
    operand->glob_start = (size_t)(path_without_dot(inside ? inside - 1 : path) - path);
    operand->working = inside ? NULL : working;
}

static void find_rules_around(struct walker *walker, struct directory *operand) {
    char *real = realpath(operand->name, NULL);
    buffer_append_text(&operand->real_path, real ? real : operand->name);
    end_with_one_slash(&operand->real_path);
    if (!real) {
        return; /* its parents are out of reach */
    }
    strrchr(real, '/')[real[1] ? 1 : 0] = '\0';
    if (!*real || strcmp(real, buffer_text(&walker->around_path)) != 0) {
        const struct ignore_reporter reporter = directory_reporter(operand);
        ignore_scope_free(walker->around, NULL);
        walker->around = ignore_scope_within(real, &walker->options->ignores, &reporter);
        walker->around_path.length = 0;
        buffer_append_text(&walker->around_path, real);
    }
    operand->outer = walker->around;
    free(real);
}

/* NULL is the working directory, whose names are printed without "./". */
static void enter_operand(struct walker *walker, const char *name) {
    struct directory *operand = directory_new(NULL, name ? name : ".");
    if (name) {
        buffer_append_text(&operand->path, name);
        if (!walker->options->keeps_slashes || name[strlen(name) - 1] != '/') {
            end_with_one_slash(&operand->path);
        }
        find_glob_start(walker, operand);
    }
    if (walker->options->obeys_ignore_files) {
        find_rules_around(walker, operand);
    }
    enter(walker, operand);
}

static bool step_to_operand(struct walker *walker, const char *operand, struct walk_entry *entry) {
    const struct walk_options *options = walker->options;
    if (strcmp(operand, "-") == 0) {
        start_entry(walker, NULL, bytes_of(options->label ? options->label : "(standard input)"),
                    entry);
        entry->is_standard_input = true;
        return true;
    }
    start_entry(walker, NULL, bytes_of(operand), entry);
    struct stat status;
    if (stat(operand, &status) != 0) {
        entry->error = errno;
        return true;
    }
    if (!S_ISDIR(status.st_mode)) {
        entry->is_special = !S_ISREG(status.st_mode);
        entry->may_be_leased = !entry->is_special && status.st_blocks > 0;
        return wants_file(options, operand, status.st_mode, true, &entry->only_members);
    }
    if (options->directory_action == DIRECTORIES_SKIP ||
        name_filter_excludes(&options->directories, operand)) {
        return false;
    }
    if (options->directory_action == DIRECTORIES_RECURSE) {
        enter_operand(walker, operand);
        return false;
    }
    entry->error = options->only_names ? EISDIR : 0; /* otherwise reading it will say so */
    return true;
}

static bool next_in_walk(struct walker *walker, struct walk_entry *entry) {
    const struct walk_options *options = walker->options;
    for (bool found = false; !found;) {
        if (walker->current) {
            found = step_in_directory(walker, entry);
        } else if (walker->next_operand < options->operand_count) {
            found = step_to_operand(walker, options->operands[walker->next_operand++], entry);
        } else if (walker->next_operand++ > 0 || options->is_listed) {
            return false;
        } else if (options->directory_action == DIRECTORIES_RECURSE) {
            enter_operand(walker, NULL);
        } else {
            found = step_to_operand(walker, "-", entry);
        }
    }
    return true;
}

/* Not every directory can stay open, so these files will be opened by their whole paths. */
static void walk_and_sort(struct walker *walker) {
    const struct walk_options *options = walker->options;
    struct walk_entry entry = {0};
    for (; next_in_walk(walker, &entry); entry = (struct walk_entry){0}) {
        const struct timespec date =
            walk_entry_is_problem(&entry) || entry.is_standard_input
                ? (struct timespec){0}
                : date_for_order(options->order,
                                 entry.in_directory ? walker->current->fd : AT_FDCWD,
                                 leaf_of(&entry));
        directory_release(entry.parent);
        entry.parent = NULL;
        entry.leaf = 0;
        sorted_walk_add(&walker->sorted, entry, date);
    }
    buffer_free(&entry.name);
    sorted_walk_sort(&walker->sorted, options);
}

bool walker_next(struct walker *walker, struct walk_entry *entry) {
    const struct walk_options *options = walker->options;
    if (options->order == ORDER_AS_LISTED ||
        (options->order == ORDER_BY_PATH && !options->is_descending)) {
        return next_in_walk(walker, entry);
    }
    if (walker->next_operand == 0) {
        walk_and_sort(walker);
    }
    return sorted_walk_next(&walker->sorted, entry);
}
